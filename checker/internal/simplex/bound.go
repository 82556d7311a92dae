package simplex

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Dual is the weight with which a row's limit counts in a bound.
type Dual struct {
	Row    int32
	Weight float64
}

// Bound appends duals such that c·x ≤ rest + Σ Weight·limit for every x that
// keeps the rows and its bounds, and also for any other limits.
//
// Any weights that are not negative will do: what the weighted rows leave of c
// is charged to the variables' upper bounds, with room for rounding. The basis
// only proposes weights that leave next to nothing.
func (p *Program) Bound(duals []Dual) (_ []Dual, rest float64) {
	n := len(p.x)
	weights := p.entering
	clear(weights)
	for v, c := range p.objective {
		if c != 0 {
			floats.AddScaled(weights, c, p.inverse[v*n:][:n])
		}
	}
	// To leave out a dual costs the bound only its rounding, and keeps the proof short.
	const leastDual = 1e-13
	left := append([]float64(nil), p.objective...)
	size := 0.0
	for k, row := range p.basis {
		if weight := weights[k]; row >= 0 && weight > leastDual {
			duals = append(duals, Dual{row, weight / p.scales[row]})
			size += weight * math.Abs(p.limits[row])
			for _, term := range p.terms[p.start[row]:p.start[row+1]] {
				left[term.Variable] -= weight * term.Weight
				size += weight * math.Abs(term.Weight) * p.upper[term.Variable]
			}
		}
	}
	for v, c := range left {
		rest += max(c, 0) * p.upper[v]
	}
	rest += (size + rest) * float64(n+8) * 0x1p-52
	if math.IsNaN(rest) {
		return duals, math.Inf(1)
	}
	return duals, rest
}
