// Package curve is the algebra of concave piecewise linear curves on t ≥ 0.
//
// A curve is a minimum of lines, and each line remembers the nodes whose sum
// is its intercept. A distance between curves thus comes with its tangent: the
// weights with which it depends on those nodes.
package curve

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
)

// A Line is x[Node] + Slope·t. A negative Node stands for 0.
type Line struct {
	Node  fixpoint.Node
	Slope float64
}

// Zero is the line that is 0 everywhere.
var Zero = Line{Node: -1}

// A Curve is the minimum of its pieces, whose slopes fall and intercepts rise.
// Without pieces it is infinite.
type Curve []piece

type piece struct {
	intercept, slope float64
	origin           origin
}

// An origin is a node plus one or, if negative, the complement of an index
// into Workspace.pairs. The zero origin is nothing.
type origin int32

// A Workspace holds curves until it is Reset.
type Workspace struct {
	x      []float64
	pieces []piece
	pairs  []pair
	inputs []fixpoint.Term
}

// A pair is one origin plus a multiple of another.
type pair struct {
	first, second origin
	weight        float64
}

func (w *Workspace) combine(first, second origin, weight float64) origin {
	if second == 0 {
		return first
	}
	w.pairs = append(w.pairs, pair{first, second, weight})
	return ^origin(len(w.pairs) - 1)
}

// At is the value of a node.
func (w *Workspace) At(node fixpoint.Node) float64 { return w.x[node] }

// Reset discards all curves, and sets the values of the nodes.
func (w *Workspace) Reset(x []float64) {
	w.x = x
	w.pieces = w.pieces[:0]
	w.pairs = w.pairs[:0]
}

// Of is the minimum of lines.
func (w *Workspace) Of(lines ...Line) Curve {
	return w.Min(nil, lines...)
}

// Min is the minimum of a curve and some lines.
func (w *Workspace) Min(c Curve, lines ...Line) Curve {
	start := len(w.pieces)
	w.pieces = append(w.pieces, c...)
	for _, line := range lines {
		p := piece{slope: line.Slope}
		if line.Node >= 0 {
			p.intercept = w.x[line.Node]
			p.origin = origin(line.Node + 1)
		}
		if !math.IsInf(p.intercept, 1) {
			w.pieces = append(w.pieces, p)
		}
	}
	return hullOf(w.pieces[start:])
}

// Lesser is the minimum of two curves.
func (w *Workspace) Lesser(a, b Curve) Curve {
	start := len(w.pieces)
	w.pieces = append(append(w.pieces, a...), b...)
	return hullOf(w.pieces[start:])
}

// hullOf keeps, in place, the pieces that are the lowest at some time.
func hullOf(all Curve) Curve {
	if len(all) < 2 {
		return all
	}
	slices.SortFunc(all, func(a, b piece) int {
		if a.slope != b.slope {
			return cmp.Compare(b.slope, a.slope)
		}
		return cmp.Compare(b.intercept, a.intercept)
	})
	hull := all[:0]
	for _, p := range all {
		for n := len(hull); n > 0; n-- {
			if p.intercept > hull[n-1].intercept && (n == 1 || knee(hull[n-2], hull[n-1]) < knee(hull[n-1], p)) {
				break
			}
			hull = hull[:n-1]
		}
		hull = append(hull, p)
	}
	return hull
}

// knee is when the flatter piece b takes over from a.
func knee(a, b piece) float64 {
	return (b.intercept - a.intercept) / (a.slope - b.slope)
}

// Sum adds two curves.
func (w *Workspace) Sum(a, b Curve) Curve {
	start := len(w.pieces)
	for len(a) > 0 && len(b) > 0 {
		w.pieces = append(w.pieces, piece{a[0].intercept + b[0].intercept, a[0].slope + b[0].slope, w.combine(a[0].origin, b[0].origin, 1)})
		if len(b) == 1 || len(a) > 1 && knee(a[0], a[1]) <= knee(b[0], b[1]) {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return w.pieces[start:]
}

// Raise adds a multiple of a node, which may be negative for none.
func (w *Workspace) Raise(c Curve, node fixpoint.Node, weight float64) Curve {
	if node < 0 || weight == 0 {
		return c
	}
	return w.lift(c, node, func(piece) float64 { return weight })
}

// Shift is c(t + x[node]), for a curve that never falls.
func (w *Workspace) Shift(c Curve, node fixpoint.Node) Curve {
	if node < 0 {
		return c
	}
	return hullOf(w.lift(c, node, func(p piece) float64 { return p.slope }))
}

func (w *Workspace) lift(c Curve, node fixpoint.Node, weightOf func(piece) float64) Curve {
	start := len(w.pieces)
	for _, p := range c {
		if weight := weightOf(p); weight != 0 {
			p.origin = w.combine(p.origin, origin(node+1), weight)
			p.intercept += weight * w.x[node]
		}
		if !math.IsInf(p.intercept, 1) {
			w.pieces = append(w.pieces, p)
		}
	}
	return w.pieces[start:]
}

// Scale multiplies a curve by a positive factor.
func (w *Workspace) Scale(c Curve, factor float64) Curve {
	start := len(w.pieces)
	for _, p := range c {
		w.pieces = append(w.pieces, piece{p.intercept * factor, p.slope * factor, w.combine(0, p.origin, factor)})
	}
	return w.pieces[start:]
}

// Above keeps the pieces whose slopes are above a limit.
func (c Curve) Above(slope float64) Curve {
	for len(c) > 0 && c.FinalSlope() <= slope {
		c = c[:len(c)-1]
	}
	return c
}

// FinalSlope is the curve's long-term slope. The curve must be finite.
func (c Curve) FinalSlope() float64 { return c[len(c)-1].slope }

// withFinalSlope corrects, in place, a long-term slope that came from a
// difference of nearly equal rates.
func (c Curve) withFinalSlope(slope float64) Curve {
	for len(c) > 1 && c[len(c)-2].slope <= slope {
		c = c[:len(c)-1]
	}
	c[len(c)-1].slope = slope
	return c
}

// A mix is a weighted mean of two pieces. Like them, it lies above their curve.
type mix struct {
	origins   [2]origin
	weights   [2]float64
	intercept float64
}

// support is the lowest line above c with at most the given slope.
func (c Curve) support(slope float64) mix {
	i := 0
	for end := len(c); i < end; {
		if middle := (i + end) / 2; c[middle].slope > slope {
			i = middle + 1
		} else {
			end = middle
		}
	}
	switch {
	case i == len(c):
		return mix{intercept: math.Inf(1)}
	case i == 0 || c[i].slope == slope:
		return mix{[2]origin{c[i].origin}, [2]float64{1}, c[i].intercept}
	}
	steep := c[i-1]
	flat := c[i]
	gap := steep.slope - flat.slope
	weights := [2]float64{(slope - flat.slope) / gap, (steep.slope - slope) / gap}
	return mix{[2]origin{steep.origin, flat.origin}, weights, weights[0]*steep.intercept + weights[1]*flat.intercept}
}
