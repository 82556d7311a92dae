package wopanet

import (
	"fmt"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

type flow struct {
	*element
	name    *document.Node
	targets []*target
}

// A target is a path without a mistake.
type target struct {
	*element
	// stops name the nodes from the source on, and ways lie between them.
	stops []*document.Node
	ways  []*direction
}

func (m *importer) readFlows() {
	flows := childrenOf(m.root, "flow")
	if len(flows) == 0 {
		m.Reject(m.root.Tag, "the file has no <flow>", "add one: without traffic there is nothing to check")
	}
	named := make(map[string]*element, len(flows))
	for i, e := range flows {
		f := &flow{element: e, name: e.Get("name")}
		if f.name == nil {
			f.name = foreign.Word(e.Tag, fmt.Sprint("fl", i)) // As Saihu names it.
		}
		m.declare(f.name, e, named)
		origin, targets := m.require("source", "A", e), childrenOf(e, "target")
		if len(targets) == 0 {
			m.Reject(e.Tag, describe(e)+" has no <target>", `add one, as in <target><path node="S1"/><path node="B"/></target>`)
		}
		for _, t := range targets {
			if routed := m.route(origin, t); routed != nil {
				f.targets = append(f.targets, routed)
			}
		}
		m.flows = append(m.flows, f)
	}
}

// route gives nil for a path with a mistake.
func (m *importer) route(origin *document.Node, e *element) *target {
	t := &target{element: e, stops: []*document.Node{origin}}
	for i, step := range childrenOf(e, "path") {
		// A path leaves out its source, but means the same with it.
		if stop := m.require("node", "S1", step); i > 0 || stop.Invalid || stop.Text != origin.Text {
			t.stops = append(t.stops, stop)
		}
	}
	if len(t.stops) == 1 {
		stops := m.shortestRoute(origin, e)
		if stops == nil {
			return nil
		}
		t.stops = append(t.stops, stops...)
	}
	var previous *element
	visited := map[*element]bool{}
	for _, stop := range t.stops {
		here := m.node(stop)
		switch way := m.directions[[2]*element{previous, here}]; {
		case here == nil:
		case visited[here]:
			m.Reject(stop.Span, "the path loops: it comes back to "+wording.Quote(stop.Text), "a path meets each node once; split a round trip into two flows")
		case way != nil:
			way.used, t.ways = true, append(t.ways, way)
			m.forwarders[previous] = m.forwarders[previous] || len(t.ways) > 1
		case previous != nil && !m.frayed:
			m.Reject(stop.Span, fmt.Sprintf("there is no <link> between %s and %s", wording.Quote(nameOf(previous)), wording.Quote(stop.Text)),
				"add one, or a <path> for each node that lies between them")
		}
		visited[here], previous = true, here
	}
	switch name := e.Get("name"); {
	case len(t.ways) < len(t.stops)-1:
	case name != nil && m.nodeNamed[name.Text] != nil && m.nodeNamed[name.Text] != previous:
		m.Reject(name.Span, fmt.Sprintf("the path to %s ends at %s", wording.Quote(name.Text), wording.Quote(nameOf(previous))),
			"end it with a <path> for the target itself, or rename the target")
	default:
		return t
	}
	return nil
}

// path gives a list of the spec that bears the target's name.
func (t *target) path(items []*document.Node) *document.Node {
	path := foreign.List(t.Tag, items...)
	if name := t.Get("name"); name != nil && name.Text != "" {
		path.Text = name.Text
	} else {
		path.Text = t.stops[len(t.stops)-1].Text
	}
	return path
}

func nodePath(t *target) *document.Node { return t.path(t.stops) }

func (m *importer) portPath(t *target) *document.Node {
	var servers []*document.Node
	explained := false
	for i, way := range t.ways {
		if explained = explained || way.port.faulty || way.port.queues; way.port.server != "" {
			servers = append(servers, foreign.Word(t.stops[i+1].Span, way.port.server))
		}
	}
	if !explained {
		m.Reject(t.Tag, "nothing on the path of "+describe(t.element)+" has a service-rate", "give one to a node that sends the flow, or to a link")
	}
	return t.path(servers)
}
