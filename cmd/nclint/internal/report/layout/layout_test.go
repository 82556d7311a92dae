package layout

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r2"
	"pgregory.net/rapid"
)

func graphOf(boxes int, edges ...Edge) Graph {
	return Graph{Boxes: slices.Repeat([]Size{{46, 24}}, boxes), Edges: edges}
}

// switches is a ring, or a chain, with some stations on each switch.
func switches(count, stations int, closed bool) Graph {
	g := graphOf(count * (1 + stations))
	for v := range count {
		if closed || v+1 < count {
			g.Edges = append(g.Edges, Edge{v, (v + 1) % count})
		}
		for k := range stations {
			g.Edges = append(g.Edges, Edge{count + v*stations + k, v})
		}
	}
	return g
}

func checkPlan(t rapid.TB, g Graph, plan Plan) {
	t.Helper()
	for v, at := range plan.Centres {
		// Centres are rounded to whole pixels.
		half := r2.Sub(g.Boxes[v].half(), Point{X: 1, Y: 1})
		if !(at.X >= half.X && at.Y >= half.Y && at.X+half.X <= plan.Size.Width && at.Y+half.Y <= plan.Size.Height) {
			t.Fatalf("box %d at %v is outside %v", v, at, plan.Size)
		}
		for u, other := range plan.Centres[:v] {
			reach := r2.Add(g.Boxes[v].half(), g.Boxes[u].half())
			if math.Abs(at.X-other.X) < reach.X+gap-1 && math.Abs(at.Y-other.Y) < reach.Y+gap-1 {
				t.Fatalf("box %d at %v overlaps box %d at %v", v, at, u, other)
			}
		}
	}
}

func TestAnyGraphGetsOnePlanWithoutOverlap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var g Graph
		for _, width := range rapid.SliceOfN(rapid.IntRange(30, 200), 1, 20).Draw(t, "widths") {
			g.Boxes = append(g.Boxes, Size{float64(width), 36})
		}
		for _, pair := range rapid.SliceOfN(rapid.IntRange(0, len(g.Boxes)*len(g.Boxes)-1), 0, 40).Draw(t, "edges") {
			if e := (Edge{pair / len(g.Boxes), pair % len(g.Boxes)}); e.From != e.To {
				g.Edges = append(g.Edges, e)
			}
		}
		plan := Arrange(g)
		checkPlan(t, g, plan)
		if diff := cmp.Diff(plan, Arrange(g)); diff != "" {
			t.Fatalf("a second plan differs:\n%s", diff)
		}
	})
}

func TestUsualShapesHaveNoCrossing(t *testing.T) {
	for name, g := range map[string]Graph{
		"ring":               switches(12, 0, true),
		"ring with stations": switches(6, 8, true),
		"star":               switches(1, 30, false),
		"chain":              switches(8, 3, false),
		"too big to polish":  switches(100, 3, true),
	} {
		t.Run(name, func(t *testing.T) {
			plan := Arrange(g)
			checkPlan(t, g, plan)
			at := plan.Centres
			for k, e := range g.Edges {
				for _, f := range g.Edges[:k] {
					if crosses(at[e.From], at[e.To], at[f.From], at[f.To]) {
						t.Errorf("%v crosses %v", e, f)
					}
				}
			}
		})
	}
}

func TestChainRunsLeftToRight(t *testing.T) {
	g := graphOf(4, Edge{3, 1}, Edge{1, 0}, Edge{0, 2})
	at := Arrange(g).Centres
	for _, e := range g.Edges {
		if at[e.From].X >= at[e.To].X {
			t.Errorf("%v goes from %v to %v", e, at[e.From], at[e.To])
		}
	}
}

func TestEdgeBendsAroundBox(t *testing.T) {
	boxes, centres := graphOf(3).Boxes, []Point{{}, {X: 300}, {X: 150, Y: 5}}
	there, back := bend(boxes, centres, Edge{0, 1}), bend(boxes, centres, Edge{1, 0})
	if there >= 5-boxes[2].Height/2 || back != -there {
		t.Errorf("the bends are %v and %v; want one curve above the box", there, back)
	}
	if got := bend(boxes, centres, Edge{0, 2}); got != 0 {
		t.Errorf("an edge with nothing in its way bends by %v", got)
	}
}
