// Package layout places the boxes of a graph so that none overlap and edges
// are easy to follow. The same graph always gets the same places.
package layout

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A Graph is boxes, and edges between them. Edges point to the right where
// they can. They may repeat, and none joins a box to itself.
type Graph struct {
	Boxes []Size
	Edges []Edge
}

// An Edge joins two boxes, given as indexes into Graph.Boxes.
type Edge struct {
	From, To int
}

const (
	// gap is the least room between two boxes.
	gap = 8
	// shortEdge is the length of an edge between small boxes.
	shortEdge = 84
	// aspect is the shape of the window that a drawing should fill.
	aspect = 1.4
	// stretch widens a drawing, as boxes are wider than they are high.
	stretch = 1.3
	// polishLimit is the most boxes and edges whose conflicts are worth counting.
	polishLimit = 600
)

// A Plan says where the boxes and edges of a Graph go, in their order.
type Plan struct {
	// Size holds all boxes, from the origin.
	Size    Size
	Centres []Point
	// Bends say how far the middle of each edge is to the right of a straight line.
	Bends []float64
}

// Arrange takes time quadratic in the size of the graph.
func Arrange(graph Graph) Plan {
	parts := split(graph)
	for _, p := range parts {
		p.arrange()
	}
	plan := Plan{Centres: make([]Point, len(graph.Boxes))}
	plan.shelve(parts)
	for _, e := range graph.Edges {
		plan.Bends = append(plan.Bends, bend(graph.Boxes, plan.Centres, e))
	}
	return plan
}

// shelve puts parts side by side in rows, the tallest first.
func (plan *Plan) shelve(parts []*part) {
	area, widest := 0.0, 0.0
	for _, p := range parts {
		size := p.size()
		area += (size.Width + shortEdge/2) * (size.Height + shortEdge/2)
		widest = max(widest, size.Width)
	}
	slices.SortStableFunc(parts, func(a, b *part) int { return cmp.Compare(b.size().Height, a.size().Height) })
	var (
		shelf  = max(widest, math.Sqrt(area*aspect))
		corner Point
		whole  Size
	)
	for _, p := range parts {
		low, _ := p.bounds()
		size := p.size()
		if corner.X+size.Width > shelf {
			corner = Point{X: 0, Y: whole.Height + shortEdge/2}
		}
		for v, at := range p.at {
			at = r2.Add(r2.Sub(at, low), corner)
			plan.Centres[p.ids[v]] = Point{X: math.Round(at.X), Y: math.Round(at.Y)}
		}
		whole = Size{max(whole.Width, corner.X+size.Width), max(whole.Height, corner.Y+size.Height)}
		corner.X += size.Width + shortEdge/2
	}
	plan.Size = Size{math.Ceil(whole.Width), math.Ceil(whole.Height)}
}

// A part is a connected piece of a Graph, with its own numbering of boxes.
type part struct {
	// ids are the boxes' indexes in the Graph.
	ids        []int
	boxes      []Size
	edges      []Edge
	neighbours [][]int
	at         []Point
}

func split(graph Graph) []*part {
	adjacent := make([][]int, len(graph.Boxes))
	for _, e := range graph.Edges {
		adjacent[e.From] = append(adjacent[e.From], e.To)
		adjacent[e.To] = append(adjacent[e.To], e.From)
	}
	var parts []*part
	owner, local := make([]*part, len(graph.Boxes)), make([]int, len(graph.Boxes))
	for first := range graph.Boxes {
		if owner[first] != nil {
			continue
		}
		p := &part{ids: []int{first}}
		owner[first] = p
		for v := 0; v < len(p.ids); v++ {
			p.boxes = append(p.boxes, graph.Boxes[p.ids[v]])
			for _, id := range adjacent[p.ids[v]] {
				if owner[id] == nil {
					owner[id], local[id] = p, len(p.ids)
					p.ids = append(p.ids, id)
				}
			}
		}
		p.neighbours = make([][]int, len(p.ids))
		parts = append(parts, p)
	}
	for _, e := range graph.Edges {
		if p, u, v := owner[e.From], local[e.From], local[e.To]; !slices.Contains(p.neighbours[u], v) {
			p.edges = append(p.edges, Edge{u, v})
			p.neighbours[u] = append(p.neighbours[u], v)
			p.neighbours[v] = append(p.neighbours[v], u)
		}
	}
	return parts
}

func (p *part) bounds() (low, high Point) {
	low, high = Point{X: math.Inf(1), Y: math.Inf(1)}, Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for v, at := range p.at {
		half := p.boxes[v].half()
		low = Point{X: min(low.X, at.X-half.X), Y: min(low.Y, at.Y-half.Y)}
		high = Point{X: max(high.X, at.X+half.X), Y: max(high.Y, at.Y+half.Y)}
	}
	return low, high
}

func (p *part) size() Size {
	low, high := p.bounds()
	return Size{high.X - low.X, high.Y - low.Y}
}
