package port

import (
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
)

// A creditShaper is the credit-based shaper of 802.1Qav. Credit grows at the
// idle slope I while a frame waits or credit is negative, and falls at C − I
// while the queue sends. After Mohammadpour, Stai and Le Boudec, "Improved
// credit bounds", 2019, extended to any order of queues:
//
//	c_min = −L·(1 − I/C)      c_max = sup (I·t − β(t))
//
// The next port caps the queue's flows by I·t + c_max + L; see Rows.inletOf.
type creditShaper struct{ slope float64 }

// share never gives more than the idle slope, however idle the link.
func (c creditShaper) share(_ *Network, level []Queue, left float64) float64 {
	level[0].Capacity = min(c.slope, left)
	return min(c.slope, level[0].demand())
}

func (c creditShaper) write(w *writer, level []Queue) {
	q := &level[0]
	own, left, credit := w.Arrivals(q.Hops), w.leftover(q, q.blocking), w.rowsOf(q).Credit.Node
	w.System.Define(credit, fixpoint.Add(nil, left.Growth(w.System, c.slope), 1))

	// The service is I·t convolved with β: its pieces slower than I, and (I, c_max/I).
	unshaped := deficitOf(left)
	w.bound(q, own, curve.Queue{Slack: curve.Inexact, Service: curve.Of(unshaped, credit, func(space *curve.Workspace) curve.Curve {
		return space.Min(unshaped.Curve(space).Above(-c.slope), curve.Line{Node: credit, Slope: -c.slope})
	})})

	// When a lower frame starts, or the link idles, no higher queue has positive
	// credit. So lower queues do not pay for c_max.
	w.taken = append(w.taken, curve.Least(c.allowance(w, q), w.departures(q, own)))
}

// allowance is I·t − c_min.
func (c creditShaper) allowance(w *writer, q *Queue) curve.Formula {
	return curve.Raised(curve.Lines{{Node: none, Slope: c.slope}}, q.largest, 1-c.slope/w.port.lineRate)
}

// LeastCredit is c_min, for a queue of server j that has an idle slope.
func (n *Network) LeastCredit(j int32, q *Queue) float64 {
	if q.largest == none {
		return 0
	}
	return n.Values[q.largest] * (q.stated.IdleSlope.Value/n.Ports[j].lineRate - 1)
}
