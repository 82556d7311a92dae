package train

import (
	"slices"

	"nclint/checker/internal/contract"
)

// An effort says how closely the frames at one server are followed. It depends
// only on the weight of the server's cone, so that results repeat, large
// networks take linear time, and no bound depends on what cannot reach it.
type effort struct {
	// upTo is the greatest weight that gets it.
	upTo int
	// parts is how many an amount of work is told apart from its double in.
	parts float64
	// steps is about how many of a staircase are kept.
	steps float64
	// phases is the most that are tried for the whole of a path. With 0, none is walked again.
	phases int
}

var efforts = []effort{
	{upTo: 60, parts: 24, steps: 32, phases: 32},
	{upTo: 600, parts: 8, steps: 24, phases: 16},
	{upTo: 3000, parts: 4, steps: 16, phases: 10},
	{upTo: mostWeight, parts: 2, steps: 12},
}

const (
	// mostWeight is that of the largest cone in which frames are followed.
	mostWeight = 20_000
	// windowsPerWeight is how many windows of its gate make a hop count once more.
	windowsPerWeight = 8
)

// What each step costs, in the units of fixpoint.System.Work.
const visitCost, pieceCost, tryCost = 1000, 60, 40

// weights adds up the hops in the cone of each server.
func weights(net *contract.Network) []int {
	return net.ConeSums(mostWeight, func(j int32) int {
		weight := len(net.Servers[j].Hops)
		for _, q := range net.Ports[j].Queues {
			if q.Gate != nil {
				weight += len(q.Hops) * (q.Gate.Windows.Len() / windowsPerWeight)
			}
		}
		return weight
	})
}

func planEfforts(net *contract.Network) []effort {
	planned := make([]effort, len(net.Servers))
	for j, weight := range weights(net) {
		if k := slices.IndexFunc(efforts, func(e effort) bool { return weight <= e.upTo }); k >= 0 {
			planned[j] = efforts[k]
		}
	}
	return planned
}

// Helps says, for each server, whether its cone has a port that is more than
// plain queues, and is small enough. The programs of package lp serve the others.
func Helps(net *contract.Network) []bool {
	helps := net.Downstream(func(j int32) bool {
		return len(net.Ports[j].Queues) > 0 && !net.Ports[j].Has(contract.Plain|contract.Unmerged)
	})
	if !slices.Contains(helps, true) {
		return helps
	}
	for j, weight := range weights(net) {
		helps[j] = helps[j] && weight <= mostWeight
	}
	return helps
}
