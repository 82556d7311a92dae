package schema

import (
	"cmp"
	"fmt"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

const (
	// maxPathLength is the most servers on one path.
	maxPathLength = 10_000
	// maxHops is the most on all paths together. It keeps what a few aliases
	// can ask of the analysis to about a gigabyte.
	maxHops = 2_000_000
)

// flowPaths gives as much of a flow's paths as is right, and whether all is.
func (b *builder) flowPaths(flow *Flow, body *document.Node) (paths []Path, ok bool) {
	routable := b.addDemands(flow, body)
	var lists []*document.Node
	switch path, multicast := body.Get("path"), cmp.Or(body.Get("paths"), body.Get("replicas")); {
	case path != nil:
		lists = []*document.Node{path}
	case multicast != nil:
		lists = multicast.ValidItems()
	case body.Get("from") != nil && body.Get("to") != nil:
		return b.routedPaths(flow, body.Field("from"), body.Get("to"), routable)
	}
	ok = len(lists) > 0
	var origin *document.Node
	for _, list := range lists {
		path, whole := b.listedPath(list)
		paths, ok = append(paths, path), ok && whole
		switch {
		case !whole:
		// A source without a queue of its own feeds several servers at once.
		case b.topology == nil:
		case origin == nil:
			origin = list.Items[0]
		case origin.Text != list.Items[0].Text:
			b.report.Add(list.Items[0].Span,
				fmt.Sprintf("this path starts at %s, but the flow starts at %s", wording.Quote(list.Items[0].Text), wording.Quote(origin.Text)),
				"the paths of a flow share their start; make a flow for each source")
		}
	}
	return paths, ok
}

func (b *builder) listedPath(list *document.Node) (path Path, ok bool) {
	stops := list.ValidItems()
	among, length := &b.servers, len(stops)
	if b.topology != nil {
		among, length = &b.nodes, len(stops)-1
	}
	if len(stops) == 0 || !b.admitPath(list.Span, length) {
		return path, false
	}
	path = Path{Servers: make([]int, 0, length), Destination: cmp.Or(list.Text, stops[len(stops)-1].Text), Span: spanOf(list.Span)}
	b.paths++
	previous := -1
	for _, stop := range stops {
		here, known := b.resolve(stop, among)
		switch {
		case !known:
			previous = -1
			continue
		case b.lastVisit[here] == b.paths:
			b.report.Add(stop.Span, fmt.Sprintf("the path loops: it comes back to %s", wording.Quote(stop.Text)),
				fmt.Sprintf("a path meets each %s once; split a round trip into two flows", among.noun))
		case b.topology == nil:
			path.Servers = append(path.Servers, here)
		case previous >= 0:
			if stop != stops[length] && b.network.Nodes[here].isStation() {
				b.report.Add(stop.Span, fmt.Sprintf("the path crosses %s, which does not forward", wording.Quote(stop.Text)),
					fmt.Sprintf("lead it through a switch, or remove forwards: false on line %d", b.network.Nodes[here].Span.Line))
			}
			if port, linked := b.port(previous, here, stop); linked {
				path.Servers = append(path.Servers, port)
			}
		}
		b.lastVisit[here], previous = b.paths, here
	}
	if length == 0 {
		b.report.Add(list.Span, "the path has only one node", "list the nodes from the source to the destination")
	}
	return path, length > 0 && len(path.Servers) == length
}

func (b *builder) port(from, to int, stop *document.Node) (port int, linked bool) {
	port, linked = b.topology.ports[[2]int{from, to}]
	if !linked && !b.topology.mayJoin(from, to) {
		b.report.Add(stop.Span,
			fmt.Sprintf("there is no link between %s and %s", wording.Quote(b.nodes.list[from]), wording.Quote(b.nodes.list[to])),
			"add one under links, or list the nodes that lie between them")
	}
	return port, linked
}

// admitPath holds a path to the limits. Routes count toward the size of the
// spec as if they were written out.
func (b *builder) admitPath(span source.Span, length int) bool {
	if length > maxPathLength {
		b.report.Add(span, fmt.Sprintf("the path crosses %d servers, more than the limit of %d", length, maxPathLength),
			"model a chain of servers that no other flow joins as one server")
		return false
	}
	if b.hops <= maxHops && b.hops+length > maxHops {
		b.report.Add(span, fmt.Sprintf("the paths together cross more than the limit of %d servers", maxHops),
			"split the network")
	}
	b.hops += length
	return b.hops <= maxHops
}
