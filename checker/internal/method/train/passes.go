package train

import (
	"context"
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/piecewise"
)

// tighten goes over one component. Outside cycles, one pass is all that can be had.
func (s *solver) tighten(ctx context.Context, servers []int32) {
	const mostPasses, littleGain = 4, 0.02
	for range mostPasses {
		s.gain = 0
		for _, j := range servers {
			if ctx.Err() != nil {
				return
			}
			s.goOver(j)
		}
		if len(servers) == 1 || s.gain < littleGain {
			break
		}
	}
	for _, j := range servers {
		for _, h := range s.net.Servers[j].Hops {
			if ctx.Err() == nil && slices.Contains(s.net.FlowOf(h).Last, h) {
				s.walkAgain(h)
			}
			s.listCaps(h)
		}
		s.boundBacklogs(j)
	}
}

// goOver bounds the hops of one server, with its queues from the top.
func (s *solver) goOver(j int32) {
	hops := s.net.Servers[j].Hops
	queues := s.net.Ports[j].Queues
	credits := s.ports[j].credits
	if credits == nil {
		credits = slices.Repeat([]float64{math.Inf(1)}, len(queues))
	}
	s.ports[j] = port{arrivals: map[setKey]piecewise.Line{}, services: map[setKey]*service{}, credits: credits}
	for _, h := range hops {
		s.enter(h)
	}
	for k := range queues {
		for m := range lanes {
			if s.simplest(queues[k].Hops, m) == m {
				s.boundStays(queues[k].Hops, m)
			}
		}
	}
	for _, h := range hops {
		s.addUp(h)
		s.boundTotal(h)
	}
}

// boundStays bounds the time that the frames of a queue spend at its port. Flows with the same sizes share a bound.
func (s *solver) boundStays(hops []int32, m measure) {
	type frames struct{ shortest, charge, packet float64 }
	visits := map[frames]*visit{}
	solution := s.Solution
	for _, h := range hops {
		w := s.newWalk(h, m)
		kind := frames{w.flow.Shortest, w.flow.Charge(), w.flow.Packet}
		v, known := visits[kind]
		if !known {
			v = w.alone(h)
			visits[kind] = v
			w.done()
		}
		if v == nil {
			continue
		}
		at := &s.hops[h]
		trail := *v.trail
		trail.hop = h
		s.lowerTo(&at.stay, v.leaves, func() fixpoint.Terms { return solution.causesOf(&trail, false) })
		if !s.net.Timings[h].Held {
			at.span = at.stay
			continue
		}
		s.lower(&at.span, fixpoint.Of(at.stay).Plus(model.One, at.held+s.net.Ports[s.net.Hops[h].Server].MinLatency))
	}
}

// boundTotal follows a frame at any phase, from the visit to the hop before.
func (s *solver) boundTotal(h int32) {
	parent := s.net.Hops[h].Parent
	for m := range lanes {
		var before *visit
		if parent != none {
			before = s.visits[m][parent]
		}
		q := s.net.QueueOf(h)
		if m != bits && q != nil && s.simplest(q.Hops, m) == bits && (parent == none || before == s.visits[bits][parent]) {
			s.visits[m][h] = s.visits[bits][h]
			continue
		}
		w := s.newWalk(h, m)
		v := w.follow(before, h)
		s.visits[m][h] = v
		s.keep(v, w.delayOf(v, 0))
		w.done()
	}
}
