package routing

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRoutesAreTheShortestOfAllThatMeetTheDemands(t *testing.T) {
	const nodes, from, to = 8, 0, 1
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		g := NewGraph(nodes)
		for a := range nodes {
			for b := range a {
				if random.IntN(5) < 2 {
					g.Join(a, b)
				}
			}
		}
		g.Block(random.IntN(nodes))
		g = g.Without(random.IntN(nodes), random.IntN(nodes))
		via, avoid := random.Perm(nodes)[:random.IntN(3)], []int{2 + random.IntN(nodes-2)}[:random.IntN(2)]
		var want [][]int
		var walk func(route []int)
		walk = func(route []int) {
			switch last := route[len(route)-1]; {
			case last != to:
				for _, next := range g.neighbours[last] {
					if g.passes(last, from) && !slices.Contains(route, next) && !slices.Contains(avoid, next) {
						walk(append(slices.Clone(route), next))
					}
				}
			case slices.ContainsFunc(via, func(node int) bool { return !slices.Contains(route, node) }):
			case want == nil || len(route) < len(want[0]):
				want = [][]int{route}
			case len(route) == len(want[0]):
				want = append(want, route)
			}
		}
		walk([]int{from})
		got, complete := g.Routes(from, to, via, avoid, 1000)
		slices.SortFunc(got, slices.Compare)
		slices.SortFunc(want, slices.Compare)
		if !complete || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("in %v via %v avoiding %v: routes %v, want %v", g.neighbours, via, avoid, got, want)
		}
	}
}
