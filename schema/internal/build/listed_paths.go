package build

import (
	"cmp"
	"fmt"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

// noStop stands for the stop before the first, or one whose name is unknown.
const noStop = -1

// addListed is for a flow that lists the stops of each path.
func (r *router) addListed(flow *resolved.Flow, lists []*document.Node) {
	flow.Paths = make([]resolved.Path, len(lists))
	flow.Routed = len(lists) > 0
	var flowStart *document.Node
	for k, list := range lists {
		path, whole := r.listedPath(list)
		flow.Paths[k] = path
		switch {
		case !whole:
			flow.Routed = false
		// A source without a queue of its own feeds several servers at once.
		case r.topology == nil:
		case flowStart == nil:
			flowStart = list.Items[0]
		case flowStart.Text != list.Items[0].Text:
			r.report.Add(list.Items[0].Span,
				fmt.Sprintf("this path starts at %s, but the flow starts at %s", wording.Quote(list.Items[0].Text), wording.Quote(flowStart.Text)),
				"the paths of a flow share their start; make a flow for each source")
		}
	}
}

func (r *router) listedPath(list *document.Node) (path resolved.Path, whole bool) {
	stops := list.ValidItems()
	length := len(stops)
	if r.topology != nil {
		length--
	}
	if len(stops) == 0 || !r.admit(list.Span, length) {
		return path, false
	}
	last := stops[len(stops)-1]
	path = resolved.Path{Servers: make([]int, 0, length), Destination: cmp.Or(list.Text, last.Text), Span: list.Span}
	r.visits.startList()
	previous := noStop
	for _, stop := range stops {
		here, known := r.stops.find(stop, r.report)
		if !known {
			previous = noStop
			continue
		}
		repeated := r.visits.visit(here)
		switch {
		case repeated:
			r.report.Add(stop.Span, fmt.Sprintf("the path loops: it comes back to %s", wording.Quote(stop.Text)),
				fmt.Sprintf("a path meets each %s once; split a round trip into two flows", r.stops.noun))
		case r.topology == nil:
			path.Servers = append(path.Servers, here)
		case previous != noStop:
			if stop != last {
				r.requireForwarding(here, stop)
			}
			if port, linked := r.port(previous, here, stop); linked {
				path.Servers = append(path.Servers, port)
			}
		}
		previous = here
	}
	if length == 0 {
		r.report.Add(list.Span, "the path has only one node", "list the nodes from the source to the destination")
	}
	return path, length > 0 && len(path.Servers) == length
}

func (r *router) requireForwarding(index int, stop *document.Node) {
	if node := r.topology.Nodes[index]; node.Station {
		r.report.Add(stop.Span, fmt.Sprintf("the path crosses %s, which does not forward", wording.Quote(stop.Text)),
			fmt.Sprintf("lead it through a switch, or remove forwards: false on line %d", node.KeySpan.Line()))
	}
}

func (r *router) requireOpen(link resolved.Link, stop *document.Node) {
	if link.Blocked {
		r.report.Add(stop.Span,
			fmt.Sprintf("the path crosses the link between %s and %s, which is blocked", r.stops.quoted(link.Between[0]), r.stops.quoted(link.Between[1])),
			fmt.Sprintf("a blocked link carries nothing until another fails; lead the path the other way round, or remove blocked: true on line %d", link.Body.Get("blocked").Span.Line()))
	}
}

func (r *router) port(from, to int, stop *document.Node) (port int, linked bool) {
	port, linked = r.topology.portBetween[[2]int{from, to}]
	if !linked && !r.topology.mayJoin(from, to) {
		r.report.Add(stop.Span,
			fmt.Sprintf("there is no link between %s and %s", r.stops.quoted(from), r.stops.quoted(to)),
			"add one under links, or list the nodes that lie between them")
	}
	if linked {
		r.requireOpen(r.topology.Links[r.topology.ports[port].Link], stop)
	}
	return port, linked
}
