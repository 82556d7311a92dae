package clock

import (
	"cmp"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
)

// backlog is Solution.Backlog, for hops that are not lost.
func (s *Run) backlog(hops []int32, terms []fixpoint.Term) []fixpoint.Term {
	type event struct {
		time        gate.Time
		hop, change int
	}
	var events []event
	counts := make([]int, len(hops))
	total := 0.0
	held := func(p *passage, t gate.Time) int { return p.early.from(t+1+p.leastLatency()) - p.gone.from(t) }
	for n, h := range hops {
		p := s.passages[h]
		counts[n] = held(p, -1)
		total += p.bits(counts[n])
		for k := range p.gone.times {
			_, comes := (p.early.times[k] - p.leastLatency()).Split(p.class.hyperperiod)
			_, goes := (p.gone.times[k] + 1).Split(p.class.hyperperiod)
			events = append(events, event{comes, n, 1}, event{goes, n, -1})
		}
	}
	slices.SortFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.time, b.time), a.change-b.change) })
	most := total
	peak := gate.Time(-1)
	for _, e := range events {
		p := s.passages[hops[e.hop]]
		total += p.bits(counts[e.hop]+e.change) - p.bits(counts[e.hop])
		counts[e.hop] += e.change
		if total > most {
			most = total
			peak = e.time
		}
	}
	for _, h := range hops {
		p := s.passages[h]
		terms = s.blame(terms, p.flow.BurstParam(p.flow.LongTerm), p.bits(held(p, peak)))
	}
	return terms
}

// blame appends an amount as a multiple of a Param or, if that cannot carry it, as nobody's share.
func (s *Run) blame(terms []fixpoint.Term, param int32, amount float64) []fixpoint.Term {
	if param == none || s.net.Values[param] == 0 {
		param = model.One
	}
	return fixpoint.Add(terms, param, amount/s.net.Values[param])
}
