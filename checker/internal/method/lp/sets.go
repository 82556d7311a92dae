package lp

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// A set is hops of one queue that come by one arc, in their server's order.
// Together they have a lower burst than the sum of theirs, since none of them
// can be held up by another for longer than it gains on it.
type set struct {
	hops   []int32
	rate   float64
	packet int32
	burst  fixpoint.Node
	// from is the same flows at the server before, by queue. It is nil until it is needed.
	from []departure
	// summed and followed are the last passes in which the burst was bounded by
	// the hops' own, and by going upstream. thorough says how that was done.
	summed, followed int32
	thorough         bool
	// final says that it is a copy, and has all the bound that it will get.
	final bool
	// age is the most hops that one of its flows has crossed before, up to longestRoute.
	age int
}

// A setCopy names what refresh makes of a set of an earlier component.
type setCopy struct {
	of       *set
	depth    int
	thorough bool
}

// A departure is hops of one queue that go on together.
type departure struct {
	queue *queue
	// parts has them by arc. others has, for each of the queue's feeds, the
	// rest of it, or nil if there is none.
	parts, others []*set
	rate          float64
	packet        int32
	// wait is the time for which their rate adds to their burst.
	wait fixpoint.Node
}

// intern gives the one set of some hops. It does not keep the slice.
func (s *solver) intern(hops []int32) *set {
	hash := uint64(len(hops))
	for _, h := range hops {
		hash = (hash ^ uint64(h)) * 0x100000001b3
	}
	for _, known := range s.sets[hash] {
		if slices.Equal(known.hops, hops) {
			return known
		}
	}
	made := &set{hops: slices.Clone(hops), rate: s.net.Rate(hops), packet: s.net.LargestPacket(hops), burst: s.system.Unbounded()}
	for _, h := range hops {
		made.age = max(made.age, int(s.hops[h].age))
	}
	s.sets[hash] = append(s.sets[hash], made)
	s.system.Spend(int64(150 + 10*len(hops)))
	return made
}

// refresh gives a set with its burst lowered, which is done once in a pass. A set of
// an earlier component is left as that found it, and copied: otherwise what one
// server has asked of it would show in the bounds of another.
func (s *solver) refresh(of *set, depth int, thorough bool) *set {
	if of.final {
		return of
	}
	if s.net.Servers[s.net.Hops[of.hops[0]].Server].Component == s.component {
		s.lowerBurst(of, depth, thorough)
		return of
	}
	depth = min(depth, of.age)
	key := setCopy{of, depth, thorough && depth > 0}
	made := s.copies[key]
	if made == nil {
		if depth > 0 && of.from == nil {
			s.traceBack(of)
		}
		made = &set{hops: of.hops, rate: of.rate, packet: of.packet, burst: of.burst, age: of.age, final: true}
		if depth > 0 {
			made.from = append(make([]departure, 0, len(of.from)), of.from...)
		}
		s.lowerBurst(made, depth, key.thorough)
		made.from = nil
		s.copies[key] = made
	}
	return made
}

// lowerBurst bounds a set by its hops, and then by going upstream. A set S leaves a server with
//
//	burst before + r_S·min(θ + L_S/R + slip, D)
//
// where θ is the delay if S had its rate, but no burst. If thorough, the rest
// of the queue, on which θ depends, is followed upstream as a set too.
func (s *solver) lowerBurst(of *set, depth int, thorough bool) {
	const usualTerms = 16
	if of.summed != s.pass {
		terms := s.terms[:0]
		for _, h := range of.hops {
			terms = fixpoint.Add(terms, s.hops[h].burst, 1)
		}
		s.lower(&of.burst, terms)
		of.summed = s.pass
	}
	if depth == 0 || of.age == 0 || of.followed == s.pass && (of.thorough || !thorough) {
		return
	}
	of.followed = s.pass
	of.thorough = thorough
	if of.from == nil {
		s.traceBack(of)
	}
	terms := make(fixpoint.Terms, 0, usualTerms)
	for k := range of.from {
		d := &of.from[k]
		for _, part := range d.parts {
			terms = terms.Plus(s.refresh(part, depth-1, thorough).burst, 1)
		}
		s.boundWait(d, thorough)
		terms = terms.Plus(d.wait, d.rate)
	}
	if len(of.from) > 0 {
		s.lower(&of.burst, append(s.terms[:0], terms...))
	}
}

