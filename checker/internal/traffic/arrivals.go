package traffic

import (
	"math"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
)

// Arrivals is the sum of what comes over each link. It is a curve.Formula, and
// is infinite if any flow's long-term piece is, for slacks presume them all.
type Arrivals []inflow

// An inflow is what comes over one link, or from sources that nothing limits.
type inflow struct {
	sources []Source
	shaped  []shapedPart
	// Unless arc is none, the link carries at most rate. A packet that was under
	// way when an interval began arrives within it, whole, and so may one
	// that it had interrupted. whole and interrupted are the largest of each kind.
	arc                int32
	rate               float64
	whole, interrupted fixpoint.Node
}

// A shapedPart is what has left one queue whose credit caps it.
type shapedPart struct {
	shaper  *curve.Line
	packet  fixpoint.Node
	sources []Source
}

// Formula is nil for no traffic.
func (a Arrivals) Formula() curve.Formula {
	if len(a) == 0 {
		return nil
	}
	return a
}

// Curve implements curve.Formula.
func (a Arrivals) Curve(w *curve.Workspace) curve.Curve {
	if half := len(a) / 2; half > 0 {
		return w.Sum(a[:half].Curve(w), a[half:].Curve(w))
	}
	in := &a[0]
	c := sumOf(in.sources, w)
	for _, part := range in.shaped {
		shaped := sumOf(part.sources, w)
		if len(shaped) > 0 {
			shaped = w.Lesser(shaped, w.Raise(w.Of(*part.shaper), part.packet, 1))
		}
		c = w.Sum(c, shaped)
	}
	link := (curve.Line{Node: in.whole, Slope: in.rate})
	switch {
	case len(c) == 0 || in.arc == none:
		return c
	case in.interrupted == none:
		return w.Min(c, link)
	default:
		return w.Lesser(c, w.Raise(w.Of(link), in.interrupted, 1))
	}
}

func sumOf(sources []Source, w *curve.Workspace) curve.Curve {
	half := len(sources) / 2
	switch {
	case len(sources) == 0:
		return w.Of(curve.Zero)
	case half > 0:
		return w.Sum(sumOf(sources[:half], w), sumOf(sources[half:], w))
	case math.IsInf(w.At(sources[0].LongTerm), 1):
		return nil
	default:
		return w.Of(sources[0].Pieces...)
	}
}

// Inputs implements curve.Formula.
func (a Arrivals) Inputs(terms []fixpoint.Term) []fixpoint.Term {
	add := func(sources []Source) {
		for _, source := range sources {
			terms = source.Pieces.Inputs(terms)
		}
	}
	for k := range a {
		add(a[k].sources)
		for _, part := range a[k].shaped {
			add(part.sources)
			terms = fixpoint.Add(terms, part.shaper.Node, 1)
		}
	}
	return terms
}
