package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/method/lp"
	"nclint/checker/internal/model"
)

// The delay of a hop runs from reaching its server until the last bit has left it.

// lowerDelays lowers each hop's delay to that of a solution.
func lowerDelays(delays []float64, solved interface{ HopDelay(hop int32) float64 }) {
	for h := range delays {
		delays[h] = min(delays[h], solved.HopDelay(int32(h)))
	}
}

// lowerByLP is lowerDelays for a solver of package lp, which may be nil.
func lowerByLP(delays []float64, solve func() (*lp.Solution, error)) {
	if solve == nil {
		return
	}
	if solved, err := solve(); err == nil {
		lowerDelays(delays, solved)
	}
}

func (s *Solvers) boundHopDelays() []float64 {
	delays := slices.Clone(s.anyPhaseDelays())
	lowerByLP(delays, s.programs)
	if solved := s.Clock(); solved != nil {
		lowerDelays(delays, solved)
	}
	return delays
}

func (s *Solvers) boundAnyPhase() []float64 {
	delays := slices.Repeat([]float64{math.Inf(1)}, len(s.net.Hops))
	for _, solved := range s.wholeCurves() {
		lowerDelays(delays, solved)
	}
	lowerByLP(delays, s.stairs)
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
