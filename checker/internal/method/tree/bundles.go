package tree

import (
	"cmp"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// A bundle is the traffic that follows one run of servers, and perhaps goes
// further. Algorithm 1 treats all of it alike, so rows have a term for each
// bundle rather than for each flow, and share its subtotals.
//
// Bundle j is all the traffic of server j. Longer runs hang below as a trie.
type bundle struct {
	rate float64
	// arc is the last of the run.
	arc int32
	// total is the burst of all inlets together, or none without inlets.
	total fixpoint.Node
	// longer indexes Solution.bundles, and inlets Solution.inlets.
	longer, inlets interval
}

type interval struct{ start, end int32 }

// An inlet is the part of a bundle that reaches its first server by one arc
// that may be cut, or that starts there.
type inlet struct {
	arc, hops int32
	// bursts is Σ b(s,a), or none if single bursts are not known; least is
	// the lesser of that and B(a).
	bursts, least fixpoint.Node
}

// A strand is one hop's traffic, followed from first as far as last by arc.
type strand struct{ first, last, arc int32 }

// bundler builds the trie of one server after another.
type bundler struct {
	*Solution
	strands []strand
	terms   []fixpoint.Term
	// reach is the length of the longest bundle from the present server.
	reach int32
}

func (b *bundler) bundleServer(j int32) {
	b.strands = b.strands[:0]
	for _, h := range b.net.Servers[j].Hops {
		// A ring that is kept apart needs only what joins it.
		if !b.ringsApart.holds(j) || b.ringsApart.joined[h] == h {
			b.strands = append(b.strands, strand{first: h, last: h, arc: none})
		}
	}
	b.reach = b.plan.reach(j)
	b.fill(j, b.strands, interval{}, 0)
}

// fill describes bundle id, given its strands in order of inlet and the inlets
// of the bundle that is one arc shorter, and then all longer ones.
func (b *bundler) fill(id int32, strands []strand, shorter interval, length int32) {
	rate := 0.0
	for _, s := range strands {
		rate += b.net.Hops[s.first].Rate
	}
	inlets := b.addInlets(strands, shorter)
	b.bundles[id].total = b.addTotal(inlets)
	b.bundles[id].rate = rate
	b.bundles[id].inlets = inlets
	if length == b.reach {
		return
	}

	mark := len(b.strands)
	for _, s := range strands {
		for next := b.net.Hops[s.last].Child; next != none; next = b.net.Hops[next].Sibling {
			if arc := b.net.Hops[next].Arc; b.plan.mayKeep(arc) {
				b.strands = append(b.strands, strand{first: s.first, last: next, arc: arc})
			}
		}
	}
	onward := b.strands[mark:]
	slices.SortStableFunc(onward, func(x, y strand) int { return cmp.Compare(x.arc, y.arc) })
	runs := model.Runs(onward, func(s strand) int32 { return s.arc })
	next := int32(len(b.bundles))
	for run := range runs {
		b.bundles = append(b.bundles, bundle{arc: run[0].arc})
	}
	b.bundles[id].longer = interval{next, int32(len(b.bundles))}
	for run := range runs {
		b.fill(next, run, inlets, length+1)
		next++
	}
	b.strands = b.strands[:mark]
}

func (b *bundler) addInlets(strands []strand, shorter interval) interval {
	start := int32(len(b.inlets))
	for run := range model.Runs(strands, func(s strand) int32 { return b.net.Hops[s.first].Arc }) {
		arc := b.net.Hops[run[0].first].Arc
		if arc != none && !b.plan.mayCut(arc) {
			continue
		}
		for shorter.start < shorter.end && b.inlets[shorter.start].arc != arc {
			shorter.start++
		}
		if shorter.start < shorter.end && int(b.inlets[shorter.start].hops) == len(run) {
			b.inlets = append(b.inlets, b.inlets[shorter.start]) // No flow has left it.
			continue
		}
		in := inlet{arc: arc, hops: int32(len(run)), bursts: none}
		if b.entering(run[0].first) != none {
			b.terms = b.terms[:0]
			for _, s := range run {
				b.terms = fixpoint.Add(b.terms, b.entering(s.first), 1)
			}
			in.bursts = b.system.Sum(b.terms)
		}
		in.least = b.system.Min(in.bursts, b.sumOn(arc))
		b.inlets = append(b.inlets, in)
	}
	return interval{start, int32(len(b.inlets))}
}

func (b *bundler) addTotal(inlets interval) fixpoint.Node {
	if inlets.start == inlets.end {
		return none
	}
	b.terms = b.terms[:0]
	for _, in := range b.inlets[inlets.start:inlets.end] {
		b.terms = fixpoint.Add(b.terms, in.least, 1)
	}
	return b.system.Sum(b.terms)
}

// extend is the part of a bundle that goes on by arc, or none.
func (s *Solution) extend(id, arc int32) int32 {
	longer := s.bundles[id].longer
	for i := longer.start; i < longer.end; i++ {
		if s.bundles[i].arc == arc {
			return i
		}
	}
	return none
}
