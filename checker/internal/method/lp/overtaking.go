package lp

import (
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/piecewise"
)

// boundFeeds bounds the delay of each feed of a queue whose frames cut through. Those
// of one link keep their order, and those of another get ahead by no more than their own lead.
func (s *solver) boundFeeds(at *queue, service piecewise.Line, horizon, busy float64) {
	port := &s.net.Ports[at.server]
	if port.CutThrough == nil {
		return
	}
	service = slices.Clone(service) // Its memory is used again.
	spread := max(s.value(at.latency)-port.LeastLatency(), 0)
	inOrder := make([]piecewise.Line, len(at.own))
	early := make([]piecewise.Line, len(at.own))
	for k, f := range at.own {
		inOrder[k] = s.arrivals(nil, at.own[k:k+1], horizon)
		early[k] = inOrder[k].Sooner(spread + s.net.LongestLead(f.parts[0].hops))
	}
	// later[k] adds up the feeds from k on, and sooner those before the present one.
	later := make([]piecewise.Line, len(early)+1)
	later[len(early)] = piecewise.Straight(0, 0)
	for k := range slices.Backward(early) {
		later[k] = later[k+1].Plus(early[k])
	}
	sooner := piecewise.Straight(0, 0)
	for k, f := range at.own {
		ahead := inOrder[k]
		if f.arc == none {
			ahead = early[k] // Each source counts as a link.
		}
		ahead = ahead.Plus(sooner).Plus(later[k+1])
		sooner = sooner.Plus(early[k])
		s.system.Spend(int64(40 * len(ahead)))
		came, left := piecewise.Horizontal(ahead, service, busy)
		wait := max(left-came, 0)
		gains := func(h int32) bool { return s.value(at.latency)+wait < s.value(s.hops[h].span) }
		if !slices.ContainsFunc(f.parts[0].hops, gains) {
			continue
		}
		terms := fixpoint.AddIfAny(fixpoint.AddIfAny(s.terms[:0], at.Blocking, 1), at.credit, 1)
		terms = s.blame(terms, at.own, came+at.spread, ahead.At(came))
		terms = s.blame(terms, at.higher, left+at.spread, s.stairs.higher.At(left+at.spread))
		delay := s.system.Unbounded()
		s.lower(&delay, fixpoint.AddIfAny(s.scale(terms, wait), at.latency, 1))
		for _, h := range f.parts[0].hops {
			s.lower(&s.hops[h].span, fixpoint.Add(s.terms[:0], delay, 1))
		}
	}
}
