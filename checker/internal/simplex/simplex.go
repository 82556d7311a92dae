// Package simplex bounds small linear programs from above: maximise c·x, with
// rows a·x ≤ b and 0 ≤ x ≤ upper.
//
// It is a dual simplex on the inverse of the basis. Every basis that it passes
// gives a bound, so rows can be added as they are found violated, and it can
// stop at any time. Nothing rests on its arithmetic: see Program.Bound.
package simplex

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Term is a variable times a weight.
type Term struct {
	Variable int32
	Weight   float64
}

// A Program can be used again after Reset, and then keeps its memory.
type Program struct {
	objective, upper []float64
	// Row i is terms[start[i]:start[i+1]] ≤ limits[i], divided by scales[i].
	terms          []Term
	start          []int32
	limits, scales []float64

	// basis lists the constraints that x lies on: a row, or the complement of a
	// variable that is at a bound. inverse has a line for each variable.
	basis    []int32
	inverse  []float64
	x, duals []float64

	entering []float64
	touched  []int32
	// Work counts arithmetic since the Program was made.
	Work int64
}

// Tolerance is by how much x may pass a row whose greatest weight is 1.
const Tolerance = 1e-8

// Reset starts a program without rows. Its variables should be scaled so that
// those that matter are about 1. It keeps both slices.
func (p *Program) Reset(objective, upper []float64) {
	n := len(upper)
	p.objective, p.upper = objective, upper
	p.terms, p.start, p.limits, p.scales = p.terms[:0], append(p.start[:0], 0), p.limits[:0], p.scales[:0]
	p.basis, p.inverse, p.x, p.duals, p.entering = zeros(p.basis, n), zeros(p.inverse, n*n), zeros(p.x, n), zeros(p.duals, n), zeros(p.entering, n)
	for v, c := range objective {
		// Costs that all differ a little keep the ratio test from stalling on ties.
		const golden = 0.6180339887498949
		_, fraction := math.Modf(float64(v+1) * golden)
		p.basis[v], p.inverse[v*n+v], p.duals[v] = ^int32(v), -1, math.Abs(c)+1e-9*(1+fraction)
		if c > 0 {
			p.inverse[v*n+v], p.x[v] = 1, upper[v]
		}
	}
	p.Work += int64(n * n / 8)
}

func zeros[T int32 | float64](old []T, size int) []T {
	old = slices.Grow(old[:0], size)[:size]
	clear(old)
	return old
}

// Add appends a row. Rows are numbered from 0.
func (p *Program) Add(terms []Term, limit float64) {
	scale := math.SmallestNonzeroFloat32
	for _, term := range terms {
		scale = max(scale, math.Abs(term.Weight))
	}
	for _, term := range terms {
		p.terms = append(p.terms, Term{term.Variable, term.Weight / scale})
	}
	p.start, p.limits, p.scales = append(p.start, int32(len(p.terms))), append(p.limits, limit/scale), append(p.scales, scale)
	p.Work += int64(10 + 4*len(terms))
}

// X is the present solution. It keeps all rows once Solve has succeeded.
func (p *Program) X() []float64 { return p.x }

// Solve goes on from the present basis. It is false if it gives up, or finds no x that keeps the rows.
func (p *Program) Solve() bool {
	var bound [1]Term
	for range 200 + 20*len(p.x) {
		constraint, excess := p.mostViolated()
		if excess <= Tolerance {
			return true
		}
		terms := bound[:]
		if constraint >= 0 {
			terms = p.terms[p.start[constraint]:p.start[constraint+1]]
		} else {
			bound[0] = Term{^constraint, math.Copysign(1, p.x[^constraint])}
		}
		if !p.pivot(constraint, terms, excess) {
			return false
		}
	}
	return false
}

func (p *Program) mostViolated() (constraint int32, most float64) {
	x := p.x
	for v, value := range x {
		if -value > most {
			constraint, most = ^int32(v), -value
		} else if value-p.upper[v] > most {
			constraint, most = ^int32(v), value-p.upper[v]
		}
	}
	terms, at := p.terms, int32(0)
	for i, end := range p.start[1:] {
		excess := -p.limits[i]
		for ; at < end; at++ {
			excess += terms[at].Weight * x[terms[at].Variable]
		}
		if excess > most {
			constraint, most = int32(i), excess
		}
	}
	p.Work += int64(len(x) + len(p.limits) + len(terms))
	return constraint, most
}

// pivot takes a violated constraint into the basis, in place of the one whose dual reaches 0 first.
func (p *Program) pivot(constraint int32, terms []Term, excess float64) bool {
	const negligible, smallestPivot = 1e-12, 1e-9
	n, entering := len(p.x), p.entering
	clear(entering)
	for _, term := range terms {
		floats.AddScaled(entering, term.Weight, p.inverse[int(term.Variable)*n:][:n])
	}
	touched, leaving, ratio := p.touched[:0], -1, math.Inf(1)
	for k, weight := range entering {
		if weight > -negligible && weight < negligible {
			continue
		}
		touched = append(touched, int32(k))
		if weight > smallestPivot && (p.duals[k] < ratio*weight || p.duals[k] == ratio*weight && weight > entering[leaving]) {
			leaving, ratio = k, p.duals[k]/weight
		}
	}
	if p.touched = touched; leaving < 0 {
		return false
	}
	for _, k := range touched {
		p.duals[k] = max(p.duals[k]-ratio*entering[k], 0)
	}
	p.basis[leaving], p.duals[leaving] = constraint, ratio
	moved, reciprocal := 0, 1/entering[leaving]
	for v := range n {
		step := p.inverse[v*n+leaving]
		if step > -negligible && step < negligible {
			continue
		}
		line := p.inverse[v*n:][:n]
		step *= reciprocal
		for _, k := range touched {
			line[k] -= step * entering[k]
		}
		line[leaving] = step
		p.x[v] -= step * excess
		moved++
	}
	p.Work += int64(n*(len(terms)/3+3) + moved*len(touched))
	return true
}
