package model

import (
	"slices"

	"nclint/checker/internal/graph"
)

// upstream is the graph from each server to those that feed it, or take turns with it.
type upstream struct{ *Network }

func (u upstream) Len() int { return len(u.Servers) }

func (u upstream) Edge(j int32, i int) (int32, bool) {
	server := &u.Servers[j]
	switch {
	case i < len(server.In):
		return u.Arcs[server.In[i]].From, true
	case i < len(server.In)+len(server.Replicas):
		return server.Replicas[i-len(server.In)], true
	case i < len(server.In)+len(server.Replicas)+len(server.Bus):
		return server.Bus[i-len(server.In)-len(server.Replicas)], true
	default:
		return None, false
	}
}

// orderServers lists the components, and gives each server its Stage.
func (n *Network) orderServers() {
	waiting := make([]bool, len(n.Servers))
	graph.Components(upstream{n}, func(found []int32) bool {
		component := n.withTraffic(found, waiting)
		for _, j := range component {
			server := &n.Servers[j]
			server.Stage = int32(len(n.Order))
			server.Component = int32(len(n.Components))
			server.AfterCycle = len(component) > 1 ||
				slices.ContainsFunc(server.In, func(a int32) bool { return n.Servers[n.Arcs[a].From].AfterCycle })
			n.Order = append(n.Order, j)
		}
		n.Components = append(n.Components, component)
		return true
	})
}

// withTraffic orders a component by a search against the traffic, reversed. The
// search starts from the first by Rank, wherever the component was come upon.
// waiting is scratch space by server, and all false.
func (n *Network) withTraffic(component []int32, waiting []bool) []int32 {
	type call struct {
		server int32
		edge   int
	}
	if len(component) == 1 {
		return []int32{component[0]}
	}
	for _, j := range component {
		waiting[j] = true
	}
	first := slices.MinFunc(component, func(a, b int32) int { return n.Servers[a].Rank - n.Servers[b].Rank })
	waiting[first] = false
	order := append(make([]int32, 0, len(component)), first)
	for calls := []call{{server: first}}; len(calls) > 0; {
		top := &calls[len(calls)-1]
		from, more := upstream{n}.Edge(top.server, top.edge)
		top.edge++
		if !more {
			calls = calls[:len(calls)-1]
		} else if waiting[from] {
			waiting[from] = false
			order = append(order, from)
			calls = append(calls, call{server: from})
		}
	}
	slices.Reverse(order)
	return order
}
