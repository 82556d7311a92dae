package tfa

import (
	"math"
	"sync"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
)

// A source is the arrival curve of a flow, or of several that have one piece.
type source struct {
	pieces   []curve.Line
	longTerm fixpoint.Node
}

// An inflow is the sum of sources that come over one link.
type inflow struct {
	sources []source
	// link is the link's rate times t, plus a packet. It only holds if there is an arc.
	link curve.Line
	arc  int32
}

// traffic is the sum of its inflows.
type traffic []inflow

// A queue is traffic that is served whenever nothing else goes first.
type queue struct {
	own, ahead traffic
	// service is the server's curve, negated.
	service []curve.Line
	// blocking is a packet of lower priority that may be in the way. held is
	// one of own, which stays in the buffer until its last bit has left.
	blocking, held fixpoint.Node
	// slack is the long-term rate that own and ahead leave. It is not negative.
	slack float64
}

// A measure is a fixpoint.Concave: one distance between a queue's curves. The
// vertical one bounds the backlog and the horizontal one the delay (Le Boudec
// and Thiran, Theorems 1.4.1 and 1.4.2).
type measure struct {
	*queue
	kind measureKind
	// rate is that of the token bucket whose growth is measured.
	rate float64
}

type measureKind uint8

const (
	delay measureKind = iota
	backlog
	growth
)

var workspaces = sync.Pool{New: func() any { return new(curve.Workspace) }}

func (m measure) Value(x []float64) float64 {
	w := workspaces.Get().(*curve.Workspace)
	defer workspaces.Put(w)
	return m.distance(w, x).Value
}

func (m measure) Tangent(x []float64, terms []fixpoint.Term) []fixpoint.Term {
	w := workspaces.Get().(*curve.Workspace)
	defer workspaces.Put(w)
	return w.Tangent(m.distance(w, x), terms)
}

func (m measure) distance(w *curve.Workspace, x []float64) curve.Distance {
	w.Reset(x)
	own, ahead := m.own.curve(w, x), m.ahead.curve(w, x)
	if len(own) == 0 || len(ahead) == 0 {
		return curve.Distance{Value: math.Inf(1)}
	}
	lost := w.Of(curve.Line{Node: m.blocking})
	if m.kind != delay {
		lost = w.Sum(lost, w.Of(curve.Line{Node: m.held}))
	}
	deficit := w.Sum(ahead, w.Sum(lost, w.Of(m.service...)))
	deficit = w.Min(deficit.WithFinalSlope(-(m.slack + own.FinalSlope())), curve.Zero)
	switch m.kind {
	case delay:
		return curve.Horizontal(own, deficit)
	case backlog:
		return curve.Vertical(own, deficit)
	default:
		return curve.Growth(m.rate, deficit)
	}
}

func (t traffic) curve(w *curve.Workspace, x []float64) curve.Curve {
	switch len(t) {
	case 0:
		return w.Of(curve.Zero)
	case 1:
		c := sumOf(t[0].sources, w, x)
		if len(c) == 0 || t[0].arc == none {
			return c
		}
		return w.Min(c, t[0].link)
	default:
		return w.Sum(t[:len(t)/2].curve(w, x), t[len(t)/2:].curve(w, x))
	}
}

// sumOf is infinite if any long-term piece is, for the slack presumes them all.
func sumOf(sources []source, w *curve.Workspace, x []float64) curve.Curve {
	if half := len(sources) / 2; half > 0 {
		return w.Sum(sumOf(sources[:half], w, x), sumOf(sources[half:], w, x))
	}
	if math.IsInf(x[sources[0].longTerm], 1) {
		return nil
	}
	return w.Of(sources[0].pieces...)
}

// inputs appends the nodes of other rows that the queue depends on.
func (q *queue) inputs(terms []fixpoint.Term) []fixpoint.Term {
	add := func(lines []curve.Line) {
		for _, line := range lines {
			terms = fixpoint.Add(terms, line.Node, 1)
		}
	}
	for _, t := range [...]traffic{q.own, q.ahead} {
		for _, in := range t {
			for _, s := range in.sources {
				add(s.pieces)
			}
		}
	}
	add(q.service)
	return terms
}
