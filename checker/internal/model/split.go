package model

import (
	"cmp"
	"slices"
)

// A Part is some of the hops of one server.
type Part struct {
	Server int32
	Hops   []int32
}

// Split gives a network with a server for each part, and the same flows, hops and
// Params. Each hop must be in one part, and a server's parts must be in a row. The
// new servers have no Service yet.
func (n *Network) Split(parts []Part) *Network {
	split := &Network{Flows: n.Flows, Hops: slices.Clone(n.Hops), Params: n.Params, Values: n.Values, Servers: make([]Server, len(parts))}
	byRank := make([]int32, len(parts))
	for k, part := range parts {
		whole := &n.Servers[part.Server]
		split.Servers[k] = Server{
			Name: whole.Name, Propagation: whole.Propagation, firstParam: whole.firstParam,
			Hops: slices.Clone(part.Hops), Load: n.Rate(part.Hops), Largest: None,
		}
		for _, h := range part.Hops {
			split.Hops[h].Server = int32(k)
		}
		byRank[k] = int32(k)
	}
	wholeRank := func(k int32) int { return n.Servers[parts[k].Server].Rank }
	slices.SortStableFunc(byRank, func(a, b int32) int { return wholeRank(a) - wholeRank(b) })
	for rank, k := range byRank {
		split.Servers[k].Rank = rank
	}
	split.listArcs()

	// How a server is split must not change the choices for those that it cannot
	// reach. So the arcs from one part to one server count as busy together.
	together := map[[2]int32]float64{}
	ends := func(a Arc) [2]int32 { return [2]int32{a.From, parts[a.To].Server} }
	for _, arc := range split.Arcs {
		together[ends(arc)] += arc.Rate
	}
	slices.SortStableFunc(split.Arcs, func(a, b Arc) int {
		return cmp.Or(
			cmp.Compare(Coarse(together[ends(b)]), Coarse(together[ends(a)])),
			split.Servers[a.From].Rank-split.Servers[b.From].Rank,
			wholeRank(a.To)-wholeRank(b.To))
	})
	split.joinArcs()
	split.orderServers()
	return split
}
