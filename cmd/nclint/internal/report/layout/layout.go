// Package layout places the boxes of a graph so that none overlap and edges
// are easy to follow. The same graph always gets the same places.
package layout

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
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
	aspect = 1.6
	// stretch widens a drawing, as boxes are wider than they are high.
	stretch = 1.3
	// polishLimit is the most boxes and edges whose conflicts are worth counting.
	polishLimit = 600
)

// Arrange gives the centre of each box, and the size of the whole drawing,
// whose corner is the origin. It takes time quadratic in the number of boxes.
func Arrange(graph Graph) ([]Point, Size) {
	parts := split(graph)
	area, widest := 0.0, 0.0
	for _, p := range parts {
		p.arrange()
		size := p.size()
		area += (size.Width + shortEdge/2) * (size.Height + shortEdge/2)
		widest = max(widest, size.Width)
	}

	// Parts go on shelves, tallest first.
	slices.SortStableFunc(parts, func(a, b *part) int { return cmp.Compare(b.size().Height, a.size().Height) })
	var (
		centres = make([]Point, len(graph.Boxes))
		shelf   = max(widest, math.Sqrt(area*aspect))
		corner  Point
		whole   Size
	)
	for _, p := range parts {
		low, _ := p.bounds()
		size := p.size()
		if corner.X+size.Width > shelf {
			corner = Point{0, whole.Height + shortEdge/2}
		}
		for v, at := range p.at {
			at = at.minus(low).plus(corner)
			centres[p.ids[v]] = Point{math.Round(at.X), math.Round(at.Y)}
		}
		whole = Size{max(whole.Width, corner.X+size.Width), max(whole.Height, corner.Y+size.Height)}
		corner.X += size.Width + shortEdge/2
	}
	return centres, Size{math.Ceil(whole.Width), math.Ceil(whole.Height)}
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

// arrange keeps the tidiest of a few sketches, and polishes it.
func (p *part) arrange() {
	core := p.core()
	if len(p.boxes)+len(p.edges) > polishLimit {
		p.sketch(core, 0)
		p.separate()
		return
	}
	const sketches = 16
	var best []Point
	least := math.Inf(1)
	for seed := range uint64(sketches) {
		p.sketch(core, seed)
		if cost := p.conflicts() + p.size().span()/shortEdge; cost < least {
			best, least = p.at, cost
		}
	}
	p.at = best
	p.untangle()
	p.separate()
}

func (p *part) sketch(core core, seed uint64) {
	p.at = make([]Point, len(p.boxes))
	for k, at := range relax(core.distances, rand.New(rand.NewPCG(seed, 0))) {
		p.at[core.hubs[k]] = at
	}
	p.fanOut(core)
	p.orient()
}

// orient turns and stretches a sketch to fill a window.
func (p *part) orient() {
	const turns = 90
	sketch := slices.Clone(p.at)
	turn := func(step int) {
		along := polar(1, math.Pi*float64(step)/turns)
		for v, at := range sketch {
			p.at[v] = Point{stretch * at.dot(along), along.cross(at)}
		}
	}
	best, least := 0, math.Inf(1)
	for step := range turns {
		turn(step)
		// The area favours drawings whose lines are level.
		if size := p.size(); size.span()+2*math.Sqrt(size.Width*size.Height) < least {
			best, least = step, size.span()+2*math.Sqrt(size.Width*size.Height)
		}
	}
	turn(best)
	rightwards := 0.0
	for _, e := range p.edges {
		rightwards += p.at[e.To].X - p.at[e.From].X
	}
	if rightwards < 0 {
		turn(best + turns)
	}
}

func (p *part) bounds() (low, high Point) {
	low, high = Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for v, at := range p.at {
		half := p.boxes[v].half()
		low = Point{min(low.X, at.X-half.X), min(low.Y, at.Y-half.Y)}
		high = Point{max(high.X, at.X+half.X), max(high.Y, at.Y+half.Y)}
	}
	return low, high
}

func (p *part) size() Size {
	low, high := p.bounds()
	return Size{high.X - low.X, high.Y - low.Y}
}
