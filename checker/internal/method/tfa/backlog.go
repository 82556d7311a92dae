package tfa

import (
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// Backlog appends to terms a bound on the backlog of hops, which are at one
// server. It never claims to be the worst case itself.
func (s *Solution) Backlog(hops []int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	if len(hops) == 0 {
		return terms, false
	}
	x := s.system.Values()
	start := len(terms)
	j := s.net.Hops[hops[0]].Server
	if len(hops) == 1 || len(s.net.Ports[j].Queues) == 0 {
		terms = s.addHops(hops, terms)
	} else {
		terms = s.addQueues(j, hops, terms)
	}
	if s.backlogs[j] == none {
		return terms, false
	}
	if x[s.backlogs[j]] <= fixpoint.Dot(terms[start:], x) {
		terms = fixpoint.Add(terms[:start], s.backlogs[j], 1)
	}
	if len(hops) > 1 && len(hops) < len(s.net.Servers[j].Hops) {
		if lower, ok := s.servedLast(j, hops).BacklogAt(x, fixpoint.Dot(terms[start:], x), nil); ok {
			terms = append(terms[:start], lower...)
		}
	}
	return terms, false
}

// addHops appends the bound of each hop: one that it was offered, or what
// arrives during its span.
func (s *Solution) addHops(hops []int32, terms []fixpoint.Term) []fixpoint.Term {
	x := s.system.Values()
	for _, h := range hops {
		rows := &s.rows.Hops[h]
		timing := &s.net.Timings[h]
		least := s.system.Unbounded()
		more := 0.0
		if rows.Backlog != none {
			least = rows.Backlog
		}
		for p, piece := range s.rows.Sources[h].Pieces {
			// The burst after the hop has that, but for the least span.
			if after := rows.After + fixpoint.Node(p); !timing.Held && x[after]+piece.Slope*timing.LeastSpan < x[least]+more {
				least = after
				more = piece.Slope * timing.LeastSpan
			}
		}
		terms = fixpoint.Add(fixpoint.Add(terms, least, 1), model.One, more)
	}
	return terms
}

// addQueues is addHops, with no more from each queue than the whole of it holds.
func (s *Solution) addQueues(j int32, hops []int32, terms []fixpoint.Term) []fixpoint.Term {
	x := s.system.Values()
	queueOf := func(h int32) int32 { return s.net.Timings[h].Queue }
	hops = slices.Clone(hops)
	slices.SortStableFunc(hops, func(a, b int32) int { return int(queueOf(a) - queueOf(b)) })
	for run := range model.Runs(hops, queueOf) {
		start := len(terms)
		whole := s.Queue(j, int(queueOf(run[0]))).Backlog
		terms = s.addHops(run, terms)
		if whole != none && x[whole] < fixpoint.Dot(terms[start:], x) {
			terms = fixpoint.Add(terms[:start], whole, 1)
		}
	}
	return terms
}

// servedLast is the queue of hops when all others at server j go first.
func (s *Solution) servedLast(j int32, hops []int32) *curve.Queue {
	hops = slices.Sorted(slices.Values(hops))
	var own, ahead []int32
	for _, h := range s.net.Servers[j].Hops {
		if _, found := slices.BinarySearch(hops, h); found {
			own = append(own, h)
		} else {
			ahead = append(ahead, h)
		}
	}
	q := *s.servers[j]
	q.Arrivals = s.rows.Arrivals(own)
	q.Ahead = curve.Shifted(s.rows.Arrivals(ahead), s.leads[j])
	q.Held = s.net.LargestPacket(own)
	return &q
}
