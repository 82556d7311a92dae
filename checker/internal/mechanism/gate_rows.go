package mechanism

import (
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

func (g *gated) write(w *writer, level []queue) {
	q := &level[0]
	rows := w.rowsOf(q)
	if len(g.readings) == 0 {
		rows.Backlog = w.System.Unbounded()
		return
	}
	burst := w.burstOf(q)
	if !w.net.KeepsOrder(q.Queue) {
		burst = burst.PlusIfAny(w.spread, q.Rate)
	}
	var wait fixpoint.Node
	if q.Credit != nil {
		wait = g.waitForCredit(w, q, burst)
	} else {
		wait = g.waitForWindows(w, q, burst)
	}
	w.waits[q] = fixpoint.Of(wait)
	span := w.System.Sum(fixpoint.Of(wait).PlusIfAny(w.latency, 1))
	// No more waits than arrives during the delay.
	rows.Backlog = w.System.Sum(w.burstOf(q).Plus(span, q.Rate))
	for _, h := range q.Hops {
		w.Offer(h, span, rows.Backlog)
	}
}

// waitForWindows is the least wait of the burst under any reading.
func (g *gated) waitForWindows(w *writer, q *queue, burst fixpoint.Terms) fixpoint.Node {
	least := fixpoint.Node(none)
	for _, r := range g.readings {
		wait := gateWait{service: r.service, rate: q.Rate, speed: w.port.LineRate, cycle: g.Cycle}
		wait.burst = w.System.Sum(burst)
		wait.ahead = w.sumIfAny(w.aheadIn(r))
		least = w.System.Min(least, wait.row(w.System))
	}
	return least
}

// waitForCredit is the wait of the burst and the greatest credit together, sent
// at the idle slope whenever the gate is open.
func (g *gated) waitForCredit(w *writer, q *queue, burst fixpoint.Terms) fixpoint.Node {
	slope := q.Credit.Slope
	rate := w.port.LineRate
	least := fixpoint.Node(none)
	for _, r := range g.readings {
		seconds, lambda := r.service.Credit(g.Windows, slope/rate)
		bits := fixpoint.Add(nil, g.Cycle, seconds*rate/w.net.Values[g.Cycle]).PlusIfAny(w.sumIfAny(w.aheadIn(r)), lambda)
		least = w.System.Min(least, w.System.Sum(bits))
	}
	credit := w.rowsOf(q).Credit.Node
	w.System.Define(credit, fixpoint.Of(least))
	wait := gateWait{service: g.whole, rate: q.Rate, speed: slope, ahead: none, cycle: g.Cycle}
	wait.burst = w.System.Sum(burst.Plus(credit, 1))
	return wait.row(w.System)
}

// burstOf is a queue's b, as its frames are charged. No link's cap applies, as
// short frames outrun their charge.
func (w *writer) burstOf(q *queue) fixpoint.Terms {
	terms := make(fixpoint.Terms, 0, len(q.Hops)+1)
	for _, h := range q.Hops {
		flow := w.net.FlowOf(h)
		if flow.Charge() == flow.Shortest {
			terms = terms.Plus(w.Sources[h].LongTerm, 1)
		} else {
			terms = terms.Plus(flow.BurstParam(0), 1).PlusIfAny(w.sumIfAny(w.JitterBefore(h, nil)), flow.Rate())
		}
	}
	return terms
}

// aheadIn is b_H = Σ (b_h + r_h·(J + D_h)): higher queues pile up behind their own gates.
func (w *writer) aheadIn(r reading) (terms fixpoint.Terms) {
	for _, above := range r.counted {
		for _, term := range w.burstOf(above.queue) {
			terms = terms.Plus(term.Node, above.weight*term.Weight)
		}
		terms = terms.Plus(w.spreadAndWait(above.queue), above.weight*above.Rate)
	}
	if r.cuts > 0 {
		terms = terms.Plus(model.One, r.cuts)
	}
	return terms
}
