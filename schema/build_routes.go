package schema

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
)

// maxTiesListed is the most routes that the message about a tie shows.
const maxTiesListed = 4

func (b *builder) routedPaths(flow *Flow, from *document.Field, to *document.Node, routable bool) (paths []Path, ok bool) {
	if b.topology == nil {
		if !b.servers.incomplete {
			b.report.Add(from.KeySpan, "from and to need a spec of nodes and links", "list the servers, as in path: [s1, s2]")
		}
		return nil, false
	}
	destinations := oneOrMany(to)
	start, startKnown := b.resolve(from.Value, &b.nodes)
	b.paths++
	for _, destination := range destinations {
		end, known := b.resolve(destination, &b.nodes)
		switch {
		case !known || !startKnown:
			continue
		case end == start:
			b.report.Add(destination.Span, fmt.Sprintf("the flow goes from %s to itself", wording.Quote(destination.Text)),
				"name another node")
		case b.lastVisit[end] == b.paths:
			b.report.Add(destination.Span, fmt.Sprintf("destination %s is listed twice", wording.Quote(destination.Text)),
				"remove one")
		case routable && !b.topology.incomplete() && b.hops <= maxHops:
			if path, found := b.shortestPath(flow, start, end, destination); found {
				paths = append(paths, path)
			}
		}
		b.lastVisit[end] = b.paths
	}
	return paths, len(paths) > 0 && len(paths) == len(destinations)
}

func (b *builder) shortestPath(flow *Flow, start, end int, destination *document.Node) (path Path, found bool) {
	routes, complete := b.topology.graph.Routes(start, end, flow.Via, flow.Avoid, maxTiesListed+1)
	ends := func() string {
		return fmt.Sprintf("from %s to %s", wording.Quote(b.nodes.list[start]), wording.Quote(destination.Text)) + b.describeDemands(flow)
	}
	switch {
	case !complete && len(routes) < 2:
		b.report.Add(destination.Span, "there are too many ways to search for the shortest route "+ends(), "give the route as a path")
		return path, false
	case len(routes) == 0 && len(flow.Via)+len(flow.Avoid) > 0:
		b.report.Add(destination.Span, "there is no route "+ends(), "a route meets no node twice; change via or avoid, or "+b.helpWithoutRoute())
		return path, false
	case len(routes) == 0:
		b.report.Add(destination.Span, "there is no route "+ends(), b.helpWithoutRoute())
		return path, false
	case !b.admitPath(destination.Span, len(routes[0])-1):
		return path, false
	case len(routes) > 1:
		b.report.Add(destination.Span, "there is more than one shortest route "+ends(),
			"give the one that is meant as a path: "+b.describeRoutes(routes))
		return path, false
	}
	path = Path{Destination: destination.Text, Span: spanOf(destination.Span), Computed: true}
	for i, node := range routes[0][1:] {
		path.Servers = append(path.Servers, b.topology.ports[[2]int{routes[0][i], node}])
	}
	return path, true
}

func (b *builder) describeRoutes(routes [][]int) string {
	var described []string
	for _, route := range routes[:min(len(routes), maxTiesListed)] {
		stops := make([]string, len(route))
		for i, node := range route {
			stops[i] = b.nodes.list[node]
		}
		described = append(described, "["+strings.Join(stops, ", ")+"]")
	}
	if len(routes) > maxTiesListed {
		described = append(described, "another")
	}
	return wording.Join(described, "or")
}

func (b *builder) helpWithoutRoute() string {
	if slices.ContainsFunc(b.network.Nodes, func(node Node) bool { return node.isStation() }) {
		return "add the links that join them; no route crosses a node with forwards: false"
	}
	return "add the links that join them"
}
