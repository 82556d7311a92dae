package build

import (
	"fmt"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

const portNoun = "port"

// A topology is the nodes and links, with what it takes to find them. Once
// read it never changes, so trials share it.
type topology struct {
	resolved.Topology
	// ports has both directions of every link, and one for each node of a bus, in the order of portNames.
	ports                []resolved.Port
	nodeNames, portNames *names
	// portBetween gives the index of the port from one node to another.
	portBetween map[[2]int]int

	// looseEnds holds the nodes at one end of a link whose other end is wrong.
	looseEnds map[int]bool
	// hasLostLink is set if a mistake hides both ends of some link.
	hasLostLink bool
}

func readTopology(root *document.Node, report *source.Report) *topology {
	nodes := root.Get("nodes")
	links := root.Get("links")
	buses := root.Get("buses")
	reportEmptyNames(resolved.NodeEntry, nodes, report)
	portCount := 2 * len(links.ValidItems())
	t := &topology{
		ports:       make([]resolved.Port, 0, portCount),
		nodeNames:   namesOf(resolved.NodeEntry, nodes),
		portBetween: make(map[[2]int]int, portCount),
		looseEnds:   map[int]bool{},
		hasLostLink: links != nil && !links.Valid() || buses != nil && !buses.Valid() || links == nil && buses == nil,
	}
	t.nodeNames.buses = buses
	t.portNames = &names{noun: portNoun, list: make([]string, 0, portCount), index: make(map[string]int, portCount), topology: t}
	t.Nodes = make([]resolved.Node, len(nodes.ValidFields()))
	for i := range t.Nodes {
		t.Nodes[i] = readNode(&nodes.Fields[i], report)
	}
	for _, link := range links.ValidItems() {
		if ends, ok := t.readEnds(link.Get("between"), report); ok {
			t.addLink(link, ends)
		}
	}
	t.addBuses(buses, report)
	t.portNames.incomplete = t.incomplete()
	return t
}

func readNode(field *document.Field, report *source.Report) resolved.Node {
	if strings.Contains(field.Key, resolved.PortArrow) {
		report.Add(field.KeySpan, "a node's name cannot contain "+resolved.PortArrow, "ports are named A->B; rename the node")
	}
	forwards := field.Value.Get("forwards")
	return resolved.Node{Field: field, Station: forwards.Valid() && !forwards.IsTrue()}
}

func (t *topology) readEnds(between *document.Node, report *source.Report) (ends [2]int, ok bool) {
	known := make([]int, 0, len(ends))
	for _, name := range between.ValidItems() {
		if node, found := t.nodeNames.find(name, report); found {
			known = append(known, node)
		}
	}
	switch {
	case len(known) == 0:
		t.hasLostLink = true
		return ends, false
	case len(known) == 1:
		t.looseEnds[known[0]] = true
		return ends, false
	case known[0] == known[1]:
		t.looseEnds[known[0]] = true
		report.Add(between.Span, fmt.Sprintf("this link joins %s to itself", t.nodeNames.quoted(known[0])), "name two different nodes")
		return ends, false
	}
	ends = [2]int(known)
	if earlier, repeated := t.portBetween[ends]; repeated {
		line := t.Links[t.ports[earlier].Link].Body.Span.Line()
		report.Add(between.Span,
			fmt.Sprintf("%s and %s are already linked", t.nodeNames.quoted(ends[0]), t.nodeNames.quoted(ends[1])),
			fmt.Sprintf("the link on line %d carries both directions; remove one of the two", line))
		return ends, false
	}
	return ends, true
}

func (t *topology) addLink(body *document.Node, ends [2]int) {
	for direction, from := range ends {
		to := ends[1-direction]
		t.portBetween[[2]int{from, to}] = len(t.ports)
		t.portNames.add(t.Nodes[from].Key + resolved.PortArrow + t.Nodes[to].Key)
		t.ports = append(t.ports, resolved.Port{Link: len(t.Links), From: from, To: to})
	}
	t.Links = append(t.Links, resolved.Link{Between: ends, Body: body, Blocked: body.Get("blocked").IsTrue()})
}

// mayJoin says whether a link with a mistake could be meant to join two nodes.
func (t *topology) mayJoin(a, b int) bool { return t.hasLostLink || t.looseEnds[a] || t.looseEnds[b] }

func (t *topology) incomplete() bool { return t.hasLostLink || len(t.looseEnds) > 0 }

// portsAlong gives the ports between the nodes of a route, and nil for a route of one node.
func (t *topology) portsAlong(route []int) []int {
	if len(route) < 2 {
		return nil
	}
	ports := make([]int, len(route)-1)
	for hop := range ports {
		ports[hop] = t.portBetween[[2]int{route[hop], route[hop+1]}]
	}
	return ports
}
