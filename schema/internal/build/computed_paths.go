package build

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

// maxTiesListed is the most routes that the message about a tie shows.
const maxTiesListed = 4

// addComputed is for a flow that gives only from and to. Unless its demands
// hold, it checks the ends and searches for nothing.
func (r *router) addComputed(flow *resolved.Flow, demandsHold bool) {
	from := flow.Value.Field("from")
	if r.topology == nil {
		if !r.stops.incomplete {
			r.report.Add(from.KeySpan, "from and to need a spec of nodes and links", "list the servers, as in path: [s1, s2]")
		}
		return
	}
	destinations := oneOrMany(flow.Value.Get("to"))
	start, startKnown := r.stops.find(from.Value, r.report)
	r.visits.startList()
	for _, destination := range destinations {
		end, known := r.stops.find(destination, r.report)
		if !known || !startKnown {
			continue
		}
		repeated := r.visits.visit(end)
		switch {
		case end == start:
			r.report.Add(destination.Span, fmt.Sprintf("the flow goes from %s to itself", wording.Quote(destination.Text)), "name another node")
		case repeated:
			r.report.Add(destination.Span, fmt.Sprintf("destination %s is listed twice", wording.Quote(destination.Text)), "remove one")
		case demandsHold && !r.topology.incomplete() && r.hops <= maxHops:
			r.addShortest(flow, start, end, destination)
		}
	}
	flow.Routed = len(flow.Paths) > 0 && len(flow.Paths) == len(destinations)
}

// addShortest adds the path to one destination, or reports why there is not exactly one.
func (r *router) addShortest(flow *resolved.Flow, start, end int, destination *document.Node) {
	if r.graph == nil {
		r.graph = r.topology.NewGraph()
	}
	routes, complete := r.graph.Routes(start, end, flow.Via(), flow.Avoid(), maxTiesListed+1)
	refuse := func(problem, help string) {
		message := fmt.Sprintf("%s from %s to %s%s", problem, r.stops.quoted(start), wording.Quote(destination.Text), describeDemands(flow, r.stops))
		r.report.Add(destination.Span, message, help)
	}
	switch {
	case !complete && len(routes) < 2:
		refuse("there are too many ways to search for the shortest route", "give the route as a path")
		return
	case len(routes) == 0:
		refuse("there is no route", helpWithoutRoute(flow, r.topology))
		return
	}
	if !r.admit(destination.Span, len(routes[0])-1) {
		return
	}
	if len(routes) > 1 {
		refuse("there is more than one shortest route", "give the one that is meant as a path: "+describeRoutes(routes, r.stops))
		return
	}
	flow.Paths = append(flow.Paths, resolved.Path{
		Servers:     r.topology.portsAlong(routes[0]),
		Destination: destination.Text,
		Span:        destination.Span,
		Computed:    true,
	})
}

func describeRoutes(routes [][]int, nodes *names) string {
	var described []string
	for _, route := range routes[:min(len(routes), maxTiesListed)] {
		stops := make([]string, len(route))
		for i, node := range route {
			stops[i] = nodes.list[node]
		}
		described = append(described, "["+strings.Join(stops, ", ")+"]")
	}
	if len(routes) > maxTiesListed {
		described = append(described, "another")
	}
	return wording.Join(described, "or")
}

func helpWithoutRoute(flow *resolved.Flow, t *topology) string {
	help := "add the links that join them"
	if flow.Demands != nil {
		help = "a route meets no node twice; change via or avoid, or " + help
	}
	if slices.ContainsFunc(t.Nodes, func(node resolved.Node) bool { return node.Station }) {
		help += "; no route crosses a node with forwards: false"
	}
	return help
}
