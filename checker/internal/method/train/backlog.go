package train

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/piecewise"
)

// backlogs are those of one server.
type backlogs struct {
	// queues has that of each, and together that of the first few.
	queues   []fixpoint.Node
	together fixpoint.Node
	first    int32
}

func (s *solver) boundBacklogs(j int32) {
	queues := s.net.Ports[j].Queues
	at := &s.backlogs[j]
	at.queues = slices.Repeat([]fixpoint.Node{s.system.Unbounded()}, len(queues))
	for k := range queues {
		s.lowerBacklog(&at.queues[k], queues[k].Hops, s.queueBacklog(&queues[k]))
	}
	at.together = s.system.Unbounded()
	if at.first = s.neverIdle(j); at.first > 1 {
		var hops []int32
		for _, q := range queues[:at.first] {
			hops = append(hops, q.Hops...)
		}
		s.lowerBacklog(&at.together, hops, s.jointBacklog(j, hops, int(at.first)))
	}
}

func (s *solver) lowerBacklog(bound *fixpoint.Node, hops []int32, value float64) {
	solution := s.Solution
	s.lowerTo(bound, value, func() (terms fixpoint.Terms) {
		for _, h := range hops {
			terms = solution.brings(h, terms)
		}
		if !finite(solution.sum(terms)) {
			return solution.appendFlows(nil, hops, 0, value, none)
		}
		return terms
	})
}

// queueBacklog is all that can have reached a queue's node by some time, and leave later.
func (s *solver) queueBacklog(q *contract.Queue) float64 {
	stay := s.longestStay(q.Hops)
	if len(q.Hops) == 0 || !q.Has(contract.JoinsAtOnce) || !finite(stay) {
		return math.Inf(1)
	}
	most := s.sizesOf(q.Hops, bits).whole(s.arrivals(q.Hops, bits).Most(stay))
	for m := range lanes {
		if s.simplest(q.Hops, m) == m {
			most = min(most, s.leftLater(q, m, stay))
		}
	}
	return most
}

// neverIdle is how many of a server's queues, from the top, send before all others whenever one has a frame.
func (s *solver) neverIdle(j int32) (first int32) {
	queues := s.net.Ports[j].Queues
	for k := range queues {
		q := &queues[k]
		if q.Gate != nil || !s.follows(j, q) || !s.goesFirst(q, q) {
			break
		}
		if k+1 == len(queues) || !q.TakesTurnsWith(&queues[k+1]) {
			first = int32(k + 1)
		}
	}
	return first
}

// jointBacklog is that of the hops of the first few queues. One link brings their frames one
// at a time, whichever queue they are for. Frames count until their last bit has left.
func (s *solver) jointBacklog(j int32, hops []int32, first int) float64 {
	port := &s.net.Ports[j]
	express := slices.DeleteFunc(slices.Clone(hops), func(h int32) bool { return !s.isExpress(h) })
	interrupted := slices.DeleteFunc(slices.Clone(hops), s.isExpress)
	work := s.arrivals(hops, bits)
	if len(interrupted) > 0 {
		work = work.Plus(s.arrivals(express, count).Times(port.CutCost))
	}
	blocking := s.blockingOf(port, first-1)
	waiting := work.Sooner(s.net.Servers[j].Service[0].Latency).Plus(piecewise.Straight(blocking, -port.LineRate))
	if waiting == nil {
		return math.Inf(1)
	}
	_, most := waiting.FirstZero()
	return most + s.sizesOf(express, bits).most + s.sizesOf(interrupted, bits).most
}

// leftLater is the most work that has reached a queue's node by some time, and leaves after it.
func (s *solver) leftLater(q *contract.Queue, m measure, stay float64) float64 {
	h := q.Hops[0]
	w := s.newWalk(h, m)
	defer w.done()
	v := &visit{hop: h, service: s.serviceOf(h, m, nil), joins: s.latencyAt(h)}
	if v.service == nil {
		return math.Inf(1)
	}
	v.ahead = s.arrivals(q.Hops, m).Sooner(w.overtakingAt(v))
	if !w.serve(v, 0) {
		return math.Inf(1)
	}
	v.leaves = max(v.leaves, stay)
	return v.service.sizes.whole(w.left(v, v.ahead, v.service.sizes, stay).At(v.leaves))
}

// Backlog appends a bound on the backlog of hops at one server.
func (s *Solution) Backlog(hops []int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	if len(hops) == 0 {
		return terms, false
	}
	at := &s.backlogs[s.net.Hops[hops[0]].Server]
	start := len(terms)
	for _, part := range groups(hops, s.queueAt) {
		before := len(terms)
		for _, h := range part {
			terms = s.brings(h, terms)
		}
		k := s.queueAt(part[0])
		if k == none {
			continue
		}
		terms = s.atMost(terms, before, at.queues[k])
		if k < at.first {
			terms = s.atMost(terms, start, at.together)
		}
	}
	return terms, false
}

// atMost replaces the terms from some place on by a bound, if that is less.
func (s *Solution) atMost(terms fixpoint.Terms, from int, bound fixpoint.Node) fixpoint.Terms {
	if s.value(bound) < s.sum(terms[from:]) {
		return terms[:from].Plus(bound, 1)
	}
	return terms
}

// queueAt is the place of a hop's queue, or none.
func (s *Solution) queueAt(h int32) int32 { return s.net.Timings[h].Queue }

// brings appends what can reach a hop within its delay.
func (s *Solution) brings(h int32, terms fixpoint.Terms) fixpoint.Terms {
	at := &s.hops[h]
	flow := s.net.FlowOf(h)
	span := s.value(at.span)
	late := max(s.sum(s.reach(h))-s.net.LeastToReach(h), 0)
	if !finite(late + span) {
		return terms.Plus(s.system.Unbounded(), 1)
	}
	declared := flow.Arrival[flow.LongTerm]
	atOnce := declared.Burst + declared.Rate*late
	most := atOnce + declared.Rate*span
	if flow.Frames > 0 && flow.Packet > 0 {
		atOnce = flow.Packet * flow.Released(flow.Jitter+late)
		most = flow.Packet * flow.Released(flow.Jitter+late+span)
	}
	// What comes at once is the burst's, and the rest is put down to the time that frames stay.
	terms = s.appendBurst(terms, flow, atOnce)
	if most > atOnce {
		terms = terms.Plus(at.span, (most-atOnce)/span)
	}
	return terms
}
