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

func TestRoutesOverOpenSteps(t *testing.T) {
	// From 0 to 3 lead the ways over 1 and over 2. Node 0 meets 1 first, and node 3 meets 2 first.
	g := NewGraph(4)
	for _, link := range [][2]int{{0, 1}, {0, 2}, {2, 3}, {1, 3}} {
		g.Join(link[0], link[1])
	}
	for _, test := range []struct {
		name   string
		closed [2]int
		limit  int
		want   [][]int
	}{
		{"the node reached first wins a tie", [2]int{}, 1, [][]int{{0, 1, 3}}},
		{"a closed step is not taken", [2]int{1, 3}, 9, [][]int{{0, 2, 3}}},
		{"its other direction stays open", [2]int{3, 1}, 9, [][]int{{0, 1, 3}, {0, 2, 3}}},
	} {
		open := func(from, to int) bool { return [2]int{from, to} != test.closed }
		if got := g.ShortestOver(open, 0, 3, test.limit); !reflect.DeepEqual(got, test.want) {
			t.Errorf("%s: routes %v, want %v", test.name, got, test.want)
		}
	}
	if got := g.ShortestOver(func(_, to int) bool { return to != 3 }, 0, 3, 9); got != nil {
		t.Errorf("routes %v lead to a node that is cut off", got)
	}
}
