package mechanism

import (
	"math/big"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/schema"
)

// idleSlope is the credit-based shaper of 802.1Qav.
var idleSlope = Mechanism{
	Name:        "idle_slope",
	Fields:      []string{"Queue.IdleSlope"},
	Samples:     []string{`ports: {$port: {queues: {$queue: {idle_slope: 40Mbps}}}}`},
	keeps:       contract.Served | contract.Itemised | contract.OrdinaryNode | contract.OrdinaryLink | contract.HopByHop,
	keepsBeside: contract.Plain | contract.Eager,
	needs:       contract.OneInterrupted,
	atQueue:     func(stated *schema.Queue) bool { return stated.IdleSlope != nil },
	setQueue: func(p *port, q *queue) {
		slope := q.stated.IdleSlope.Value
		q.Credit = &contract.Credit{Slope: slope}
		if q.Largest != none {
			q.Credit.Least = p.net.Values[q.Largest] * (slope/p.server().Service[0].Rate - 1)
		}
		// A gate bounds the credit behind it itself, and knows no cap on what leaves.
		if q.Gate == nil {
			// An interrupted frame earns credit, which those behind it can spend as soon as it ends.
			q.Credit.CapsOutput = !q.stated.Preemptable
			q.serve("idle_slope", creditShaper{slope})
		}
	},
}

// reservesEnough says, of a queue whose flows need all that its idle slope
// reserves but for rounding, that they need no more. Its backlog is then bounded,
// though it may never be empty. In a cycle, bursts would grow with each round.
func (p *port) reservesEnough(q *queue) bool {
	inCycle := len(p.net.Components[p.server().Component]) > 1
	if q.Credit == nil || q.Background || !q.hasRoom || inCycle {
		return false
	}
	reserved := q.stated.IdleSlope.Exact()
	if q.Gate != nil {
		reserved.Mul(reserved, big.NewRat(int64(q.Gate.Windows.Open()), int64(q.Gate.Windows.Cycle)))
	}
	return q.Rate <= q.Capacity*(1+margin) && p.net.ExactRate(q.Hops).Cmp(reserved) <= 0
}

// A creditShaper's credit grows at the idle slope I while a frame waits or
// credit is negative, and falls at C − I while the queue sends. An interrupted
// frame waits, also during the bytes that its cut adds. After
// Mohammadpour, Stai and Le Boudec, "Improved credit bounds", 2019, extended to
// any order of queues:
//
//	c_min = −L·(1 − I/C)    c_max = sup (I·t − β(t))
type creditShaper struct{ slope float64 }

// share never gives more than the idle slope, however idle the link.
func (c creditShaper) share(_ *port, level []queue, left float64) float64 {
	level[0].Capacity = min(c.slope, left)
	level[0].hasRoom = c.slope < left*(1-margin)
	return min(c.slope, level[0].demand())
}

func (c creditShaper) write(w *writer, level []queue) {
	q := &level[0]
	own := w.Arrivals(q.Hops)
	left := w.leftover(q, q.Blocking)
	left.Slack = curve.Inexact // The queue's is what its slope leaves.
	credit := w.rowsOf(q).Credit.Node
	w.System.Define(credit, fixpoint.Of(left.Growth(w.System, c.slope)))

	// The service is I·t convolved with β: its pieces slower than I, and (I, c_max/I).
	unshaped := deficitOf(left)
	shaped := curve.Of(unshaped, credit, func(space *curve.Workspace) curve.Curve {
		return space.Min(unshaped.Curve(space).Above(-c.slope), curve.Line{Node: credit, Slope: -c.slope})
	})
	w.bound(q, own, curve.Queue{Slack: q.slack, Service: shaped})

	// When a lower frame starts, or the link idles, no higher queue has positive
	// credit. So lower queues do not pay for c_max.
	w.taken = append(w.taken, curve.Least(c.allowance(w, q), w.departures(q, own)))
}

// allowance is I·t − c_min.
func (c creditShaper) allowance(w *writer, q *queue) curve.Formula {
	return curve.Raised(curve.Lines{{Node: none, Slope: c.slope}}, q.Largest, 1-c.slope/w.port.LineRate)
}

func (c creditShaper) service(*port, *queue) contract.Service {
	return contract.Service{Kind: contract.Reserved, Rate: c.slope, Blocking: none}
}

// countFrames allows for frames that pile up while they wait for credit.
func (c creditShaper) countFrames(w *writer, q *queue, counts []curve.Formula) []curve.Formula {
	switch {
	case q.Background:
		return append(counts, curve.Scaled(c.allowance(w, q), 1/w.net.shortestOf(q)))
	case q.Saturated:
		return w.countArrivals(q, w.System.Unbounded(), counts)
	default:
		return w.countArrivals(q, w.spreadAndWait(q), counts)
	}
}
