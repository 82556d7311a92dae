package routing

import (
	"reflect"
	"testing"
)

func TestRoutesDoNotPassABlockedNode(t *testing.T) {
	// From 0 to 3 lead the ways over 1, over 2, and over 4 and 5.
	g := NewGraph(6)
	for _, link := range [][2]int{{0, 1}, {1, 3}, {0, 2}, {2, 3}, {0, 4}, {4, 5}, {5, 3}} {
		g.Join(link[0], link[1])
	}
	for _, step := range []struct {
		block int
		want  [][]int
	}{
		{0, [][]int{{0, 1, 3}, {0, 2, 3}}},
		{3, [][]int{{0, 1, 3}, {0, 2, 3}}},
		{1, [][]int{{0, 2, 3}}},
		{2, [][]int{{0, 4, 5, 3}}},
		{5, nil},
	} {
		g.Block(step.block)
		if got := g.Shortest(0, 3, 9); !reflect.DeepEqual(got, step.want) {
			t.Errorf("with %d blocked too: routes %v, want %v", step.block, got, step.want)
		}
	}
}
