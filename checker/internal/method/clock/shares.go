package clock

import (
	"slices"

	"nclint/checker/internal/fixpoint"
)

// sharesOf splits the delay of a path's worst parcel. The wait at a gated port is
// put down to its gates, and that at another to the traffic that can go first.
func (s *Run) sharesOf(last int32) []fixpoint.Term {
	_, k := s.worst(last)
	end := s.passages[last]
	terms := s.blame(nil, end.flow.BurstParam(end.flow.LongTerm), (end.last.at(k) - end.first.at(k)).Seconds())
	for h := last; h != none; h = s.net.Hops[h].Parent {
		p := s.passages[h]
		c := p.class
		server := &s.net.Servers[p.class.server]
		terms = s.blame(terms, s.net.Clock.Param, s.precision.Seconds())
		terms = s.blame(terms, server.PropagationParam(), server.Propagation)
		terms = s.blame(terms, server.LatencyParam(server.LongTerm), c.latency.Seconds())
		terms = s.blame(terms, p.flow.PacketParam(), min(p.frame, p.gone.at(k)-p.late.at(k)).Seconds())
		wait := max(p.gone.at(k)-p.late.at(k)-p.frame, 0).Seconds()
		if c.queue != nil && c.queue.Gate != nil {
			terms = s.blame(terms, c.queue.Gate.Cycle, wait)
			continue
		}
		ahead := s.ahead(c)
		total := 0.0
		for _, param := range ahead {
			total += s.net.Values[param]
		}
		for _, param := range ahead {
			if total > 0 {
				terms = fixpoint.Add(terms, param, wait/total)
			}
		}
	}
	return terms
}

// ahead lists the Params of the bursts of a class and the higher ones, and of the longest lower frame.
func (s *Run) ahead(c *class) (params []int32) {
	for _, other := range append(slices.Clip(c.higher), c) {
		for _, p := range other.members {
			params = append(params, p.flow.BurstParam(p.flow.LongTerm))
		}
	}
	blocking := s.portOf(c).Blocking
	for _, lower := range c.lower {
		blocking = s.net.Larger(blocking, s.net.LargestPacket(lower.hops))
	}
	if blocking != none {
		params = append(params, blocking)
	}
	return params
}
