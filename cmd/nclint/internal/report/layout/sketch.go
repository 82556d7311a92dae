package layout

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// arrange keeps the tidiest of a few sketches, and polishes it.
func (p *part) arrange() {
	const sketches = 16
	c := p.core()
	hubsFor := func(seed uint64) []Point { return relax(c.distances, rand.New(rand.NewPCG(seed, 0))) }
	best := hubsFor(0)
	if len(p.boxes)+len(p.edges) > polishLimit {
		p.sketch(c, best)
		p.spread()
		p.separate()
		return
	}
	least := p.untidiness(c, best)
	for seed := range uint64(sketches - 1) {
		hubs := hubsFor(seed + 1)
		if cost := p.untidiness(c, hubs); cost < least {
			best, least = hubs, cost
		}
	}
	p.moveFans(c, best)
	p.sketch(c, best)
	p.untangle()
	p.separate()
}

// sketch places all boxes, given the hubs.
func (p *part) sketch(c core, hubs []Point) {
	p.at = make([]Point, len(p.boxes))
	for k, at := range hubs {
		p.at[c.hubs[k]] = at
	}
	p.fanOut(c)
	p.orient()
}

// untidiness counts the conflicts in a sketch, and its size, which shrinks the labels.
func (p *part) untidiness(c core, hubs []Point) float64 {
	p.sketch(c, hubs)
	return p.conflicts() + 3*p.size().span()/shortEdge
}

// moveFans moves hubs out of conflicts, with their leaves, where there are a
// few hubs with many leaves. Moving one box at a time cannot do that.
func (p *part) moveFans(c core, hubs []Point) {
	const mostHubs, rounds, directions = 16, 6, 8
	if len(hubs) > mostHubs || len(p.boxes) < 2*len(hubs) {
		return
	}
	least := p.untidiness(c, hubs)
	if p.conflicts() == 0 {
		return
	}
	for round := range rounds {
		stride := 2 * shortEdge / float64(int(1)<<(round%3))
		for k, from := range hubs {
			best := from
			for direction := range directions {
				hubs[k] = r2.Add(from, polar(stride, 2*math.Pi*float64(direction)/directions))
				// A move must gain more than a slightly smaller drawing.
				if cost := p.untidiness(c, hubs); cost < least-crossingCost {
					best, least = hubs[k], cost
				}
			}
			hubs[k] = best
		}
	}
}

// spread enlarges a sketch that folds onto itself, as that of a torus does,
// until each box can stay near its place.
func (p *part) spread() {
	const roomPerBox = 8
	area := 0.0
	for _, box := range p.boxes {
		area += box.Width * box.Height
	}
	// A thin sketch has room on both sides.
	span := p.size().span()
	factor := max(1, math.Sqrt(roomPerBox*area*aspect)/span)
	for v, at := range p.at {
		p.at[v] = r2.Scale(factor, at)
	}
}

// slant is 0 if all edges between hubs are level or upright, and at most 1.
func (p *part) slant() float64 {
	excess, total := 0.0, 1.0
	for _, e := range p.edges {
		if along := r2.Sub(p.at[e.To], p.at[e.From]); !p.isLeaf(e.From) && !p.isLeaf(e.To) {
			excess += min(math.Abs(along.X), math.Abs(along.Y))
			total += max(math.Abs(along.X), math.Abs(along.Y))
		}
	}
	return excess / total
}

// orient turns and stretches a sketch to fill a window.
func (p *part) orient() {
	const turns = 90
	sketch := slices.Clone(p.at)
	turn := func(step int) {
		along := polar(1, math.Pi*float64(step)/turns)
		for v, at := range sketch {
			p.at[v] = Point{X: stretch * r2.Dot(at, along), Y: r2.Cross(along, at)}
		}
	}
	best, least := 0, math.Inf(1)
	for step := range turns {
		turn(step)
		if cost := p.size().span() * (1 + p.slant()/4); cost < least {
			best, least = step, cost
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
