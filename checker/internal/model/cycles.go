package model

import "slices"

// Cycles lists each cycle's servers, and the cycles, in the order of the servers.
func (n *Network) Cycles() [][]int {
	var cycles [][]int
	for _, component := range n.Components {
		if len(component) > 1 {
			cycles = append(cycles, n.ComponentOf(int(component[0])))
		}
	}
	slices.SortFunc(cycles, slices.Compare)
	return cycles
}

// CyclesOfFlows leaves out the Cycles that are only the ports of one bus.
func (n *Network) CyclesOfFlows() [][]int {
	return slices.DeleteFunc(n.Cycles(), func(cycle []int) bool { return len(n.flowsWithin(cycle)) == 0 && n.Servers[cycle[0]].Bus != nil })
}

// flowsWithin lists the flows that go from one server of a cycle to another.
func (n *Network) flowsWithin(cycle []int) (flows []int) {
	for _, j := range cycle {
		isWithin := func(before int32) bool {
			return before != None && n.Servers[n.Hops[before].Server].Component == n.Servers[j].Component
		}
		for _, h := range n.Servers[j].Hops {
			if isWithin(n.Hops[h].Parent) || slices.ContainsFunc(n.Meetings[h], isWithin) {
				flows = append(flows, int(n.Hops[h].Flow))
			}
		}
	}
	return flows
}

// ComponentOf lists the servers that depend on each other and on a server.
func (n *Network) ComponentOf(server int) []int {
	var servers []int
	for _, j := range n.Components[n.Servers[server].Component] {
		servers = append(servers, int(j))
	}
	slices.Sort(servers)
	return servers
}

// ClosingFlows are the flows that close a cycle: without them, or with them
// routed elsewhere, its servers would no longer depend on each other.
func (n *Network) ClosingFlows(cycle []int) []int {
	var flows []int
	for _, j := range cycle {
		for _, a := range n.Servers[j].In {
			arc := &n.Arcs[a]
			if n.Servers[arc.From].Stage <= n.Servers[j].Stage {
				continue
			}
			for _, h := range arc.Hops {
				flows = append(flows, int(n.Hops[h].Flow))
			}
		}
	}
	// Where a bus leads back, any of them does.
	if len(flows) == 0 {
		flows = n.flowsWithin(cycle)
	}
	slices.Sort(flows)
	return slices.Compact(flows)
}