// traceBack leaves from empty if some of the hops come from no queue.
func (s *solver) traceBack(of *set) {
	of.from = []departure{}
	parents := make([]int32, len(of.hops))
	for k, h := range of.hops {
		parents[k] = s.net.Hops[h].Parent
		if s.hops[parents[k]].queue == nil {
			return
		}
	}
	queueOf := func(h int32) int32 { return s.net.Timings[h].Queue }
	slices.SortFunc(parents, func(a, b int32) int {
		return cmp.Or(int(queueOf(a)-queueOf(b)), int(s.hops[a].position-s.hops[b].position))
	})
	for hops := range model.Runs(parents, queueOf) {
		d := departure{queue: s.hops[hops[0]].queue, rate: s.net.Rate(hops), packet: s.net.LargestPacket(hops), wait: s.system.Unbounded()}
		for part := range model.Runs(hops, s.arcOf) {
			d.parts = append(d.parts, s.intern(part))
		}
		d.others = make([]*set, len(d.queue.own))
		for k, f := range d.queue.own {
			d.others[k] = f.parts[0]
			if m := slices.IndexFunc(d.parts, func(part *set) bool { return s.arcOf(part.hops[0]) == f.arc }); m >= 0 {
				d.others[k] = s.without(f.parts[0], d.parts[m])
			}
		}
		of.from = append(of.from, d)
	}
}

// without is nil if nothing is left.
func (s *solver) without(whole, part *set) *set {
	if whole == part {
		return nil
	}
	rest := make([]int32, 0, 64)
	taken := part.hops
	for _, h := range whole.hops {
		if len(taken) > 0 && taken[0] == h {
			taken = taken[1:]
		} else {
			rest = append(rest, h)
		}
	}
	return s.intern(rest)
}

func (s *solver) boundWait(d *departure, thorough bool) {
	const usualFeeds = 16
	at := d.queue
	s.lower(&d.wait, fixpoint.Add(s.terms[:0], at.route.delay, 1))
	if !at.inPrograms() || d.rate == 0 || math.IsInf(s.value(at.route.delay), 1) {
		return
	}
	depth := 0
	if thorough {
		depth = longestRoute
	}
	others := append(make([]*set, 0, usualFeeds), d.others...)
	for k, rest := range others {
		if rest != nil && rest != at.own[k].parts[0] {
			others[k] = s.refresh(rest, depth, false)
		}
	}
	space := &s.space
	space.Reset(s.system.Values())
	arrivals := space.Of(curve.Line{Node: none, Slope: d.rate})
	for k, rest := range others {
		if f := at.own[k]; rest != nil {
			own := space.Of(curve.Line{Node: rest.burst, Slope: rest.rate}, curve.Line{Node: f.parts[0].burst, Slope: f.rate})
			arrivals = space.Sum(arrivals, space.Shift(s.capped(own, f, rest.packet), at.slipNode))
		}
	}
	deficit := s.deficit(at)
	s.system.Spend(int64(200 + 100*(len(at.own)+len(at.higher))))
	if len(arrivals) == 0 || len(deficit) == 0 {
		return
	}
	if theta := curve.Horizontal(arrivals, space.Min(deficit, curve.Zero)); theta.Value < s.value(d.wait) {
		s.lower(&d.wait, fixpoint.AddIfAny(space.Tangent(theta, s.terms[:0]), d.packet, 1/at.Rate).PlusIfAny(at.slipNode, 1))
	}
}
