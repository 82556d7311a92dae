package curve

import (
	"math"

	"nclint/checker/internal/fixpoint"
)

// A Distance is a value, and the lines on the two curves that it lies between.
//
// Service is convex, so it is given negated, as a deficit. For any rate ρ, let
// b + ρt lie above the arrivals and c − ρt above the deficit. Then b + c bounds
// the backlog and (b + c)/ρ the delay, and the best ρ is a slope of one of the
// curves and gives the exact distance.
type Distance struct {
	Value float64
	mixes [2]mix
	scale float64
}

// Vertical is the backlog of arrivals.
func Vertical(arrivals, deficit Curve) Distance {
	return closest(arrivals, deficit, func(float64) float64 { return 1 })
}

// Horizontal is the delay of arrivals that are served in order.
func Horizontal(arrivals, deficit Curve) Distance {
	return closest(arrivals, deficit, func(rate float64) float64 { return 1 / rate })
}

// Growth is what the service adds to the burst of a token bucket of that rate.
func Growth(rate float64, deficit Curve) Distance {
	c := deficit.support(-rate)
	return Distance{Value: c.intercept, mixes: [2]mix{c}, scale: 1}
}

func closest(arrivals, deficit Curve, scaleAt func(rate float64) float64) Distance {
	const tie = 1e-13
	best := Distance{Value: math.Inf(1)}
	try := func(rate float64) {
		if rate < 0 {
			return
		}
		b := arrivals.support(rate)
		c := deficit.support(-rate)
		scale := scaleAt(math.Abs(rate))
		// Of equal distances, the one by the faster rate leans least on any burst.
		value := (b.intercept + c.intercept) * scale
		switch {
		case math.IsInf(scale, 1):
		case value < best.Value && (scale <= best.scale || value < best.Value*(1-tie)) || value <= best.Value*(1+tie) && scale < best.scale:
			best = Distance{min(value, best.Value), [2]mix{b, c}, scale}
		case value < best.Value:
			best.Value = value
		}
	}
	for _, p := range arrivals {
		try(p.slope)
	}
	for _, p := range deficit {
		try(-p.slope)
	}
	return best
}

// Tangent appends the nodes whose weighted sum is a finite distance.
func (w *Workspace) Tangent(d Distance, terms []fixpoint.Term) []fixpoint.Term {
	for _, m := range d.mixes {
		for i, o := range m.origins {
			terms = w.expand(o, m.weights[i]*d.scale, terms)
		}
	}
	return terms
}

func (w *Workspace) expand(o origin, weight float64, terms []fixpoint.Term) []fixpoint.Term {
	switch {
	case o == 0:
		return terms
	case o > 0:
		return fixpoint.Add(terms, fixpoint.Node(o-1), weight)
	default:
		pair := w.pairs[^o]
		return w.expand(pair.second, weight*pair.weight, w.expand(pair.first, weight, terms))
	}
}
