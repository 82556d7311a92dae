package curve

import (
	"math"
	"math/rand/v2"
	"testing"

	"nclint/checker/internal/fixpoint"
)

func at(lines []Line, x []float64, t float64) float64 {
	least := math.Inf(1)
	for _, line := range lines {
		least = min(least, x[line.Node]+line.Slope*t)
	}
	return least
}

// peak finds the maximum of a concave function on [0, 1000].
func peak(f func(float64) float64) float64 {
	low, high := 0.0, 1000.0
	for range 150 {
		if a, b := (2*low+high)/3, (low+2*high)/3; f(a) < f(b) {
			low = a
		} else {
			high = b
		}
	}
	return f(low)
}

func TestDistancesAgainstTheirDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		var x []float64
		lines := func(last Line, sign float64) []Line {
			all := []Line{last}
			for range random.IntN(4) {
				all = append(all, Line{Slope: sign * float64(1+random.IntN(9))})
			}
			for k := range all {
				all[k].Node, x = fixpoint.Node(len(x)), append(x, float64(random.IntN(20)))
			}
			return all
		}
		one, other, service := lines(Line{Slope: 1}, 1), lines(Line{Slope: 2}, 1), lines(Line{Slope: -4}, -1)
		arrived := func(t float64) float64 { return at(one, x, t) + at(other, x, t) }

		var w Workspace
		w.Reset(x)
		arrivals, deficit := w.Sum(w.Of(one...), w.Of(other...)), w.Min(w.Of(service...), Zero)
		check := func(name string, got Distance, want float64) {
			if tangent := fixpoint.Dot(w.Tangent(got, nil), x); math.Abs(got.Value-want) > 1e-9 || math.Abs(tangent-want) > 1e-9 {
				t.Fatalf("%s is %v, by its tangent %v; want %v for %v + %v against %v at %v", name, got.Value, tangent, want, one, other, service, x)
			}
		}
		check("backlog", Vertical(arrivals, deficit), peak(func(t float64) float64 { return arrived(t) + min(at(service, x, t), 0) }))
		check("growth", Growth(3, deficit), peak(func(t float64) float64 { return 3*t + min(at(service, x, t), 0) }))
		check("delay", Horizontal(arrivals, deficit), peak(func(t float64) float64 {
			served := math.Inf(1)
			for _, line := range service {
				served = min(served, (arrived(t)+x[line.Node])/-line.Slope)
			}
			return served - t
		}))
	}
}
