package train

import (
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// A leg is what held a frame up at one hop. That at the start of a trail has only what was known before.
type leg struct {
	before *leg
	known  fixpoint.Node

	hop     int32
	service *service
	// wait runs from joining the queue at the latest to starting at the latest, in the busy periods of cell.
	wait float64
	cell cell
}

// causesOf shares out the delay along a trail, with the links after its hops or without.
func (s *Solution) causesOf(last *leg, links bool) (terms fixpoint.Terms) {
	for at := last; at != nil; at = at.before {
		if at.service == nil {
			terms = terms.PlusIfAny(at.known, 1)
			continue
		}
		server := &s.net.Servers[s.net.Hops[at.hop].Server]
		if links {
			terms = terms.Plus(server.PropagationParam(), 1)
		}
		if !s.net.Timings[at.hop].Held {
			terms = terms.Plus(server.LatencyParam(0), 1)
		}
		terms = terms.Plus(s.net.FlowOf(at.hop).PacketParam(), 1/at.service.rate)
		terms = append(terms, s.causesOfWait(at)...)
	}
	return terms
}

// plainCauses shares out the delay of a hop, where nothing is known of how it comes about.
func (s *Solution) plainCauses(h int32, delay float64) fixpoint.Terms {
	server := &s.net.Servers[s.net.Hops[h].Server]
	rate := server.Service[server.LongTerm].Rate
	terms := fixpoint.Of(server.LatencyParam(server.LongTerm)).Plus(s.net.FlowOf(h).PacketParam(), 1/rate)
	rest := max(delay-s.sum(terms), 0)
	if q := s.net.QueueOf(h); q != nil && q.Gate != nil {
		return terms.Plus(q.Gate.Cycle, rest/s.value(q.Gate.Cycle))
	}
	return s.appendFlows(terms, server.Hops, 0, rest, none)
}

// causesOfWait gives other frames no more than the time that they take, or that
// their credit takes to earn. At a gate that closes, the rest is the gate's.
func (s *Solution) causesOfWait(at *leg) (terms fixpoint.Terms) {
	v := at.service
	if at.wait <= 0 {
		return nil
	}
	speed := min(v.speed, v.rate)
	// Some of the work has left by the time that the frame joins.
	waiting := max(at.cell.work/speed-at.cell.age, 0)
	terms = s.appendFlows(terms, v.hops, at.cell.age, waiting, at.hop)
	r := request{at.cell.work, s.net.FlowOf(at.hop).Packet}
	if v.shaper != nil {
		r.ahead = 0
	}
	if got := v.workOut(r); finite(got.time) {
		for k := range v.rivals {
			one := &v.rivals[k]
			sent := v.sentByOne(one, got.while, r)
			if one.sibling && one.queue.Turn.Param != none && sent < one.bits.Most(one.window(got.while)) {
				turns := v.turns.needed(r, got.while)
				terms = terms.Plus(one.queue.Turn.Param, turns/v.rate)
				sent -= turns * one.queue.Turn.Bits
			}
			terms = s.appendRival(terms, at, one, one.window(got.while), sent/v.rate)
		}
	}
	terms = s.appendBlocking(terms, at)
	rest := at.wait - s.sum(terms)
	if q := v.queue; rest > 0 && v.devices != nil {
		return terms.Plus(q.Gate.Cycle, rest/s.value(q.Gate.Cycle))
	}
	if len(terms) == 0 {
		return s.appendFlows(nil, v.hops, 0, at.wait, none)
	}
	return scaled(terms, s.system, at.wait)
}

func (s *Solution) appendRival(terms fixpoint.Terms, at *leg, one *rival, window, time float64) fixpoint.Terms {
	if one.queue == nil || !one.queue.Background {
		return s.appendFlows(terms, one.hops, window, time, none)
	}
	background := s.net.Ports[s.net.Hops[at.hop].Server].Blocking
	if s.value(background) == 0 {
		return terms
	}
	return terms.Plus(background, time/s.value(background))
}

// appendBlocking names the longest of the lower frames that can be in the way.
func (s *Solution) appendBlocking(terms fixpoint.Terms, at *leg) fixpoint.Terms {
	v := at.service
	q := v.queue
	if q.Gate == nil {
		terms = terms.PlusIfAny(q.Blocking, 1/v.rate)
		return terms.PlusIfAny(q.Fragment.Node, q.Fragment.Weight/v.rate)
	}
	longest := int32(none)
	for _, lower := range s.net.Ports[s.net.Hops[at.hop].Server].Queues[s.net.Timings[at.hop].Queue+1:] {
		if lower.Gate.Windows.Overlaps(q.Gate.Windows) {
			longest = s.net.Larger(longest, lower.Largest)
		}
	}
	if s.value(longest) == 0 {
		return terms
	}
	return terms.Plus(longest, min(v.blocking/s.value(longest), 1)/v.rate)
}

// appendFlows shares out a value among the flows of some hops, by what each can
// bring within a time. One frame of the hop own, which may be none, is left out.
func (s *Solution) appendFlows(terms fixpoint.Terms, hops []int32, time, value float64, own int32) fixpoint.Terms {
	var shares fixpoint.Terms
	for _, h := range hops {
		flow := s.net.FlowOf(h)
		burst, rate := s.bucketOf(h, bits)
		brought := min(s.stairAt(h, bits, time), burst+rate*time)
		if !finite(brought) {
			brought = flow.Arrival[flow.LongTerm].Burst
		}
		if h == own {
			brought -= flow.Charge()
		}
		shares = s.appendBurst(shares, flow, brought)
	}
	if !(value > 0 && s.sum(shares) > 0) {
		return terms
	}
	return append(terms, scaled(shares, s.system, value)...)
}

// appendBurst appends some of a flow's bits as a multiple of its burst.
func (s *Solution) appendBurst(terms fixpoint.Terms, flow *model.Flow, bits float64) fixpoint.Terms {
	burst := flow.BurstParam(flow.LongTerm)
	switch {
	case bits <= 0:
		return terms
	case s.value(burst) == 0:
		return terms.Plus(model.One, bits)
	default:
		return terms.Plus(burst, bits/s.value(burst))
	}
}

// scaled makes a sum come to a value. If it cannot, the value is nobody's share.
func scaled(terms fixpoint.Terms, system *fixpoint.System, value float64) fixpoint.Terms {
	total := fixpoint.Dot(terms, system.Values())
	if !(value > 0 && total > 0 && finite(total)) {
		return fixpoint.Add(nil, model.One, value)
	}
	for k := range terms {
		terms[k].Weight *= value / total
	}
	return terms
}
