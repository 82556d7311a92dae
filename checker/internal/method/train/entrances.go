package train

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/piecewise"
)

// enter bounds the delay until a frame enters a hop.
//
// A regulator that follows one FIFO system lets no frame go later than the slowest
// frame can reach it (Le Boudec, 2018). For a flow that has it to itself, all
// the way from the source is such a system.
func (s *solver) enter(h int32) {
	at := &s.hops[h]
	shared := s.net.Regulators[h]
	if shared == nil {
		s.lower(&at.before, s.reach(h).PlusIfAny(s.heldSpan(h), 1))
		return
	}
	server := &s.net.Servers[s.net.Hops[h].Server]
	latency := server.LatencyParam(0)
	minLatency := s.net.Ports[s.net.Hops[h].Server].MinLatency
	if len(shared) == 1 {
		s.lower(&at.before, s.reach(h).Plus(latency, 1))
	}
	var slowest fixpoint.Terms
	for _, other := range shared {
		stretch, _ := s.stretchTo(other)
		stretch = stretch.Plus(s.net.Servers[s.net.Hops[other].Server].LatencyParam(0), 1)
		if !(s.sum(stretch) < s.sum(slowest)) {
			slowest = stretch
		}
	}
	quickest := s.net.LeastStretchTo(h)
	entered := fixpoint.Node(none)
	if _, first := s.stretchTo(h); first != none {
		entered = s.hops[first].before
	}
	s.lower(&at.before, slices.Clone(slowest).PlusIfAny(entered, 1))
	at.held = min(at.held, s.sum(slowest)-quickest-minLatency, s.value(at.before)-s.net.LeastBefore(h))
}

// stretchTo is the delay to a hop's server from entering the last hop that is held, and
// that hop. Without one, it is the delay from the source, and none.
func (s *Solution) stretchTo(h int32) (delay fixpoint.Terms, first int32) {
	for first = s.net.Hops[h].Parent; first != none; first = s.net.Hops[first].Parent {
		delay = delay.Plus(s.hops[first].stay, 1).Plus(s.net.Servers[s.net.Hops[first].Server].PropagationParam(), 1)
		if s.net.Timings[first].Held {
			return delay, first
		}
	}
	return s.reach(h), none
}

// regulated is what their way allows of the hops of one regulator. That of a single
// flow keeps each concave cap that has room for a frame (Le Boudec and Thiran,
// Theorem 1.7.6). One that is shared may bunch frames behind one that it holds.
func (s *solver) regulated(hops, parents []int32, m measure, depth int) piecewise.Line {
	j := s.net.Hops[hops[0]].Server
	held := 0.0
	for _, h := range hops {
		held = max(held, s.hops[h].held)
	}
	carried := s.departures(parents, j, m, depth).Sooner(held)
	if len(s.net.Regulators[hops[0]]) != 1 {
		return carried
	}
	ofBit := s.sizesOf(hops, m).ofBit
	for _, limit := range []piecewise.Line{s.linkCap(parents, j, bits), s.shaperCap(parents, bits)} {
		if finite(ofBit) {
			carried = carried.Least(limit.Times(ofBit).Sooner(s.spreadAt(j)))
		}
	}
	return carried
}

// spreadAt is J, the part of a server's latency that varies.
func (s *Solution) spreadAt(j int32) float64 {
	return max(s.net.Servers[j].Service[0].Latency-s.net.Ports[j].MinLatency, 0)
}

// merged is what their ways allow of replicas that meet at a hop: no more than all
// copies together, nor than left the last port that every copy has crossed.
func (s *solver) merged(h int32, m measure, depth int) piecewise.Line {
	parents := s.net.Meetings[h]
	if slices.Contains(parents, none) || depth == 0 {
		return nil
	}
	j := s.net.Hops[h].Server
	copies := nothing
	for k := range parents {
		copies = copies.Plus(s.departures(parents[k:k+1], j, m, depth-1))
	}
	fork := s.forkBefore(h)
	if fork == none {
		return copies
	}
	return copies.Least(s.departures([]int32{fork}, j, m, depth-1).Sooner(s.bunchingSince(fork, h)))
}

// forkBefore is the last hop that all ways to a hop cross, or none.
func (s *Solution) forkBefore(h int32) int32 {
	ends := slices.Clone(s.parentsOf(h))
	for {
		slices.Sort(ends)
		ends = slices.Compact(ends)
		last := len(ends) - 1
		if last == 0 || ends[0] == none {
			return ends[0]
		}
		ends = append(ends[:last], s.parentsOf(ends[last])...)
	}
}

// bunchingSince is the most by which two delays differ from leaving a fork to reaching a later hop's server.
func (s *Solution) bunchingSince(fork, h int32) float64 {
	type span struct{ least, most float64 }
	left := map[int32]span{fork: {}}
	var reached span
	for next := fork + 1; next <= h; next++ {
		reached = span{least: math.Inf(1)}
		for _, parent := range s.parentsOf(next) {
			if before, onTheWay := left[parent]; onTheWay {
				propagation := s.net.Servers[s.net.Hops[parent].Server].Propagation
				reached.least = min(reached.least, before.least+propagation)
				reached.most = max(reached.most, before.most+propagation)
			}
		}
		if finite(reached.least) {
			left[next] = span{reached.least + s.net.LeastAt(next), reached.most + s.value(s.hops[next].span)}
		}
	}
	return reached.most - reached.least
}
