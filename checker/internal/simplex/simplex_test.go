package simplex_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"nclint/checker/internal/simplex"
)

// A problem is: maximise objective·x, with rows·x ≤ limits and 0 ≤ x ≤ upper.
type problem struct {
	objective, upper, limits []float64
	rows                     [][]float64
}

// draw makes a problem that some point keeps. A degenerate one has small whole
// numbers, repeats rows, and has most of them pass through that point.
func draw(random *rand.Rand, degenerate bool) (p problem) {
	number := func(most int) float64 {
		if degenerate {
			return float64(random.IntN(most + 1))
		}
		return float64(most) * random.Float64()
	}
	point := make([]float64, 1+random.IntN(10))
	for v := range point {
		point[v] = number(2)
		p.objective, p.upper = append(p.objective, number(3)-1), append(p.upper, point[v]+number(4))
	}
	for i := range random.IntN(16) {
		row, slack := make([]float64, len(point)), number(2)
		for range 1 + random.IntN(4) {
			row[random.IntN(len(row))] = number(4) - 2
		}
		if degenerate && i > 0 && random.IntN(5) == 0 {
			copy(row, p.rows[random.IntN(i)])
		}
		if degenerate && random.IntN(4) > 0 {
			slack = 0
		}
		p.rows, p.limits = append(p.rows, row), append(p.limits, floats.Dot(row, point)+slack)
	}
	return p
}

// rescaled has the same optimum. Its variables and rows are multiplied by powers
// of two, so that nothing is rounded, with exponents of up to those given.
func (p problem) rescaled(random *rand.Rand, variables, rows int) problem {
	factor := func(most int) float64 { return math.Ldexp(1, random.IntN(2*most+1)-most) }
	q := problem{objective: slices.Clone(p.objective), upper: slices.Clone(p.upper)}
	units := make([]float64, len(p.upper))
	for v := range units {
		units[v] = factor(variables)
	}
	floats.Mul(q.objective, units)
	floats.Div(q.upper, units)
	for i, row := range p.rows {
		by, scaled := factor(rows), floats.MulTo(make([]float64, len(row)), row, units)
		floats.Scale(by, scaled)
		q.rows, q.limits = append(q.rows, scaled), append(q.limits, p.limits[i]*by)
	}
	return q
}

// optimum is gonum's, of the problem with a slack for each row and upper bound.
// Its simplex can cycle on ties, so each limit is eased by a little of its own.
func (p problem) optimum() (float64, error) {
	n, limits := len(p.upper), slices.Concat(p.limits, p.upper)
	a, costs := mat.NewDense(len(limits), n+len(limits), nil), make([]float64, n+len(limits))
	for i := range limits {
		a.Set(i, n+i, 1)
		limits[i] += ease * math.Sqrt(float64(i+1)/float64(len(limits)))
	}
	for v, c := range p.objective {
		costs[v] = -c
		a.Set(len(p.rows)+v, v, 1)
		for i, row := range p.rows {
			a.Set(i, v, row[v])
		}
	}
	least, _, err := lp.Simplex(costs, a, limits, 1e-11, nil)
	return -least, err
}

// ease is the most that optimum adds to a limit, and eased what that may add to its result.
const ease, eased = 1e-9, 1e-6

func (p problem) addRows(program *simplex.Program, from, to int) {
	for i := from; i < to; i++ {
		var terms []simplex.Term
		for v, weight := range p.rows[i] {
			if weight != 0 {
				terms = append(terms, simplex.Term{Variable: int32(v), Weight: weight})
			}
		}
		program.Add(terms, p.limits[i])
	}
}

// bound is what a program's duals prove with the problem's limits.
func (p problem) bound(t *testing.T, program *simplex.Program) float64 {
	t.Helper()
	duals, bound := program.Bound(nil)
	for _, dual := range duals {
		if !(dual.Weight >= 0) {
			t.Fatalf("the dual %+v of %+v is negative", dual, p)
		}
		bound += dual.Weight * p.limits[dual.Row]
	}
	return bound
}

// forProblems uses one Program for all, as its callers do.
func forProblems(t *testing.T, test func(program *simplex.Program, p problem, optimum float64, random *rand.Rand)) {
	t.Helper()
	const seeds = 600
	program, skipped := &simplex.Program{}, 0
	for seed := range uint64(seeds) {
		random := rand.New(rand.NewPCG(seed, 1))
		p := draw(random, seed%2 == 0)
		optimum, err := p.optimum()
		if err != nil {
			skipped++
			continue
		}
		test(program, p, optimum, random)
	}
	if skipped > seeds/20 {
		t.Errorf("gonum solves only %d of %d", seeds-skipped, seeds)
	}
}

