package advice

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"nclint/checker/internal/engine"
	"nclint/internal/wording"
)

// clearWay reroutes a target's flow, or the flows that it meets at some ports.
func (s *planner) clearWay(target engine.Target, ports []int) []remedy {
	switch {
	case len(s.Spec.Links) == 0:
		return nil
	case !target.OfFlow():
		return s.changeRoutes(flowsOf(s.rivalsAt(ports, func(_, _ int) bool { return true })), ports)
	default:
		i := engine.FlowOf(s.Spec, target)
		return append(s.changeRoutes([]int{i}, ports), s.changeRoutes(flowsOf(s.aheadOf(i, ports)), ports)...)
	}
}

// changeRoutes takes some flows, one by one and then together, around some ports, the worst first.
func (s *planner) changeRoutes(flows, ports []int) (remedies []remedy) {
	if len(s.Spec.Links) == 0 {
		return nil // A spec of servers does not say which ways there are.
	}
	var movable []int
	var detours [][]int
	for _, i := range flows[:min(len(flows), mostRerouted)] {
		routes := s.detours(i, ports)
		if len(routes) == 0 {
			continue
		}
		if movable, detours = append(movable, i), append(detours, routes[0]); len(movable) <= s.breadth() {
			for _, route := range routes[:min(len(routes), s.breadth())] {
				remedies = append(remedies, remedy{kind: Route, steps: 1, step: func(int) (proposal, bool) { return s.giveRoutes([]int{i}, [][]int{route}) }})
			}
		}
	}
	if len(movable) > 1 {
		counts := firstFew(len(movable))
		remedies = append(remedies, remedy{kind: Route, steps: len(counts), first: len(counts) / 2, step: func(step int) (proposal, bool) {
			return s.giveRoutes(movable[:counts[step]], detours)
		}})
	}
	return remedies
}

// mostRerouted is how many flows one remedy looks for detours for.
const mostRerouted = 40

// detours lists the shortest routes of a flow that leave out one of some ports,
// and keep to its via and avoid. Multicast flows and replicas have none.
func (s *planner) detours(i int, ports []int) (routes [][]int) {
	const enough, mostPorts, mostTies = 4, 8, 3
	flow := &s.Spec.Flows[i]
	if len(flow.Paths) > 1 {
		return nil
	}
	old := nodesOf(s.Spec, flow.Paths[0])
	ports = slices.DeleteFunc(slices.Clone(ports), func(j int) bool { return !slices.Contains(flow.Paths[0].Servers, j) })
	for _, j := range ports[:min(len(ports), mostPorts)] {
		port := s.Spec.Servers[j].Port
		open := func(from, to int) bool {
			return (from != port.From || to != port.To) && !slices.Contains(flow.Avoid, to)
		}
		for _, route := range s.roads().shortest(old[0], old[len(old)-1], mostTies, open) {
			misses := func(node int) bool { return !slices.Contains(route, node) }
			if !slices.ContainsFunc(flow.Via, misses) && !slices.ContainsFunc(routes, func(known []int) bool { return slices.Equal(known, route) }) {
				routes = append(routes, route)
			}
		}
		if len(routes) >= enough {
			break
		}
	}
	slices.SortStableFunc(routes, func(a, b []int) int { return cmp.Compare(len(a), len(b)) })
	return routes
}

// giveRoutes keeps a computed route computed, so that it still goes round a failed link.
func (s *planner) giveRoutes(flows []int, routes [][]int) (p proposal, ok bool) {
	for k, i := range flows {
		flow, field, nodes := &s.Spec.Flows[i], "path", routes[k]
		if flow.Paths[0].Computed {
			field, nodes = "via", slices.Concat(flow.Via, s.roads().pin(nodes, nodesOf(s.Spec, flow.Paths[0])))
		}
		if len(nodes) == 0 {
			return p, false
		}
		p.changes = append(p.changes, s.ofFlow(i, field, "["+s.joinNodes(nodes, strconv.Quote)+"]"))
		p.endPart(fmt.Sprintf("route %s along %s", flow.Name, s.joinNodes(routes[k], func(name string) string { return name })))
	}
	if p.message = p.parts[0].message; len(flows) > 1 {
		p.message += ", and " + wording.List(s.names(flows[1:]), 5) + " around the same ports"
	}
	return p, true
}

func (s *planner) joinNodes(nodes []int, spell func(string) string) string {
	names := make([]string, len(nodes))
	for k, n := range nodes {
		names[k] = spell(s.Spec.Nodes[n].Name)
	}
	return strings.Join(names, ", ")
}

// breakCycle reroutes the flows that close a cycle, or those of its busiest port.
func (s *planner) breakCycle(cycle []int, busiest int) []remedy {
	return append(s.changeRoutes(s.ClosingFlows(cycle), cycle), s.changeRoutes(demanding(s.Demands(busiest)), []int{busiest})...)
}
