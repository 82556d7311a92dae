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

	// excess and norms are by constraint: first the variables' bounds, then the rows.
	// A norm estimates how far the duals move if it enters (Devex, after Harris, 1973).
	excess, norms []float64
	// uses lists, for each variable, the constraints that it is in.
	uses [][]Term

	entering []float64
	touched  []Term
	change   []float64
	// Work counts arithmetic since the Program was made.
	Work int64
}

// Tolerance is by how much x may pass a row whose greatest weight is 1.
const Tolerance = 1e-8

// Reset starts a program without rows. Its variables should be scaled so that
// those that matter are about 1. It keeps both slices.
func (p *Program) Reset(objective, upper []float64) {
	n := len(upper)
	p.objective = objective
	p.upper = upper
	p.terms = p.terms[:0]
	p.start = append(p.start[:0], 0)
	p.limits = p.limits[:0]
	p.scales = p.scales[:0]
	p.basis = zeros(p.basis, n)
	p.inverse = zeros(p.inverse, n*n)
	p.x = zeros(p.x, n)
	p.duals = zeros(p.duals, n)
	p.entering = zeros(p.entering, n)
	p.excess = zeros(p.excess, n)
	p.norms = zeros(p.norms, n)
	p.uses = slices.Grow(p.uses[:0], n)[:n]
	for v, c := range objective {
		p.norms[v] = 1
		p.uses[v] = p.uses[v][:0]
		// Costs that all differ a little keep the ratio test from stalling on ties.
		const golden, perturbation = 0.6180339887498949, 1e-9
		_, fraction := math.Modf(float64(v+1) * golden)
		p.basis[v] = ^int32(v)
		p.inverse[v*n+v] = -1
		p.duals[v] = math.Abs(c) + perturbation*(1+fraction)
		if c > 0 {
			p.inverse[v*n+v] = 1
			p.x[v] = upper[v]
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
	excess := -limit / scale
	norm := 0.0
	for _, term := range terms {
		weight := term.Weight / scale
		p.terms = append(p.terms, Term{term.Variable, weight})
		p.uses[term.Variable] = append(p.uses[term.Variable], Term{int32(len(p.excess)), weight})
		excess += weight * p.x[term.Variable]
		norm += weight * weight
	}
	p.excess = append(p.excess, excess)
	p.norms = append(p.norms, max(norm, 1))
	p.start = append(p.start, int32(len(p.terms)))
	p.limits = append(p.limits, limit/scale)
	p.scales = append(p.scales, scale)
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

func (p *Program) mostViolated() (constraint int32, excess float64) {
	best := -1
	most := 0.0
	norms := p.norms[:len(p.excess)]
	for i, e := range p.excess {
		if e > Tolerance && e*e > most*norms[i] {
			best = i
			most = e * e / norms[i]
		}
	}
	p.Work += int64(len(p.excess))
	n := len(p.x)
	switch {
	case best < 0:
		return 0, 0
	case best < n:
		return ^int32(best), p.excess[best]
	default:
		return int32(best - n), p.excess[best]
	}
}

func (p *Program) index(constraint int32) int {
	if constraint < 0 {
		return int(^constraint)
	}
	return len(p.x) + int(constraint)
}

const negligible = 1e-12

// pivot takes a violated constraint into the basis, in place of the one whose dual reaches 0 first.
func (p *Program) pivot(constraint int32, terms []Term, excess float64) bool {
	n := len(p.x)
	clear(p.entering)
	for _, term := range terms {
		floats.AddScaled(p.entering, term.Weight, p.inverse[int(term.Variable)*n:][:n])
	}
	leaving, ratio := p.ratioTest()
	if leaving < 0 {
		return false
	}
	for _, t := range p.touched {
		p.duals[t.Variable] = max(p.duals[t.Variable]-ratio*t.Weight, 0)
	}
	left := p.index(p.basis[leaving])
	norm := p.norms[p.index(constraint)]
	reciprocal := 1 / p.entering[leaving]
	p.basis[leaving] = constraint
	p.duals[leaving] = ratio
	p.move(leaving, reciprocal, excess, norm)
	p.norms[left] = max(norm*reciprocal*reciprocal, 1)
	p.Work += int64(n * (len(terms)/3 + 3))
	return true
}

// ratioTest also lists what is not 0 of the entering constraint, in terms of the basis.
func (p *Program) ratioTest() (leaving int, ratio float64) {
	const smallestPivot = 1e-9
	touched := p.touched[:0]
	duals := p.duals[:len(p.entering)]
	pivot := 0.0
	leaving = -1
	ratio = math.Inf(1)
	for k, weight := range p.entering {
		if math.Abs(weight) < negligible {
			continue
		}
		touched = append(touched, Term{int32(k), weight})
		if reach := ratio * weight; weight > smallestPivot && (duals[k] < reach || duals[k] == reach && weight > pivot) {
			leaving = k
			ratio = duals[k] / weight
			pivot = weight
		}
	}
	p.touched = touched
	return leaving, ratio
}

// move takes x along the edge that leaves a constraint, until the entering one is kept, and mends the inverse.
func (p *Program) move(leaving int, reciprocal, excess, norm float64) {
	n := len(p.x)
	touched := p.touched
	change := slices.Grow(p.change[:0], len(p.excess))[:len(p.excess)]
	// Vector instructions beat the skipping of zeros, unless nearly all are.
	dense := 6*len(touched) > n
	work := 0
	for v := range n {
		step := p.inverse[v*n+leaving]
		if math.Abs(step) < negligible {
			continue
		}
		line := p.inverse[v*n:][:n]
		step *= reciprocal
		if dense {
			floats.AddScaled(line, -step, p.entering)
		} else {
			for _, t := range touched {
				line[t.Variable] -= step * t.Weight
			}
		}
		line[leaving] = step
		p.x[v] -= step * excess
		p.excess[v] = p.x[v] - p.upper[v]
		if p.x[v] < 0 {
			p.excess[v] = -p.x[v]
		}
		if grown := step * step * norm; grown > p.norms[v] {
			p.norms[v] = grown
		}
		for _, use := range p.uses[v] {
			change[use.Variable] += use.Weight * step
		}
		work += len(touched) + 2*len(p.uses[v])
	}
	floats.AddScaled(p.excess, -excess, change)
	norms := p.norms[:len(change)]
	for i, by := range change {
		if grown := by * by * norm; grown > norms[i] {
			norms[i] = grown
		}
	}
	clear(change)
	p.change = change
	p.Work += int64(work)
}
