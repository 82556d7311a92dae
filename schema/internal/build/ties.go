package build

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/routing"
	"nclint/internal/wording"
	"nclint/schema/internal/resolved"
)

// RoutesTie starts the message about a flow that has several shortest routes.
const RoutesTie = "there is more than one shortest route"

// maxTiesListed is the most routes that the message about a tie shows.
const maxTiesListed = 4

// A tie is several shortest routes to one destination of a flow.
type tie struct {
	destination int
	routes      [][]int
	// refuse reports it.
	refuse func(help string)
}

// reportTies says which prefer would settle all of a flow's ties, and notes that for nclint fix.
func (r *router) reportTies(flow *resolved.Flow, start int, ends []int, ties []tie) {
	demands := flow.RouteDemands()
	prefer, settled := r.settle(start, ends, demands)
	if !settled && len(demands.Prefer) > 0 {
		// What it prefers now may be on both sides.
		demands.Prefer = nil
		prefer, settled = r.settle(start, ends, demands)
	}
	if !settled {
		for _, t := range ties {
			t.refuse("choose with via or avoid among " + describeRoutes(t.routes, r.stops))
		}
		return
	}
	names := r.stops.of(prefer)
	// A table from outside may be neither quoted nor written.
	if !flow.KeySpan.File.Outside {
		r.ties = append(r.ties, resolved.Tie{Flow: flow.Key, Prefer: names})
	}
	demands.Prefer = prefer
	for _, t := range ties {
		taken, _ := r.graph.Routes(start, t.destination, demands, 1)
		others := slices.DeleteFunc(t.routes, func(route []int) bool { return slices.Equal(route, taken[0]) })
		t.refuse(fmt.Sprintf("say which is meant: with prefer: %s it is %s, and not %s; `nclint fix` settles all ties at once",
			listOf(names), listOf(r.stops.of(taken[0])), describeRoutes(others, r.stops)))
	}
}

// settle extends what a flow prefers, until it has one route to each of its ends.
func (r *router) settle(start int, ends []int, demands routing.Demands) (prefer []int, ok bool) {
	// A node that is added for one end may bring back a tie for another.
	for known := -1; known < len(demands.Prefer); {
		known = len(demands.Prefer)
		for _, end := range ends {
			routes, _ := r.graph.Routes(start, end, demands, maxTiesListed+1)
			if len(routes) < 2 {
				continue
			}
			demands.Prefer, ok = r.graph.PreferFor(slices.MinFunc(routes, r.compareByNames), demands)
			if !ok {
				return nil, false
			}
		}
	}
	return demands.Prefer, true
}

// compareByNames ignores the direction, so that a flow and its answer take the same side.
func (r *router) compareByNames(a, b []int) int {
	sorted := func(route []int) []string { return slices.Sorted(slices.Values(r.stops.of(route))) }
	return slices.Compare(sorted(a), sorted(b))
}

func (n *names) of(indexes []int) []string {
	listed := make([]string, len(indexes))
	for k, index := range indexes {
		listed[k] = n.list[index]
	}
	return listed
}

func listOf(names []string) string { return "[" + strings.Join(names, ", ") + "]" }

func describeRoutes(routes [][]int, nodes *names) string {
	var described []string
	for _, route := range routes[:min(len(routes), maxTiesListed-1)] {
		described = append(described, listOf(nodes.of(route)))
	}
	if len(routes) > len(described) {
		described = append(described, "another")
	}
	return wording.Join(described, "or")
}
