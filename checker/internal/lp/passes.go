package lp

import (
	"slices"

	"nclint/checker/internal/model"
	"nclint/checker/internal/port"
)

// Effort is counted, not timed, so that results repeat and large networks cost linear time.
const (
	// mostHops is the size up to which a network gets sets and programs.
	mostHops = 20_000
	// allowance is the simplex.Program.Work that is planned for. At twice that, no more programs are solved.
	allowance = 400_000_000
	// mostRounds is how often a cycle's programs are solved, and plannedRounds how often as a rule.
	mostRounds, plannedRounds = 6, 3
	// A pass that gains less than this ends a cycle's passes.
	littleGain = 0.002
)

// Affords says that a network is small enough for programs.
func Affords(net *port.Network) bool { return len(net.Hops) <= mostHops }

// Helps says that a network has something that this package bounds better.
func Helps(net *port.Network) bool {
	return slices.ContainsFunc(net.Ports, func(p port.Port) bool { return len(p.Queues) > 0 }) &&
		(Affords(net) || slices.ContainsFunc(net.Flows, func(flow model.Flow) bool { return flow.Frames > 0 }))
}

// An effort says which programs a pass solves.
type effort struct {
	trunks   bool
	branches int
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
		for _, e := range slices.Compact([]effort{{trunks: full.trunks}, full}) {
			for round := 0; e.trunks && round < mostRounds/2; round++ {
				gain := s.goOver(servers, e)
				if s.settle(servers); gain < 10*littleGain {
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
	if s.gain = 0; len(servers) > 1 || s.inCycle || s.pass == 0 {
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
		for _, at := range s.stations[j] {
			for _, f := range at.own {
				s.refresh(f.parts[0], s.depth, e.trunks)
			}
			s.boundStation(at)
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
	if !e.trunks || s.program.Work > 2*allowance || s.longest > 0 && r.length > s.longest {
		return
	}
	if e.branches > 0 {
		s.program.solve(r, e.branches, &r.tree)
	}
	// A tree is never worse than its trunk but for higher queues and staircases.
	treeDoes := e.branches > 0 && len(s.program.nodes) > r.length && s.program.plain()
	if !treeDoes && (r.length > 1 || len(r.last.higher) > 0) {
		s.program.solve(r, 0, &r.trunk)
	}
}

// plain says that the last tree had neither higher queues nor staircases.
func (p *program) plain() bool {
	return !slices.ContainsFunc(p.windows, func(w window) bool { return w.higher || w.widest })
}

// plan lists the routes, and finds the effort that the allowance pays for.
func (s *solver) plan() effort {
	s.listRoutes(longestRoute)
	for _, branches := range []int{20, 12, 8, 4, 2} {
		// Past eight, branches gain little, and are for networks that hardly notice.
		if cost := s.estimate(branches); cost <= allowance && (branches <= 8 || cost <= allowance/8) {
			return effort{true, branches}
		}
	}
	for s.longest = longestRoute; s.longest > 2 && s.estimate(0) > allowance; {
		s.longest--
	}
	return effort{trunks: true}
}

// estimate is about the Work of all programs with so many branches.
func (s *solver) estimate(branches int) (work float64) {
	for j, stations := range s.stations {
		rounds := 1.0
		if len(s.net.Components[s.net.Servers[j].Component]) > 1 {
			rounds = plannedRounds
		}
		for _, at := range stations {
			feeds := float64(len(at.own) + len(at.higher))
			for _, r := range at.routes {
				if s.longest > 0 && r.length > s.longest {
					break
				}
				length := float64(r.length)
				variables := (length*(length+3)/2 + float64(branches)*(length/2+3)) * (1 + feeds/2)
				work += rounds * 20 * variables * variables
			}
		}
	}
	return work
}
