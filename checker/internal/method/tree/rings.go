package tree

import (
	"slices"

	"nclint/checker/internal/contract"
)

// Rings are the cycles of a network that run one way through ports that never
// idle. Traffic may join or leave one anywhere, but cannot come back.
type Rings struct {
	net   *contract.Network
	rings []ring
	// places is by server.
	places []place
	// joined is, for each hop in a ring, the hop with which its flow came into it.
	joined []int32
}

// A ring lists its servers as traffic meets them, and the arc into each.
type ring struct{ servers, arcs []int32 }

// A place is a position in a ring. Outside all rings, ring is none.
type place struct{ ring, index int32 }

// FindRings takes time linear in the size of the network.
func FindRings(net *contract.Network) *Rings {
	r := &Rings{net: net}
	for _, component := range net.Components {
		if found, ok := ringOf(net, component); ok {
			r.rings = append(r.rings, found)
		}
	}
	if len(r.rings) == 0 {
		return r
	}
	r.places = slices.Repeat([]place{{ring: none}}, len(net.Servers))
	r.joined = make([]int32, len(net.Hops))
	for id, found := range r.rings {
		for k, j := range found.servers {
			r.places[j] = place{int32(id), int32(k)}
		}
	}
	for h, hop := range net.Hops {
		r.joined[h] = int32(h)
		if hop.Arc != none && inCycle(net, hop.Arc) {
			r.joined[h] = r.joined[hop.Parent]
		}
	}
	return r
}

// ringOf follows a component for as long as there is just one way on.
func ringOf(net *contract.Network, component []int32) (ring, bool) {
	// A component that holds together only where replicas meet has servers off the walk.
	if slices.ContainsFunc(component, func(j int32) bool { return !net.Ports[j].Linear() }) {
		return ring{}, false
	}
	var found ring
	j := component[0]
	for range component {
		onward := int32(none)
		for _, a := range net.Servers[j].Out {
			if !inCycle(net, a) {
				continue
			}
			if onward != none {
				return ring{}, false
			}
			onward = a
		}
		if onward == none {
			return ring{}, false
		}
		j = net.Arcs[onward].To
		found.servers = append(found.servers, j)
		found.arcs = append(found.arcs, onward)
	}
	return found, true
}

func inCycle(net *contract.Network, a int32) bool {
	return net.Servers[net.Arcs[a].From].Component == net.Servers[net.Arcs[a].To].Component
}

// Any says that there is a ring.
func (r *Rings) Any() bool { return len(r.rings) > 0 }

// Has says that a server is in one.
func (r *Rings) Has(server int32) bool { return r.Any() && r.places[server].ring != none }

// age is the number of arcs that a hop's flow has followed in its ring.
func (r *Rings) age(h int32) int32 {
	at := r.places[r.net.Hops[h].Server]
	from := r.places[r.net.Hops[r.joined[h]].Server]
	if at.index < from.index {
		return at.index - from.index + int32(len(r.rings[at.ring].servers))
	}
	return at.index - from.index
}

// SplitBy says that a forest, to stay affordable, has a ring in several pieces.
// Theorem 6 then needs ByStretches.
func (r *Rings) SplitBy(f *Forest) bool {
	return f.limited && slices.ContainsFunc(r.rings, func(g ring) bool { return int(f.longest(g)) < len(g.servers) })
}

// withoutRings is a Plan that keeps some rings out of its trees. Their rows are
// those of stretches.go.
type withoutRings struct {
	Plan
	*Rings
	// apart is by ring.
	apart []bool
	// abandoned leaves the arcs of those rings without bounds.
	abandoned bool
}

// holds says whether a server is in a ring that is kept apart. a may be nil.
func (a *withoutRings) holds(server int32) bool {
	return a != nil && a.places[server].ring != none && a.apart[a.places[server].ring]
}

// touches says whether an arc starts or ends in a ring that is kept apart.
func (a *withoutRings) touches(from, to int32) bool { return a.holds(from) || a.holds(to) }

// ByStretches is the Plan that bounds every ring in one piece, however long, and
// the rest in a NewForest. It must be solved with Sums.
func (r *Rings) ByStretches(cut func(from, to int32) bool) Plan {
	if !r.Any() {
		return NewForest(r.net, cut)
	}
	a := &withoutRings{Rings: r, apart: slices.Repeat([]bool{true}, len(r.rings))}
	a.Plan = NewForest(r.net, func(from, to int32) bool { return a.touches(from, to) || cut(from, to) })
	return a
}
