package saihu

import (
	"fmt"
	"slices"
	"strconv"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

// readPositions finds out whether paths list positions in servers, as in the
// files that Saihu writes for DNC. That holds for all paths or for none.
func (m *importer) readPositions(root *document.Node) {
	servers, stops := root.Get("servers").ValidItems(), allStops(root)
	if len(stops) == 0 || slices.ContainsFunc(stops, func(stop *document.Node) bool { return stop.Kind != document.Integer }) {
		return
	}
	names := map[string]bool{}
	for _, server := range servers {
		if name := server.Get("name"); name != nil {
			names[name.Text] = true
		}
	}
	named, inRange := 0, 0
	for _, stop := range stops {
		if names[stop.Text] {
			named++
		}
		if _, ok := position(stop, servers); ok {
			inRange++
		}
	}
	// Where servers are named by numbers, only the matrix marks such a file.
	if named > 0 && (root.Get("adjacency_matrix") == nil || inRange < len(stops)) {
		return
	}
	m.positions = servers
	for _, kind := range []unitKey{timeUnit, dataUnit, rateUnit} {
		stated, _ := m.inherited(object{}, kind.key)
		if stated == nil || m.unit(object{}, kind) == kind.fallback {
			continue
		}
		message := fmt.Sprintf("%s %s is ambiguous where paths list positions: Saihu writes such a file in %s whatever unit it names, but once kept to that unit",
			kind.key, wording.Quote(stated.Text), kind.fallback)
		help := fmt.Sprintf("write %q if the numbers are in that unit; if not, give the servers' names in the paths, as strings", kind.fallback)
		// A file that also reads as names may have been written by hand.
		if named == len(stops) {
			m.LeaveOut(stated.Span, message, help)
		} else {
			m.Reject(stated.Span, message, help)
		}
	}
}

func allStops(root *document.Node) []*document.Node {
	var stops []*document.Node
	for _, flow := range root.Get("flows").ValidItems() {
		stops = append(stops, flow.Get("path").ValidItems()...)
		for _, branch := range oneOrMany(flow.Get("multicast")) {
			stops = append(stops, branch.Get("path").ValidItems()...)
		}
	}
	return stops
}

func position(stop *document.Node, servers []*document.Node) (index int, ok bool) {
	index, err := strconv.Atoi(stop.Text)
	return index, err == nil && index >= 0 && index < len(servers)
}

// stop gives the name of the server that an item of a path stands for.
func (m *importer) stop(item *document.Node) *document.Node {
	if m.positions == nil {
		return m.name("an item of path", item)
	}
	index, ok := position(item, m.positions)
	if !ok {
		return m.Reject(item.Span, "there is no server at position "+item.Text,
			fmt.Sprintf("give its name, or a position from 0 to %d", len(m.positions)-1))
	}
	if name := m.positions[index].Get("name"); name != nil && isScalar(name) {
		return foreign.Word(item.Span, name.Text)
	}
	// The server's own mistake is reported.
	return &document.Node{Invalid: true, Span: item.Span}
}
