package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// What each conflict costs. An edge under a box is worse than a crossing, as
// it seems to end there.
const (
	crossingCost = 1
	grazingCost  = 10
	overlapCost  = 80
)

func (p *part) conflicts() float64 {
	total := 0.0
	for v := range p.boxes {
		total += p.conflictsOf(v)
	}
	return total / 2
}

// conflictsOf is the cost of all conflicts that depend on where one box is.
func (p *part) conflictsOf(v int) float64 {
	cost, at := 0.0, p.at[v]
	for u, other := range p.at {
		if u == v {
			continue
		}
		if overlap(at, p.boxes[v], other, p.boxes[u]) {
			cost += overlapCost
		}
		for _, w := range p.neighbours[v] {
			if w != u && grazes(at, p.at[w], other, p.boxes[u]) {
				cost += grazingCost
			}
		}
	}
	for _, e := range p.edges {
		if e.From == v || e.To == v {
			continue
		}
		if grazes(p.at[e.From], p.at[e.To], at, p.boxes[v]) {
			cost += grazingCost
		}
		for _, w := range p.neighbours[v] {
			if w != e.From && w != e.To && crosses(at, p.at[w], p.at[e.From], p.at[e.To]) {
				cost += crossingCost
			}
		}
	}
	return cost
}

// untangle moves boxes out of conflicts, but not far. A box without a conflict
// stays where it is, so that the sketch keeps its symmetry.
func (p *part) untangle() {
	const rounds, directions = 24, 8
	home := slices.Clone(p.at)
	cost := func(v int) float64 {
		strayed := r2.Scale(1.6/shortEdge, r2.Sub(p.at[v], home[v]))
		return p.conflictsOf(v) + r2.Norm2(strayed)
	}
	for round := range rounds {
		stride := shortEdge / float64(int(1)<<(round%4))
		for v, from := range p.at {
			best, least := from, cost(v)
			for k := 0; k < directions && least > 0; k++ {
				p.at[v] = r2.Add(from, polar(stride, 2*math.Pi*(float64(k)+float64(round/4)/(rounds/4))/directions))
				if tried := cost(v); tried < least {
					best, least = p.at[v], tried
				}
			}
			p.at[v] = best
		}
	}
}

// separate leaves no overlap: each box takes the first free place on a spiral
// around its own.
func (p *part) separate() {
	const goldenAngle = 2.399963229728653
	for v, home := range p.at {
		for step, obstacle := 1.0, 0; ; step++ {
			// What was in the way last time most likely still is.
			if obstacle >= v || !overlap(p.at[v], p.boxes[v], p.at[obstacle], p.boxes[obstacle]) {
				if obstacle = p.firstOverlap(v); obstacle == v {
					break
				}
			}
			p.at[v] = r2.Add(home, polar(gap*math.Sqrt(step), step*goldenAngle))
		}
	}
}

// firstOverlap is v itself, unless an earlier box overlaps it.
func (p *part) firstOverlap(v int) int {
	for u := range v {
		if overlap(p.at[v], p.boxes[v], p.at[u], p.boxes[u]) {
			return u
		}
	}
	return v
}
