// Package graph finds strongly connected components.
//
// It stands in for gonum's TarjanSCC, which recurses and keeps maps: the
// graphs here have millions of vertices and chains as long.
package graph

import "math"

// A Graph has the vertices 0 to Len()−1.
type Graph interface {
	Len() int
	// Edge gives the head of v's i-th edge, and false past its last.
	Edge(v int32, i int) (int32, bool)
}

// Components calls visit with each strongly connected component, after all
// those that its edges lead to, until visit returns false. The slice is only
// valid during the call. This is Tarjan's algorithm.
func Components(g Graph, visit func(component []int32) bool) {
	const unseen, done = 0, math.MaxInt32
	type frame struct {
		vertex, index int32
		edge          int
	}
	var (
		low     = make([]int32, g.Len())
		calls   []frame
		open    []int32
		counter int32
	)
	enter := func(v int32) {
		counter++
		low[v] = counter
		open = append(open, v)
		calls = append(calls, frame{vertex: v, index: counter})
	}
	for start := range int32(g.Len()) {
		if low[start] == unseen {
			enter(start)
		}
		for len(calls) > 0 {
			top := &calls[len(calls)-1]
			v := top.vertex
			if w, ok := g.Edge(v, top.edge); ok {
				if low[w] == unseen {
					enter(w) // The edge is looked at again on return.
				} else {
					low[v] = min(low[v], low[w])
					top.edge++
				}
				continue
			}
			isRoot := low[v] == top.index
			calls = calls[:len(calls)-1]
			if !isRoot {
				continue
			}
			first := len(open) - 1
			for open[first] != v {
				first--
			}
			for _, w := range open[first:] {
				low[w] = done
			}
			if !visit(open[first:]) {
				return
			}
			open = open[:first]
		}
	}
}
