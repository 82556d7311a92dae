package build

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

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
	var ends []int
	var ties []tie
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
			ends = append(ends, end)
			if tied := r.addShortest(flow, start, end, destination); tied != nil {
				ties = append(ties, *tied)
			}
		}
	}
	if len(ties) > 0 {
		r.reportTies(flow, start, ends, ties)
	}
	flow.Routed = len(flow.Paths) > 0 && len(flow.Paths) == len(destinations)
}

// addShortest adds the path to one destination, or reports why there is none. A tie is left to the caller.
func (r *router) addShortest(flow *resolved.Flow, start, end int, destination *document.Node) *tie {
	if r.graph == nil {
		r.graph = r.topology.NewGraph()
	}
	routes, complete := r.graph.Routes(start, end, flow.RouteDemands(), maxTiesListed+1)
	refuse := func(problem, help string) {
		message := fmt.Sprintf("%s from %s to %s%s", problem, r.stops.quoted(start), wording.Quote(destination.Text), describeDemands(flow, r.stops))
		r.report.Add(destination.Span, message, help)
	}
	switch {
	case !complete && len(routes) < 2:
		refuse("there are too many ways to search for the shortest route", "give the route as a path")
		return nil
	case len(routes) == 0:
		refuse("there is no route", helpWithoutRoute(flow, r.topology))
		return nil
	}
	if !r.admit(destination.Span, len(routes[0])-1) {
		return nil
	}
	if len(routes) > 1 {
		return &tie{end, routes, func(help string) { refuse(RoutesTie, help) }}
	}
	flow.Paths = append(flow.Paths, resolved.Path{
		Servers:     r.topology.portsAlong(routes[0]),
		Destination: destination.Text,
		Span:        destination.Span,
		Computed:    true,
	})
	return nil
}

func helpWithoutRoute(flow *resolved.Flow, t *topology) string {
	help := "add the links that join them"
	demands := flow.RouteDemands()
	if len(demands.Via)+len(demands.Avoid) > 0 {
		help = "a route meets no node twice; change via or avoid, or " + help
	}
	if slices.ContainsFunc(t.Nodes, func(node resolved.Node) bool { return node.Station }) {
		help += "; no route crosses a node with forwards: false"
	}
	if slices.ContainsFunc(t.Links, func(link resolved.Link) bool { return link.Blocked }) {
		help += "; no route crosses a blocked link, so block only one in each loop"
	}
	return help
}
