package remedy

import (
	"fmt"
	"strconv"
	"strings"

	"nclint/internal/wording"
	"nclint/schema"
)

// reroute takes flows around the ports where they wait, or keep others waiting.
var reroute = remedy{
	forOverrun: clearWay,
	forQueue: func(q *failingQueue) []Option {
		return routeAround(q.network, flowsOfDemands(q.demands), []int{q.server})
	},
	forOverload: func(o *overload) []Option {
		return routeAround(o.network, flowsOfDemands(o.demands), []int{o.server})
	},
	forCycle: func(c *unprovenCycle) []Option {
		opening := routeAround(c.network, c.Net.ClosingFlows(c.servers), c.servers)
		relieving := routeAround(c.network, flowsOfDemands(c.Loads.Demands(c.busiest)), []int{c.busiest})
		return append(opening, relieving...)
	},
}

// clearWay reroutes the flow of an overrun, or the flows that it may have to wait for.
func clearWay(o *overrun) []Option {
	if len(o.Spec.Links) == 0 {
		return nil
	}
	ports := o.slowestFirst
	if !o.target.OfFlow() {
		everyone := rivalsAt(o.network, ports, func(_, _ int) bool { return true })
		return routeAround(o.network, flowsOfRivals(everyone), ports)
	}
	ahead := rivalsAt(o.network, ports, func(other, j int) bool {
		return other != o.flow && o.Spec.QueueOf(other, j) >= o.Spec.QueueOf(o.flow, j)
	})
	return append(routeAround(o.network, []int{o.flow}, ports), routeAround(o.network, flowsOfRivals(ahead), ports)...)
}

// mostRerouted is how many flows one option looks for detours for.
const mostRerouted = 40

// routeAround takes some flows, one by one and then together, around some ports, the worst first.
func routeAround(n *network, flows, ports []int) (options []Option) {
	if len(n.Spec.Links) == 0 {
		return nil // A spec of servers does not say which ways there are.
	}
	var movable []int
	var shortest [][]int
	for _, i := range firstOf(flows, mostRerouted) {
		routes := n.router().detours(&n.Spec.Flows[i], ports)
		if len(routes) == 0 {
			continue
		}
		movable = append(movable, i)
		shortest = append(shortest, routes[0])
		if len(movable) > n.breadth() {
			continue
		}
		for _, route := range firstOf(routes, n.breadth()) {
			options = append(options, Option{Kind: Route, Steps: 1, Propose: func(int) (Proposal, bool) {
				return giveRoutes(n, []int{i}, [][]int{route})
			}})
		}
	}
	if len(movable) > 1 {
		counts := growingCounts(len(movable))
		options = append(options, Option{Kind: Route, Steps: len(counts), guess: len(counts) / 2, Propose: func(step int) (Proposal, bool) {
			return giveRoutes(n, movable[:counts[step]], shortest)
		}})
	}
	return options
}

// giveRoutes gives each flow its route.
func giveRoutes(n *network, flows []int, routes [][]int) (p Proposal, ok bool) {
	for k, i := range flows {
		flow := &n.Spec.Flows[i]
		field, nodes := n.router().statementOf(flow, routes[k])
		if len(nodes) == 0 {
			return p, false
		}
		p.add(ownField(flow, field, "["+joinNodes(n.Spec, nodes, strconv.Quote)+"]"))
		p.endPart(fmt.Sprintf("route %s along %s", flow.Name, joinNodes(n.Spec, routes[k], unquoted)))
	}
	p.Message = p.parts[0].Message
	if len(flows) > 1 {
		p.Message += ", and " + wording.List(flowNames(n.Spec, flows[1:]), mostRoutesNamed) + " around the same ports"
	}
	return p, true
}

func unquoted(name string) string { return name }

func joinNodes(spec *schema.Network, nodes []int, spell func(string) string) string {
	names := make([]string, len(nodes))
	for k, n := range nodes {
		names[k] = spell(spec.Nodes[n].Name)
	}
	return strings.Join(names, ", ")
}
