package fixpoint

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func solved(t *testing.T, s *System) []float64 {
	t.Helper()
	if err := s.Solve(t.Context()); err != nil {
		t.Fatal(err)
	}
	return s.Values()
}

// randomSystem is x ≤ Mx + 1, with an irreducible M of the given spectral radius.
func randomSystem(random *rand.Rand, radius float64) (*System, []Node, *mat.Dense) {
	n := 2 + random.IntN(60)
	m := mat.NewDense(n, n, nil)
	for i := range n {
		m.Set(i, (i+n-1)%n, 0.5+random.Float64())
		if random.IntN(3) == 0 {
			m.Set(i, random.IntN(n), 0.1+random.Float64())
		}
	}
	var eigen mat.Eigen
	eigen.Factorize(m, mat.EigenNone)
	largest := 0.0
	for _, value := range eigen.Values(nil) {
		largest = max(largest, real(value))
	}
	m.Scale(radius/largest, m)

	s, nodes := New([]float64{1}, n), make([]Node, n)
	for i := range nodes {
		nodes[i] = s.Unknown()
	}
	for i, node := range nodes {
		terms := []Term{{0, 1}}
		for k := range nodes {
			terms = Add(terms, nodes[k], m.At(i, k))
		}
		s.Define(node, terms)
	}
	return s, nodes, m
}

func TestLinearSystemsAgainstDenseAlgebra(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, radius := range []float64{0.1, 0.9, 0.999, 1 - 1e-6, 1 + 1e-9, 1.01, 3} {
		for range 15 {
			s, nodes, m := randomSystem(random, radius)
			x := solved(t, s)
			if got := s.SpectralRadius(); got < radius*(1-1e-9) || got > radius*1.001 {
				t.Errorf("the radius is %v, want %v", got, radius)
			}
			if radius > 1 {
				if !math.IsInf(x[nodes[0]], 1) {
					t.Errorf("radius %v has the bound %v", radius, x[nodes[0]])
				}
				continue
			}
			ones, want := mat.NewVecDense(len(nodes), nil), mat.NewVecDense(len(nodes), nil)
			for i := range nodes {
				m.Set(i, i, m.At(i, i)-1)
				ones.SetVec(i, -1)
			}
			if err := want.SolveVec(m, ones); err != nil {
				t.Fatal(err)
			}
			for i, node := range nodes {
				if ratio := x[node] / want.AtVec(i); !(ratio >= 1 && ratio < 1+1e-6) {
					t.Fatalf("radius %v: x is %v times the solution", radius, ratio)
				}
			}
		}
	}
}

// x ≤ min(1.001·x + 1, 0.9999·x + 100) takes the steep row until x = 90,000,
// and the flat one from there to its solution, 1,000,000.
func TestAnUnstableTangentIsLeftBehind(t *testing.T) {
	s := New([]float64{1, 100}, 4)
	x := s.Unknown()
	s.Define(x, []Term{{s.Min(s.Sum([]Term{{x, 1.001}, {0, 1}}), s.Sum([]Term{{x, 0.9999}, {1, 1}})), 1}})
	if got := solved(t, s)[x]; got < 1e6 || got > 1e6*(1+1e-7) {
		t.Errorf("x is %v, want 1e6", got)
	}
}

func TestZeroIsNoProofOfStability(t *testing.T) {
	for weight, want := range map[float64]float64{0.5: 0, 1: math.Inf(1), 2: math.Inf(1)} {
		s := New([]float64{0}, 1)
		x := s.Unknown()
		s.Define(x, []Term{{x, weight}, {0, 1}})
		solved(t, s)
		if got := (Expr{s, []Term{{x, 1}}}).Value(); got != want {
			t.Errorf("x ≤ %v·x gives %v, want %v", weight, got, want)
		}
	}
}

// x ≤ w·y + a and y ≤ x + 2·b give x = (a + 2·w·b)/(1 − w).
func TestTraceThroughCyclesAndLoans(t *testing.T) {
	for _, w := range []float64{0.5, 1 - 1e-7} {
		params := []float64{3, 5}
		source := New(params, 2)
		x, y := source.Unknown(), source.Unknown()
		source.Define(x, []Term{{y, w}, {0, 1}})
		source.Define(y, []Term{{x, 1}, {1, 2}})
		s := New(params, 1)
		imported := s.Import(solved(t, source)[x], func() Expr { return Expr{source, []Term{{x, 1}}} })
		solved(t, s)

		got := Expr{s, []Term{{imported, 1}}}.Trace(Effort{Tolerance: 1e-13, Work: 10_000})
		slices.SortFunc(got, func(a, b Term) int { return int(a.Node - b.Node) })
		for k, want := range []float64{1 / (1 - w), 2 * w / (1 - w)} {
			if len(got) != 2 || math.Abs(got[k].Weight/want-1) > 1e-5 {
				t.Fatalf("w = %v: the weights are %v; want %v for parameter %d", w, got, want, k)
			}
		}
	}
}
