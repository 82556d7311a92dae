package lp

import (
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
)

// Effort is counted, not timed, so that results repeat and large networks cost linear time.
const (
	// mostHops is the size up to which a network gets sets and programs.
	mostHops = 20_000
	// allowance is the simplex.Program.Work after which no more programs are solved.
	// A cycle gets only a part of it, since it would take all that it is given.
	allowance, cycleAllowance = 600_000_000, 90_000_000
	// mostTrees is the number of programs up to which they get branches.
	mostTrees = 1200
	// mostRounds is how often a cycle's programs are solved, and plannedRounds how often as a rule.
	mostRounds, plannedRounds = 6, 3
	// A pass that gains less than this ends a cycle's passes.
	littleGain = 0.002
)

// Affords says that a network is small enough for programs.
func Affords(net *contract.Network) bool { return len(net.Hops) <= mostHops }

// Helps says that a network has something that this package bounds better.
func Helps(net *contract.Network) bool {
	return slices.ContainsFunc(net.Ports, func(p contract.Port) bool { return len(p.Queues) > 0 }) &&
		(Affords(net) || slices.ContainsFunc(net.Flows, func(flow model.Flow) bool { return flow.Frames > 0 }))
}

// An effort says which programs a pass solves.
type effort struct {
	trunks   bool
	branches int
	// until is the simplex.Program.Work at which they end.
	until int64
}

// tighten goes with the traffic. Outside cycles, one pass is all that can be had.
func (s *solver) tighten(programs bool) {
	var full effort
	if Affords(s.net) {
		s.depth = longestRoute
	}
	if programs {
		full = s.plan()
	}
	for _, servers := range s.net.Components {
		if len(servers) == 1 {
			s.goOver(servers, full)
			continue
		}
		s.settle(servers)
		// Trunks are cheaper, and bring the bounds near to where branches take them.
		inCycle := full
		inCycle.until = min(s.program.Work+cycleAllowance, full.until)
		for _, e := range slices.Compact([]effort{{full.trunks, 0, inCycle.until}, inCycle}) {
			for round := 0; e.trunks && round < mostRounds/2; round++ {
				gain := s.goOver(servers, e)
				s.settle(servers)
				if gain < 10*littleGain {
					break
				}
			}
		}
	}
}

// settle goes over a cycle without solving programs, for as long as that gains.
func (s *solver) settle(servers []int32) {
	mostPasses := 3
	if Affords(s.net) {
		mostPasses = min(max(100_000/len(s.net.Hops), 6), 100)
	}
	for range mostPasses {
		if s.goOver(servers, effort{}) < littleGain {
			return
		}
	}
}

// goOver makes one pass, and gives the greatest fraction that it took off a delay.
func (s *solver) goOver(servers []int32, e effort) float64 {
	// The sets of earlier components are final, and are not gone over again for each later server.
	s.gain = 0
	if len(servers) > 1 || s.inCycle || s.pass == 0 {
		s.pass++
	}
	s.inCycle = len(servers) > 1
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
			for _, r := range at.routes {
				s.boundRoute(r, e)
			}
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
	if !e.trunks || s.program.Work > e.until {
		return
	}
	// A tree is never worse than its trunk but for higher queues and staircases.
	if e.branches > 0 && s.try(r, e.branches, &r.tree, &s.treesSinceGain) && s.program.plain() {
		return
	}
	if r.length > 1 || len(r.last.higher) > 0 {
		s.try(r, 0, &r.trunk, &s.trunksSinceGain)
	}
}

// try solves a program, unless that is unlikely to gain. Where none has for
// long, as where staircases are already exact, it only takes samples.
// sinceGain counts the programs of its kind since the last that gained.
func (s *solver) try(r *route, branches int, into *proof, sinceGain *int) (solved bool) {
	const long, sample = 48, 12
	if into.spent {
		return false
	}
	*sinceGain++
	if *sinceGain > long && *sinceGain%sample != 0 {
		return false
	}
	before := s.value(r.delay)
	solved = s.program.solve(r, branches, into)
	into.spent = solved && s.value(r.delay) > before*(1-littleGain)
	if solved && !into.spent {
		*sinceGain = 0
	}
	return solved
}

// plain says that the last tree had neither higher queues nor staircases.
func (p *program) plain() bool {
	return !slices.ContainsFunc(p.windows, func(w window) bool { return w.higher || w.widest })
}

// plan lists the routes, and finds the effort for so many.
func (s *solver) plan() effort {
	s.listRoutes(longestRoute)
	programs := 0
	for j, queues := range s.queues {
		for _, at := range queues {
			if len(s.net.Components[s.net.Servers[j].Component]) > 1 {
				programs += plannedRounds * len(at.routes)
			} else {
				programs += len(at.routes)
			}
		}
	}
	e := effort{trunks: true, until: allowance}
	switch {
	case programs <= mostTrees/16:
		e.branches = 20
	case programs <= mostTrees:
		e.branches = 8
	}
	return e
}
