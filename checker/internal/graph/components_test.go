package graph

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

type lists [][]int32

func (l lists) Len() int { return len(l) }

func (l lists) Edge(v int32, i int) (int32, bool) {
	if i < len(l[v]) {
		return l[v][i], true
	}
	return 0, false
}

func TestComponentsAgainstGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		ours, theirs := make(lists, 1+random.IntN(20)), simple.NewDirectedGraph()
		for v := range ours {
			theirs.AddNode(simple.Node(v))
		}
		for range random.IntN(2 * len(ours)) {
			v, w := random.IntN(len(ours)), random.IntN(len(ours))
			if ours[v] = append(ours[v], int32(w)); v != w {
				theirs.SetEdge(simple.Edge{F: simple.Node(v), T: simple.Node(w)})
			}
		}
		place, count := make([]int, len(ours)), 0
		Components(ours, func(component []int32) bool {
			count++
			for _, v := range component {
				place[v] = count
			}
			return true
		})
		want := topo.TarjanSCC(theirs)
		if count != len(want) {
			t.Fatalf("%v has %d components, want %d", ours, count, len(want))
		}
		for _, component := range want {
			for _, v := range component {
				if place[v.ID()] != place[component[0].ID()] {
					t.Fatalf("%v: %v is split", ours, component)
				}
			}
		}
		for v, heads := range ours {
			for _, w := range heads {
				if place[w] > place[v] {
					t.Fatalf("%v: %d comes before %d", ours, v, w)
				}
			}
		}
	}
}
