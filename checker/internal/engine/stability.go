package engine

import (
	"slices"

	"nclint/checker/internal/model"
)

// Cycles lists each cycle's servers, and the cycles, in the spec's order.
func (e *Engine) Cycles() [][]int {
	var cycles [][]int
	for _, component := range e.Net.Components {
		if len(component) > 1 {
			cycles = append(cycles, e.ComponentOf(int(component[0])))
		}
	}
	slices.SortFunc(cycles, slices.Compare)
	return cycles
}

// ComponentOf lists the servers that depend on each other and on a server.
func (e *Engine) ComponentOf(server int) []int {
	var servers []int
	for _, j := range e.Net.Components[e.Net.Servers[server].Component] {
		servers = append(servers, int(j))
	}
	slices.Sort(servers)
	return servers
}

// FirstUnstable gives a server that keeps the network from being proved
// stable, or model.None.
func (e *Engine) FirstUnstable() int {
	for j := range e.Net.Servers {
		if e.Saturated(j) || e.Fault(j) != "" {
			return j
		}
	}
	for _, cycle := range e.Cycles() {
		if !e.ProvedStable(cycle) {
			return cycle[0]
		}
	}
	// Only where ports never idle does that bound all the rest.
	for _, j := range e.uncrossed() {
		if !e.serverBounded(j) {
			return j
		}
	}
	return model.None
}

// ProvedStable says that all servers of a cycle have bounds.
func (e *Engine) ProvedStable(cycle []int) bool {
	return !slices.ContainsFunc(cycle, func(j int) bool { return !e.serverBounded(j) })
}

func (e *Engine) serverBounded(j int) bool {
	return e.Bounded(Target{Kind: ServerBacklog, Index: j})
}

// UnprovenCycles are the Cycles that no method proves stable, leaving out
// those where the fault of a server or an earlier cycle is to blame.
func (e *Engine) UnprovenCycles() [][]int {
	return slices.DeleteFunc(e.Cycles(), func(cycle []int) bool {
		if slices.ContainsFunc(cycle, func(j int) bool { return e.Saturated(j) || e.Fault(j) != "" }) || e.ProvedStable(cycle) {
			return true
		}
		culprits := e.culprits()
		return !slices.ContainsFunc(cycle, func(j int) bool { return culprits[j] == cycle[0] })
	})
}

// ClosingFlows are the flows that close a cycle: without them, or with them
// routed elsewhere, its servers would no longer depend on each other.
func (e *Engine) ClosingFlows(cycle []int) []int {
	net := e.Net
	var flows []int
	for _, j := range cycle {
		for _, a := range net.Servers[j].In {
			if arc := &net.Arcs[a]; net.Servers[arc.From].Stage > net.Servers[j].Stage {
				for _, h := range arc.Hops {
					flows = append(flows, int(net.Hops[h].Flow))
				}
			}
		}
	}
	slices.Sort(flows)
	return slices.Compact(flows)
}
