package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
)

// The delay of a hop runs from reaching its server until the last bit has left it.

// hopDelayer is a solution that bounds the delay of each hop.
type hopDelayer interface{ HopDelay(hop int32) float64 }

// lowerDelays lowers each hop's delay to that of a solution.
func lowerDelays(delays []float64, solved hopDelayer) {
	for h := range delays {
		delays[h] = min(delays[h], solved.HopDelay(int32(h)))
	}
}

// lowerByRefining is lowerDelays for those of some solvers that are refining or the method itself, where they count.
func (s *Solvers) lowerByRefining(delays []float64, keys ...SolverKey) {
	for _, one := range s.named(keys...) {
		if !slices.Contains(s.refining, one) && (one == nil || one.key != SolverKey(s.method)) {
			continue
		}
		solved, err := one.solve()
		if err != nil {
			return
		}
		delayer := solved.(hopDelayer)
		for h := range int32(len(delays)) {
			if one.coversHop(h) {
				delays[h] = min(delays[h], delayer.HopDelay(h))
			}
		}
	}
}

func (s *Solvers) boundHopDelays() []float64 {
	delays := slices.Clone(s.anyPhaseDelays())
	s.lowerByRefining(delays, programs, clocked, trains)
	s.lowerByRefining(delays, s.classes.keys[s.method]...)
	return delays
}

func (s *Solvers) boundAnyPhase() []float64 {
	delays := slices.Repeat([]float64{math.Inf(1)}, len(s.net.Hops))
	s.lowerByRefining(delays, totalFlow, refinement, staircases)
	if s.method == TFA || s.method == LP {
		return delays
	}
	linear := s.linearHops()
	for j := range int32(len(s.net.Servers)) {
		if s.net.KeepsUp(j) && s.task.Err() == nil {
			lowerByTrees(delays, s.net, j, linear)
		}
	}
	return delays
}

// lowerByTrees lets all others go first at server j. A tree's bound on a hop's
// backlog is the burst with which it reaches the next server.
func lowerByTrees(delays []float64, net *contract.Network, j int32, linear []hopResult) {
	server := &net.Servers[j]
	piece := server.Service[server.LongTerm]
	ahead := piece.Rate * piece.Latency
	for _, packet := range []int32{net.LargestPacket(server.Hops), net.Ports[j].Blocking} {
		if packet != model.None {
			ahead += net.Values[packet]
		}
	}
	for _, h := range server.Hops {
		if parent := net.Hops[h].Parent; parent != model.None {
			ahead += linear[parent].Value
		} else {
			flow := net.FlowOf(h)
			ahead += flow.Arrival[flow.LongTerm].Burst
		}
	}
	for _, h := range server.Hops {
		if left := server.Slack + net.Hops[h].Rate; left > 0 {
			delays[h] = min(delays[h], ahead/left)
		}
	}
}
