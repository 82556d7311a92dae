package tree

import "slices"

// worthTesting is the number of hops from which a ring is tested before its rows
// are written. Below it they cost little, and give a spectral radius.
const worthTesting = 125_000

// Sparing is plan, but without rows for the large rings on which they are sure
// to have no solution. That loses no bound, and saves the time and the memory.
func (r *Rings) Sparing(plan Plan) Plan { return r.sparing(plan, worthTesting) }

func (r *Rings) sparing(plan Plan, leastHops int) Plan {
	return r.abandoning(plan, func(g ring) bool {
		return r.hops(g) >= leastHops && r.hopeless(g, plan.longest(g), func(int32) bool { return true })
	})
}

// abandoning is plan, but without rows or bounds for some rings.
func (r *Rings) abandoning(plan Plan, abandons func(ring) bool) Plan {
	a := &withoutRings{Rings: r, apart: make([]bool, len(r.rings)), abandoned: true}
	for id, g := range r.rings {
		a.apart[id] = abandons(g)
	}
	if !slices.Contains(a.apart, true) {
		return plan
	}
	a.Plan = plan.without(a.touches)
	return a
}

// Swamped says, for each server, whether an analysis server by server is sure to
// find no bound there, though it knows schedulers and link rates. It may be nil.
func (r *Rings) Swamped() []bool { return r.swamped(worthTesting) }

func (r *Rings) swamped(leastHops int) []bool {
	var swamped []bool
	for _, g := range r.rings {
		// Without queues, and after a link that is no slower, neither holds back any burst.
		exposed := func(k int32) bool {
			server := &r.net.Servers[g.servers[k]]
			from := r.net.Arcs[g.arcs[k]].From
			return len(r.net.Ports[g.servers[k]].Queues) == 0 && r.net.Ports[from].OutputRate >= server.Service[server.LongTerm].Rate
		}
		if r.hops(g) < leastHops || !r.hopeless(g, 1, exposed) {
			continue
		}
		if swamped == nil {
			swamped = make([]bool, len(r.net.Servers))
		}
		for k, j := range g.servers {
			swamped[j] = exposed(int32(k))
		}
	}
	return swamped
}

func (r *Rings) hops(g ring) int {
	hops := 0
	for _, j := range g.servers {
		hops += len(r.net.Servers[j].Hops)
	}
	return hops
}

// hopeless says that no certificate exists if each tree has at most longest of a
// ring's servers in a row. It looks for a direction z with H(z) ≥ z when all
// parameters are zero: along that, x ≤ H(x) has no end.
//
// Let every B(a) of the ring be 1, and let the single bursts on each arc add up
// to 1 or more. A flow of rate r that enters a tree by such an arc with the burst
// z leaves it with at least z + (1 − z)·r/R, as all other bursts there weigh at
// least r/R. So 1 − z may shrink by the factor 1 − r/(R·longest) at each server
// but the flow's first longest, with R the highest rate of those that the tree may
// start at. The row of B(a) gives 1 too if the flows that come all the way through
// its tree had bursts of 1 together before it. z grows only at places that count.
func (r *Rings) hopeless(g ring, longest int32, counts func(place int32) bool) bool {
	size := int32(len(g.servers))
	if longest >= size {
		return false
	}
	// gain is 1/(R·longest) by place.
	gain := make([]float64, size)
	for k := range size {
		fastest := 0.0
		for back := range longest {
			server := &r.net.Servers[g.servers[(k-back+size)%size]]
			fastest = max(fastest, server.Service[server.LongTerm].Rate)
		}
		if counts(k) && fastest > 0 {
			gain[k] = 1 / (fastest * float64(longest))
		}
	}
	// through is, by place, the sum of z as it was longest servers earlier.
	through := make([]float64, size)
	var bursts []float64
	for k, j := range g.servers {
		for _, first := range r.net.Servers[j].Hops {
			if r.joined[first] != first {
				continue
			}
			// bursts is z by age.
			bursts = append(bursts[:0], 0)
			for h, at := first, int32(k); h != none; h, at = r.onward(h), (at+1)%size {
				age := int32(len(bursts) - 1)
				z := bursts[len(bursts)-1]
				if age >= longest {
					through[at] += bursts[age-longest]
					z += (1 - z) * min(r.net.Hops[h].Rate*gain[at], 1)
				}
				bursts = append(bursts, z)
			}
		}
	}
	return slices.Min(through) > 1
}

// onward is the hop after one in its ring, or none.
func (r *Rings) onward(h int32) int32 {
	next := r.net.Hops[h].Child
	for next != none && r.joined[next] != r.joined[h] {
		next = r.net.Hops[next].Sibling
	}
	return next
}

// Abandoned says that the System lacks the rows of a ring, as they have no solution or cost too much.
func (s *Solution) Abandoned() bool { return s.ringsApart != nil && s.ringsApart.abandoned }

func (s *Solution) abandonedAt(h int32) bool {
	return s.Abandoned() && s.ringsApart.holds(s.net.Hops[h].Server)
}

// lost says that hops at one server have no backlog bound for that reason.
func (s *Solution) lost(hops []int32) bool {
	return s.abandonedAt(hops[0]) && slices.ContainsFunc(hops, func(h int32) bool { return s.net.Hops[h].Rate > 0 })
}