func TestAgreesWithGonum(t *testing.T) {
	for name, scales := range map[string][2]int{"as drawn": {0, 0}, "bad rows": {0, 40}, "bad rows and variables": {7, 40}} {
		t.Run(name, func(t *testing.T) {
			forProblems(t, func(program *simplex.Program, p problem, optimum float64, random *rand.Rand) {
				p = p.rescaled(random, scales[0], scales[1])
				program.Reset(p.objective, p.upper)
				some := random.IntN(len(p.rows) + 1)
				for _, rows := range [][2]int{{0, some}, {some, len(p.rows)}} {
					if p.addRows(program, rows[0], rows[1]); !program.Solve() {
						t.Fatalf("no solution of %+v", p)
					}
				}
				x := program.X()
				if value, bound := floats.Dot(p.objective, x), p.bound(t, program); !(math.Abs(value-optimum) < 10*eased && math.Abs(bound-optimum) < 10*eased) {
					t.Fatalf("x gives %v and the duals %v, but gonum %v, for %+v", value, bound, optimum, p)
				}
				for i, row := range p.rows {
					if !(floats.Dot(row, x) <= p.limits[i]+2*simplex.Tolerance*floats.Norm(row, math.Inf(1))) {
						t.Fatalf("%v passes row %d of %+v", x, i, p)
					}
				}
				for v, value := range x {
					if !(-simplex.Tolerance <= value && value <= p.upper[v]+simplex.Tolerance) {
						t.Fatalf("%v passes a bound of %+v", x, p)
					}
				}
			})
		})
	}
}

// Variables of 2^±40 are far past what Solve can do, so it often stops early or in the wrong place.
func TestBoundIsNeverBelowTheOptimum(t *testing.T) {
	stopped := 0
	forProblems(t, func(program *simplex.Program, drawn problem, optimum float64, random *rand.Rand) {
		for _, variables := range []int{0, 20, 40} {
			p := drawn.rescaled(random, variables, 40)
			require := func(when string) {
				if bound := p.bound(t, program); !(bound >= optimum-eased) {
					t.Fatalf("%s, the bound is %v, below %v, for %+v", when, bound, optimum, p)
				}
			}
			program.Reset(p.objective, p.upper)
			for i := range p.rows {
				p.addRows(program, i, i+1)
				require("before Solve")
				if random.IntN(2) == 0 && !program.Solve() {
					stopped++
				}
				require("after Solve")
			}
		}
	})
	if stopped == 0 {
		t.Error("Solve never stopped early")
	}
}

// The duals of any limits, even of some that no x keeps, hold for the true ones.
func TestDualsHoldForOtherLimits(t *testing.T) {
	forProblems(t, func(program *simplex.Program, p problem, optimum float64, random *rand.Rand) {
		other := p
		other.limits = slices.Clone(p.limits)
		for i := range other.limits {
			other.limits[i] += random.NormFloat64()
		}
		program.Reset(other.objective, other.upper)
		other.addRows(program, 0, len(other.rows))
		program.Solve()
		if bound := p.bound(t, program); !(bound >= optimum-eased) {
			t.Fatalf("the duals for %v give %v, below %v, for %+v", other.limits, bound, optimum, p)
		}
	})
}

func TestSolveRefusesRowsThatNothingKeeps(t *testing.T) {
	p := problem{objective: []float64{1, 1}, upper: []float64{5, 5}, rows: [][]float64{{1, 1}, {-1, 0}}, limits: []float64{1, -2}}
	var program simplex.Program
	program.Reset(p.objective, p.upper)
	p.addRows(&program, 0, 2)
	if _, err := p.optimum(); program.Solve() || !errors.Is(err, lp.ErrInfeasible) {
		t.Errorf("Solve gives %v, and gonum says %v", program.X(), err)
	}
}

func TestAnEndlessVariableGivesNoNaN(t *testing.T) {
	p := problem{objective: []float64{1, 0}, upper: []float64{5, math.Inf(1)}, rows: [][]float64{{1, -1}}, limits: []float64{1}}
	var program simplex.Program
	program.Reset(p.objective, p.upper)
	p.addRows(&program, 0, 1)
	program.Solve()
	if bound := p.bound(t, &program); !(bound >= 5) {
		t.Errorf("the bound is %v, but 5 can be reached", bound)
	}
}
