package lp

import (
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/piecewise"
)

// boundFeeds bounds the delay of each feed of a queue whose frames cut through. Those
// of one link keep their order, and those of another get ahead by no more than their own lead.
func (s *solver) boundFeeds(at *queue, service piecewise.Line, horizon, busy float64) {
	// mostFeeds keeps the work, which is their square, within that of the programs.
	const mostFeeds = 64
	port := &s.net.Ports[at.server]
	if port.CutThrough == nil || len(at.own) > mostFeeds {
		return
	}
	spread := max(s.value(at.latency)-port.LeastLatency(), 0)
	inOrder := make([]piecewise.Line, len(at.own))
	early := make([]piecewise.Line, len(at.own))
	for k, f := range at.own {
		inOrder[k] = s.arrivals(nil, at.own[k:k+1], horizon)
		early[k] = inOrder[k].Sooner(spread + s.net.LongestLead(f.parts[0].hops))
	}
	for k, f := range at.own {
		ahead := inOrder[k]
		if f.arc == none {
			ahead = early[k] // Each source counts as a link.
		}
		for other := range early {
			if other != k {
				ahead = ahead.Plus(early[other])
				s.system.Spend(int64(10 * len(ahead)))
			}
		}
		came, left := piecewise.Horizontal(ahead, service, busy)
		terms := fixpoint.AddIfAny(fixpoint.AddIfAny(nil, at.Blocking, 1), at.credit, 1)
		terms = s.blame(terms, at.own, came+at.spread, ahead.At(came))
		terms = s.blame(terms, at.higher, left+at.spread, s.stairs.higher.At(left+at.spread))
		terms = fixpoint.AddIfAny(s.scale(terms, max(left-came, 0)), at.latency, 1)
		for _, h := range f.parts[0].hops {
			s.lower(&s.hops[h].span, slices.Clone(terms))
		}
	}
}
