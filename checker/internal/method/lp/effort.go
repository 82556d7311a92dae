package lp

import (
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/contract"
)

// Effort is counted, not timed, so that results repeat and large networks cost
// linear time. Each limit counts only the cone of the server that it is for.
const (
	// mostHops is the size up to which a cone gets sets and programs.
	mostHops = 20_000
	// allowance is the simplex.Program.Work that the hops of a cone share. A cycle
	// gets at most cycleAllowance, since it would take all that it is given.
	allowance, cycleAllowance = 600_000_000, 90_000_000
	// branchShares is how many times its share a server gets for branches, as later servers need more than early ones.
	branchShares = 3
	// A cone with up to fewTrees programs gives them manyBranches, and one with up to mostTrees someBranches.
	fewTrees, mostTrees        = 75, 1200
	manyBranches, someBranches = 20, 8
	// passesToShare, over the hops of its cone, is how often a cycle is gone over between programs.
	passesToShare = 100_000
)

// An effort says what the passes over one component do.
type effort struct {
	// depth is how many hops the bursts of sets are followed upstream.
	depth int
	// passes is the most in a row over a cycle, without programs.
	passes   int
	trunks   bool
	branches int
	// These are the simplex.Program.Work at which programs of each kind end.
	trunksUntil, branchesUntil int64
}

// Small says that a whole network is small enough for programs.
func Small(net *contract.Network) bool { return len(net.Hops) <= mostHops }

// smallCones says, for each server, whether its cone is small enough for programs.
func smallCones(net *contract.Network) []bool {
	small := slices.Repeat([]bool{true}, len(net.Servers))
	if !Small(net) {
		for j, hops := range net.ConeHops(mostHops) {
			small[j] = hops <= mostHops
		}
	}
	return small
}

// Helps says, for each server, whether its cone has something that this package bounds better.
func Helps(net *contract.Network) []bool {
	helps := net.Downstream(func(j int32) bool { return len(net.Ports[j].Queues) > 0 })
	if Small(net) || !slices.Contains(helps, true) {
		return helps
	}
	periodic := net.Downstream(func(j int32) bool {
		return slices.ContainsFunc(net.Servers[j].Hops, func(h int32) bool { return net.FlowOf(h).Frames > 0 })
	})
	for j, small := range smallCones(net) {
		helps[j] = helps[j] && (small || periodic[j])
	}
	return helps
}

// plan lists the routes, and gives the function that finds the effort for the next component.
func (s *solver) plan(programs bool) func(servers []int32) effort {
	net := s.net
	small := smallCones(net)
	coneHops := sync.OnceValue(func() []int { return net.ConeHops(mostHops) })
	var conePrograms []int
	if programs {
		s.listRoutes(small)
		conePrograms = net.ConeSums(mostTrees, func(j int32) int {
			if !small[j] {
				return mostTrees + 1
			}
			return s.programsAt(j)
		})
	}
	return func(servers []int32) effort {
		const fewestPasses, usualPasses, mostPasses = 3, 6, 100
		j := servers[0]
		if !small[j] {
			return effort{passes: fewestPasses}
		}
		e := effort{depth: longestRoute, trunks: programs}
		if len(servers) > 1 {
			e.passes = min(max(passesToShare/coneHops()[j], usualPasses), mostPasses)
		}
		if programs {
			e.branches = branchesFor(conePrograms[j])
			e.setAllowance(s.program.Work, net, servers, coneHops()[j])
		}
		return e
	}
}

// programsAt is how many programs are solved for a server as a rule.
func (s *solver) programsAt(j int32) int {
	programs := len(s.routes[j])
	if len(s.net.Components[s.net.Servers[j].Component]) > 1 {
		return plannedRounds * programs
	}
	return programs
}

func branchesFor(programs int) int {
	switch {
	case programs <= fewTrees:
		return manyBranches
	case programs <= mostTrees:
		return someBranches
	default:
		return 0
	}
}

// setAllowance gives a component its share, from the work that has been done.
func (e *effort) setAllowance(done int64, net *contract.Network, servers []int32, coneHops int) {
	hops := 0
	for _, j := range servers {
		hops += len(net.Servers[j].Hops)
	}
	share := allowance * int64(hops) / int64(max(coneHops, 1))
	switch {
	case len(servers) > 1:
		e.trunksUntil = done + min(share, cycleAllowance)
		e.branchesUntil = e.trunksUntil
	case e.branches > 0:
		// There are few programs, and no route is left without a trunk for the sake of others' branches.
		e.trunksUntil = math.MaxInt64
		e.branchesUntil = done + branchShares*share
	default:
		e.trunksUntil = done + share
	}
}
