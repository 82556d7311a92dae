package curve

import (
	"math"
	"sync"

	"nclint/checker/internal/fixpoint"
)

// A Queue is traffic that is served whenever nothing else goes first. Its
// distances are rows of a System: the vertical one bounds the backlog and the
// horizontal one the delay (Le Boudec and Thiran, Theorems 1.4.1 and 1.4.2).
type Queue struct {
	// Arrivals and Ahead may be nil for no traffic.
	Arrivals, Ahead Formula
	// Service is negated. What the queue gets is the service less Ahead.
	Service Formula
	// Held is a packet of Arrivals, which stays in the buffer until its last
	// bit has left. It may be negative for none.
	Held fixpoint.Node
	// Slack is the long-term rate that Arrivals and Ahead leave, where that is
	// known better than their slopes tell it, and otherwise Inexact.
	Slack float64
}

// Inexact is the Slack of a Queue whose slopes can be trusted.
var Inexact = math.NaN()

// Delay gives a node for the longest wait.
func (q *Queue) Delay(s *fixpoint.System) fixpoint.Node { return measure{Queue: q, kind: delay}.row(s) }

// Backlog gives a node for the most that waits.
func (q *Queue) Backlog(s *fixpoint.System) fixpoint.Node {
	return measure{Queue: q, kind: backlog}.row(s)
}

// Growth gives a node for what the service adds to the burst of a token bucket of that rate.
func (q *Queue) Growth(s *fixpoint.System, rate float64) fixpoint.Node {
	return measure{q, growth, rate}.row(s)
}

// BacklogAt is Backlog for a System that is solved, and takes no more rows.
// It appends the bound to terms if that is below limit.
func (q *Queue) BacklogAt(x []float64, limit float64, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	if m := (measure{Queue: q, kind: backlog}); !(q.Slack < 0) && m.Value(x) < limit {
		return m.Tangent(x, terms), true
	}
	return terms, false
}

// Inputs appends the nodes that the queue depends on.
func (q *Queue) Inputs(terms []fixpoint.Term) []fixpoint.Term {
	for _, f := range [...]Formula{q.Arrivals, q.Ahead, q.Service} {
		if f != nil {
			terms = f.Inputs(terms)
		}
	}
	return terms
}

// A measure is a fixpoint.Function: one distance between a queue's curves.
type measure struct {
	*Queue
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

var workspaces = sync.Pool{New: func() any { return new(Workspace) }}

func (m measure) row(s *fixpoint.System) fixpoint.Node {
	if m.Slack < 0 {
		return s.Unbounded()
	}
	w := workspaces.Get().(*Workspace)
	defer workspaces.Put(w)
	w.inputs = m.Inputs(w.inputs[:0])
	return s.Function(m, w.inputs)
}

func (m measure) Value(x []float64) float64 {
	w := workspaces.Get().(*Workspace)
	defer workspaces.Put(w)
	return max(m.distance(w, x).Value, 0)
}

func (m measure) Tangent(x []float64, terms []fixpoint.Term) []fixpoint.Term {
	w := workspaces.Get().(*Workspace)
	defer workspaces.Put(w)
	if d := m.distance(w, x); d.Value >= 0 {
		return w.Tangent(d, terms)
	}
	return terms
}

func (m measure) distance(w *Workspace, x []float64) Distance {
	w.Reset(x)
	var own Curve
	if m.Arrivals == nil {
		own = w.Of(Zero)
	} else {
		own = m.Arrivals.Curve(w)
	}
	if len(own) == 0 {
		return Distance{Value: math.Inf(1)}
	}
	deficit := m.Service.Curve(w)
	if m.kind != delay {
		deficit = w.Raise(deficit, m.Held, 1)
	}
	if m.Ahead != nil {
		deficit = w.Sum(m.Ahead.Curve(w), deficit)
	}
	if len(deficit) == 0 {
		return Distance{Value: math.Inf(1)}
	}
	if !math.IsNaN(m.Slack) {
		deficit = deficit.withFinalSlope(-(m.Slack + own.FinalSlope()))
	}
	deficit = w.Min(deficit, Zero)
	switch m.kind {
	case delay:
		return Horizontal(own, deficit)
	case backlog:
		return Vertical(own, deficit)
	default:
		return Growth(m.rate, deficit)
	}
}
