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
		for _, route := range want {
			requireSettled(t, g, route, Demands{Via: via, Avoid: avoid})
		}
		prefer := random.Perm(nodes)[:random.IntN(4)]
		most := 0
		for _, route := range want {
			most = max(most, countIn(route, prefer))
		}
		want = slices.DeleteFunc(want, func(route []int) bool { return countIn(route, prefer) < most })
		got, complete := g.Routes(from, to, Demands{Via: via, Avoid: avoid, Prefer: prefer}, 1000)
		slices.SortFunc(got, slices.Compare)
		slices.SortFunc(want, slices.Compare)
		if !complete || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("in %v via %v avoiding %v preferring %v: routes %v, want %v", g.neighbours, via, avoid, prefer, got, want)
		}
	}
}

// requireSettled wants PreferFor to single out a shortest route. Only via can give two routes the same nodes.
func requireSettled(t *testing.T, g *Graph, route []int, demands Demands) {
	t.Helper()
	prefer, ok := g.PreferFor(route, demands)
	if !ok && len(demands.Via) > 0 {
		return
	}
	demands.Prefer = prefer
	got, _ := g.Routes(route[0], route[len(route)-1], demands, 2)
	if !ok || len(got) != 1 || !slices.Equal(got[0], route) {
		t.Fatalf("in %v, %+v gives %v, want %v", g.neighbours, demands, got, route)
	}
}

func TestLoopsAreWalksThatStartWithTheLinkThatClosesThem(t *testing.T) {
	// A square with a diagonal and a spur, and a triangle apart from them.
	links := [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {3, 0}, {0, 2}, {5, 6}, {7, 5}, {6, 7}}
	want := [][]int{{4, 0, 1, 2}, {5, 1, 0}, {8, 7, 6}}
	if got := Loops(8, links); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}
