package lp

import (
	"slices"
)

const (
	// mostRounds is how often a cycle's programs are solved, and plannedRounds how often as a rule.
	mostRounds, plannedRounds = 6, 3
	// A pass that gains less than this ends a cycle's passes.
	littleGain = 0.002
)

// tighten goes with the traffic. Outside cycles, one pass is all that can be had.
func (s *solver) tighten(needed []bool, programs bool) {
	efforts := s.plan(programs)
	for c, servers := range s.net.Components {
		if !needed[servers[0]] {
			continue
		}
		s.component = int32(c)
		full := efforts(servers)
		s.depth = full.depth
		if len(servers) == 1 {
			s.goOver(servers, full)
		} else {
			s.tightenCycle(servers, full)
		}
	}
}

func (s *solver) tightenCycle(servers []int32, full effort) {
	s.settle(servers, full.passes)
	if !full.trunks {
		return
	}
	// Trunks are cheaper, and bring the bounds near to where branches take them.
	trunks := full
	trunks.branches = 0
	for _, e := range slices.Compact([]effort{trunks, full}) {
		for range mostRounds / 2 {
			gain := s.goOver(servers, e)
			s.settle(servers, full.passes)
			if gain < 10*littleGain {
				break
			}
		}
	}
}

// settle goes over a cycle without solving programs, for as long as that gains.
func (s *solver) settle(servers []int32, mostPasses int) {
	for range mostPasses {
		if s.goOver(servers, effort{}) < littleGain {
			return
		}
	}
}

// goOver makes one pass, and gives the greatest fraction that it took off a delay.
func (s *solver) goOver(servers []int32, e effort) float64 {
	s.gain = 0
	s.pass++
	for _, j := range servers {
		if s.ctx.Err() != nil {
			return 0
		}
		for _, h := range s.net.Servers[j].Hops {
			s.growBurst(h)
		}
		for _, at := range s.queues[j] {
			for _, f := range at.own {
				s.refresh(f.parts[0], s.depth, e.trunks)
			}
			s.boundQueue(at)
		}
		for _, r := range s.routes[j] {
			s.boundRoute(r, e)
		}
		for _, h := range s.net.Servers[j].Hops {
			s.addUp(h)
		}
	}
	return s.gain
}

func (s *solver) boundRoute(r *route, e effort) {
	s.addParts(r)
	s.apply(r, &r.trunk)
	s.apply(r, &r.tree)
	if !e.trunks || s.program.Work > e.trunksUntil {
		return
	}
	// Where staircases leave no program anything to gain on either part of a route, they hardly ever leave any on the whole.
	if r.length > 2 && r.head.barren && r.tail.barren && r.last.periodic {
		r.barren = true
		return
	}
	before := s.value(r.delay)
	// A tree is never worse than its trunk but for higher queues and staircases.
	settled := e.branches > 0 && s.program.Work <= e.branchesUntil && s.try(r, e.branches, &r.tree) && s.program.plain()
	if !settled && (r.length > 1 || len(r.last.higher) > 0) {
		s.try(r, 0, &r.trunk)
	}
	r.gained = r.gained || s.value(r.delay) < before*(1-littleGain)
	r.barren = !r.gained && (r.length == 1 || r.head.barren && r.tail.barren)
}

// try solves a program, unless it gained nothing the last time.
func (s *solver) try(r *route, branches int, into *proof) (solved bool) {
	if into.spent {
		return false
	}
	before := s.value(r.delay)
	solved = s.program.solve(r, branches, into)
	into.spent = solved && s.value(r.delay) > before*(1-littleGain)
	return solved
}

// plain says that the last tree had neither higher queues nor staircases.
func (p *program) plain() bool {
	return !slices.ContainsFunc(p.windows, func(w window) bool { return w.higher || w.widest })
}
