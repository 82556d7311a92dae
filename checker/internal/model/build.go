package model

import (
	"cmp"
	"slices"
	"strings"
)

// New joins servers and flows into a Network, and keeps both slices.
func New(servers []Server, flows []Flow) *Network {
	n := &Network{Servers: servers, Flows: flows}
	n.listParams()
	n.listHops()
	n.listArcs()
	n.joinArcs()
	n.orderServers()
	for j := range n.Servers {
		server := &n.Servers[j]
		server.Load = n.Rate(server.Hops)
		server.Largest = n.Largest(server.Hops)
	}
	return n
}

func (n *Network) listHops() {
	atLeast := 0
	crossing := make([]int, len(n.Servers))
	for i := range n.Flows {
		atLeast += len(n.Flows[i].Paths[0])
		for _, j := range n.Flows[i].Paths[0] {
			crossing[j]++
		}
	}
	for j, count := range crossing {
		n.Servers[j].Hops = make([]int32, 0, count)
	}
	n.Hops = make([]Hop, 0, atLeast)
	for _, i := range n.flowsByName() {
		flow := &n.Flows[i]
		flow.FirstHop = int32(len(n.Hops))
		flow.Last = make([]int32, len(flow.Paths))
		if flow.Replicated {
			n.addReplicas(i)
		} else {
			n.addBranches(i)
		}
		flow.EndHop = int32(len(n.Hops))
	}
}

// flowsByName is the order of the hops, so that no choice depends on that of the flows.
func (n *Network) flowsByName() []int32 {
	order := make([]int32, len(n.Flows))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(strings.Compare(n.Flows[a].Name, n.Flows[b].Name), int(a-b)) })
	return order
}

func (n *Network) addBranches(flow int32) {
	for p, path := range n.Flows[flow].Paths {
		hop := int32(None)
		for _, server := range path {
			hop = n.hopAfter(flow, hop, int32(server))
		}
		n.Flows[flow].Last[p] = hop
	}
}

// hopAfter finds or adds the flow's hop at server that follows parent.
func (n *Network) hopAfter(flow, parent, server int32) int32 {
	first := int32(None)
	if parent != None {
		first = n.Hops[parent].Child
	} else if start := n.Flows[flow].FirstHop; int(start) < len(n.Hops) {
		first = start
	}
	last := int32(None)
	for h := first; h != None; h = n.Hops[h].Sibling {
		if n.Hops[h].Server == server {
			return h
		}
		last = h
	}
	added := int32(len(n.Hops))
	n.Hops = append(n.Hops, Hop{
		Flow: flow, Server: server, Parent: parent,
		Arc: None, Child: None, Sibling: None, Rate: n.Flows[flow].Rate(),
	})
	if last != None {
		n.Hops[last].Sibling = added
	} else if parent != None {
		n.Hops[parent].Child = added
	}
	n.Servers[server].Hops = append(n.Servers[server].Hops, added)
	return added
}

// listArcs also sorts each server's hops by where they come from, then by
// rate. Sums of rates are thus the same in whatever order flows are listed,
// and so is every choice that is made on them.
func (n *Network) listArcs() {
	origin := func(h int32) int {
		if parent := n.Hops[h].Parent; parent != None {
			return n.Servers[n.Hops[parent].Server].Rank
		}
		return None
	}
	for j := range n.Servers {
		hops := n.Servers[j].Hops
		slices.SortFunc(hops, func(a, b int32) int {
			if order := origin(a) - origin(b); order != 0 {
				return order
			}
			return cmp.Or(cmp.Compare(n.Hops[a].Rate, n.Hops[b].Rate), int(a-b))
		})
		for run := range Runs(hops, origin) {
			if parent := n.Hops[run[0]].Parent; parent != None {
				n.Arcs = append(n.Arcs, Arc{From: n.Hops[parent].Server, To: int32(j), Hops: run, Rate: n.Rate(run)})
			}
		}
	}
	slices.SortFunc(n.Arcs, func(a, b Arc) int {
		if order := cmp.Compare(Coarse(b.Rate), Coarse(a.Rate)); order != 0 {
			return order
		}
		return cmp.Or(n.Servers[a.From].Rank-n.Servers[b.From].Rank, n.Servers[a.To].Rank-n.Servers[b.To].Rank)
	})
}

// joinArcs tells the servers and the hops of their arcs.
func (n *Network) joinArcs() {
	for a, arc := range n.Arcs {
		n.Servers[arc.From].Out = append(n.Servers[arc.From].Out, int32(a))
		n.Servers[arc.To].In = append(n.Servers[arc.To].In, int32(a))
		for _, h := range arc.Hops {
			n.Hops[h].Arc = int32(a)
		}
	}
}

// Coarse is a rate for making choices on. Rates that are equal but for rounding
// tie, so that scaling them all changes no choice.
func Coarse(rate float64) float32 { return float32(rate) }

// Rate is the total long-term rate of hops.
func (n *Network) Rate(hops []int32) float64 {
	total := 0.0
	for _, h := range hops {
		total += n.Hops[h].Rate
	}
	return total
}

// Largest is the flow with the largest packet among hops, or None for fluids.
func (n *Network) Largest(hops []int32) int32 {
	largest := int32(None)
	size := 0.0
	for _, h := range hops {
		if flow := n.Hops[h].Flow; n.Flows[flow].Packet > size {
			largest = flow
			size = n.Flows[flow].Packet
		}
	}
	return largest
}
