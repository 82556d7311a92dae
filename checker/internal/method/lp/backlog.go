package lp

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// Backlog appends a bound on the backlog of hops at one server: for each queue,
// the lesser of its own and of what those hops bring within their delay.
func (s *Solution) Backlog(hops []int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	queueOf := func(h int32) int32 { return s.net.Timings[h].Queue }
	if len(hops) > 1 {
		hops = slices.Clone(hops)
		slices.SortStableFunc(hops, func(a, b int32) int { return int(queueOf(a) - queueOf(b)) })
	}
	for run := range model.Runs(hops, queueOf) {
		start := len(terms)
		for _, h := range run {
			terms = s.brings(h, terms)
		}
		if at := s.hops[run[0]].queue; at != nil && s.value(at.backlog) < fixpoint.Dot(terms[start:], s.system.Values()) {
			terms = fixpoint.Add(terms[:start], at.backlog, 1)
		}
	}
	return terms, false
}

// brings appends what comes of a hop within its delay.
func (s *Solution) brings(h int32, terms []fixpoint.Term) []fixpoint.Term {
	at := &s.hops[h]
	flow := s.net.FlowOf(h)
	bucket := s.value(at.burst) + flow.Rate()*s.value(at.span)
	if s.net.Timings[h].Held || math.IsNaN(bucket) {
		bucket = math.Inf(1) // The burst is that after the entrance.
	}
	if bits := released(flow, s.jitter(h)+s.value(at.span)); bits < bucket {
		// What comes at once is the burst's, and the rest is put down to the time that frames stay.
		atOnce := released(flow, s.jitter(h))
		terms = s.blameBurst(terms, flow, atOnce)
		if bits > atOnce {
			terms = fixpoint.Add(terms, at.span, (bits-atOnce)/s.value(at.span))
		}
		return terms
	}
	if math.IsInf(bucket, 1) {
		return fixpoint.Add(terms, s.system.Unbounded(), 1)
	}
	return fixpoint.Add(fixpoint.Add(terms, at.burst, 1), at.span, flow.Rate())
}

// released is the most that a flow releases in a time, or +Inf unless it is periodic.
func released(flow *model.Flow, time float64) float64 {
	if flow.Frames == 0 || flow.Packet == 0 {
		return math.Inf(1)
	}
	return flow.Packet * flow.Released(time)
}

// blameBurst appends some of a periodic flow's bits as a multiple of its burst.
func (s *Solution) blameBurst(terms []fixpoint.Term, flow *model.Flow, bits float64) []fixpoint.Term {
	return fixpoint.Add(terms, flow.BurstParam(0), bits/flow.Arrival[0].Burst)
}
