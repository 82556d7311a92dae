package fixpoint

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// newton is policy iteration: it replaces each row by its tangent at x, which
// is a valid linear system, solves that, and repeats. Once one tangent has a
// spectral radius below 1, every step is a bound and lower than the last.
// Until then x is sent outwards, where the tangents are flattest.
func (c *cycleSolver) newton() bool {
	const steps, leap, sweeps = 48, 32, 16
	// Each leap that fails costs a solve, so large components get few.
	leaps := int(min(max(2_500_000/c.sweepCost, 2), 8))
	var best []float64
	leapt := 0
	for range steps {
		if c.cancelled() || best == nil && c.diverges() {
			return false
		}
		linear := c.linearize()
		if c.certified() {
			if linear.settled {
				return true
			}
			best = best[:0]
			for _, node := range c.nodes {
				best = append(best, c.x[node])
			}
		}
		if c.step(linear.solve()) {
			c.sweep(0)
			continue
		}
		leapt++
		if best != nil || leapt > leaps {
			break
		}
		for _, node := range c.nodes {
			c.x[node] *= leap
		}
		for range sweeps {
			c.sweep(0)
		}
	}
	for i, value := range best {
		c.x[c.nodes[i]] = value
	}
	return best != nil
}

// step moves x by relative amounts, unless that leaves the positive orthant,
// as it does when the tangent's spectral radius is 1 or more.
func (c *cycleSolver) step(relative []float64) bool {
	const steepestFall = 1e-6
	for _, d := range relative {
		if math.IsNaN(d) || math.IsInf(d, 0) || 1+d < -steepestFall {
			return false
		}
	}
	for i, node := range c.nodes {
		c.x[node] *= max(1+relative[i], steepestFall)
	}
	return true
}

// A linearSystem is (I − M)·d = residual, for relative changes d of x. Being
// relative makes it blind to units and to rates of very different sizes.
type linearSystem struct {
	// Row i of M is terms[start[i]:start[i+1]], over indexes into the component.
	terms    []Term
	start    []int
	residual []float64
	// stages holds the first row of each stage, and the number of rows.
	stages []int
	// settled says that no residual stands out from rounding.
	settled bool
}

func (c *cycleSolver) linearize() *linearSystem {
	if c.local == nil {
		c.local = make([]int32, len(c.x))
	}
	for i, node := range c.nodes {
		c.local[node] = int32(i)
	}
	size := len(c.nodes)
	l := &linearSystem{start: make([]int, size+1), residual: make([]float64, size), settled: true}
	var buffer []Term
	for i, node := range c.nodes {
		if value := c.lifted(node, 0); !math.IsInf(c.x[node], 1) && !math.IsInf(value, 1) {
			room := c.rows[node].room()
			l.residual[i] = (value - c.x[node]) / c.x[node]
			l.settled = l.settled && math.Abs(l.residual[i]) < room
			for _, term := range c.tangent(node, c.x, &buffer) {
				if k := c.local[term.Node]; int(k) < size && c.nodes[k] == term.Node {
					l.terms = append(l.terms, Term{k, (1 + 2*room) * term.Weight * c.x[term.Node] / c.x[node]})
				}
			}
		}
		l.start[i+1] = len(l.terms)
		if i == 0 || c.rows[node].stage != c.rows[c.nodes[i-1]].stage {
			l.stages = append(l.stages, i)
		}
	}
	l.stages = append(l.stages, size)
	return l
}

// sweep is one Gauss-Seidel iteration of d = M·d + constant·residual, in place.
// It goes through the stages and back, since traffic may run both ways.
func (l *linearSystem) sweep(d []float64, constant float64) {
	update := func(first, end int) {
		for i := first; i < end; i++ {
			d[i] = Dot(l.terms[l.start[i]:l.start[i+1]], d) + constant*l.residual[i]
		}
	}
	update(0, len(d))
	for k := len(l.stages) - 3; k >= 0; k-- {
		update(l.stages[k], l.stages[k+1])
	}
}

// solve is one cycle of GMRES (Saad and Schultz), preconditioned by sweep.
// Unlike iteration, it does not slow down as the spectral radius nears 1.
func (l *linearSystem) solve() []float64 {
	const tolerance, memory = 1e-9, 2_000_000
	size := len(l.residual)
	dimension := min(max(memory/size, 30), 120)
	first := make([]float64, size)
	l.sweep(first, 1)
	norm := floats.Norm(first, 2)
	if norm == 0 {
		return first
	}
	floats.Scale(1/norm, first)

	var (
		basis      = [][]float64{first}
		columns    [][]float64 // The Hessenberg matrix, rotated to upper triangular.
		cos, sin   []float64
		projection = []float64{norm}
	)
	for k := 0; k < min(dimension, size) && math.Abs(projection[k]) > tolerance*norm; k++ {
		next := append([]float64(nil), basis[k]...)
		l.sweep(next, 0)
		floats.SubTo(next, basis[k], next)
		column := make([]float64, k+1)
		for i, vector := range basis {
			column[i] = floats.Dot(next, vector)
			floats.AddScaled(next, -column[i], vector)
		}
		rest := floats.Norm(next, 2)
		floats.Scale(1/rest, next)
		for i := range k {
			column[i], column[i+1] = cos[i]*column[i]+sin[i]*column[i+1], cos[i]*column[i+1]-sin[i]*column[i]
		}
		length := math.Hypot(column[k], rest)
		cos = append(cos, column[k]/length)
		sin = append(sin, rest/length)
		column[k] = length
		projection = append(projection[:k], cos[k]*projection[k], -sin[k]*projection[k])
		basis = append(basis, next)
		columns = append(columns, column)
	}

	d := make([]float64, size)
	for k := len(columns) - 1; k >= 0; k-- {
		y := projection[k] / columns[k][k]
		floats.AddScaled(projection[:k], -y, columns[k][:k])
		floats.AddScaled(d, y, basis[k])
	}
	return d
}
