package layout

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"
)

// relax finds points that are about the given distances apart. It minimises
// stress by stochastic gradient descent, moving one pair of points at a time.
func relax(distances [][]float64, random *rand.Rand) []Point {
	type pair struct {
		u, v     int32
		distance float64
	}
	var pairs []pair
	nearest, farthest := math.Inf(1), 0.0
	for u, row := range distances {
		for v, distance := range row[:u] {
			pairs = append(pairs, pair{int32(u), int32(v), distance})
			nearest, farthest = min(nearest, distance), max(farthest, distance)
		}
	}
	at := make([]Point, len(distances))
	for v := range at {
		at[v] = r2.Scale(farthest, Point{X: random.Float64(), Y: random.Float64()})
	}

	// Small graphs can afford the many rounds that make a ring round.
	rounds := min(max(2_000_000/(len(pairs)+1), 15), 200)
	first, last := farthest*farthest, 0.005*nearest*nearest
	for round := range rounds {
		rate := first * math.Pow(last/first, float64(round)/float64(rounds-1))
		random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		for _, p := range pairs {
			apart := r2.Sub(at[p.u], at[p.v])
			length := max(r2.Norm(apart), 1e-9)
			step := r2.Scale(min(rate/(p.distance*p.distance), 1)*(length-p.distance)/(2*length), apart)
			at[p.u], at[p.v] = r2.Sub(at[p.u], step), r2.Add(at[p.v], step)
		}
	}
	return at
}
