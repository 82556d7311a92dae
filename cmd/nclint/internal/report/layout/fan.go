package layout

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A sector is the angle between two of a hub's edges to other hubs.
type sector struct {
	start, width float64
	// appeal is higher for a sector that faces away from the other hubs.
	appeal float64
	leaves int
}

// fanOut places the leaves of each hub around it, in their order.
func (p *part) fanOut(c core) {
	var middle Point
	for _, hub := range c.hubs {
		middle = r2.Add(middle, r2.Scale(1/float64(len(c.hubs)), p.at[hub]))
	}
	for _, hub := range c.hubs {
		leaves := p.leaves(hub)
		sectors := p.sectors(hub, r2.Sub(p.at[hub], middle))
		for range leaves {
			roomiest := slices.MaxFunc(sectors, func(a, b *sector) int {
				return cmp.Compare(a.appeal*a.width/float64(a.leaves+2), b.appeal*b.width/float64(b.leaves+2))
			})
			roomiest.leaves++
		}
		for _, s := range sectors {
			p.fill(s, hub, leaves[:s.leaves], len(c.hubs) == 1)
			leaves = leaves[s.leaves:]
		}
	}
}

func (p *part) sectors(hub int, outwards Point) []*sector {
	var angles []float64
	for _, v := range p.neighbours[hub] {
		if !p.isLeaf(v) {
			angles = append(angles, angleOf(r2.Sub(p.at[v], p.at[hub])))
		}
	}
	if len(angles) == 0 {
		angles = []float64{0}
	}
	slices.Sort(angles)
	angles = append(angles, angles[0]+2*math.Pi)
	sectors := make([]*sector, len(angles)-1)
	for k := range sectors {
		start, width := angles[k], angles[k+1]-angles[k]
		facing := r2.Dot(polar(1, start+width/2), outwards) / (r2.Norm(outwards) + shortEdge)
		sectors[k] = &sector{start: start, width: width, appeal: 1 + facing}
	}
	return sectors
}

// fill spreads leaves over a sector. Unless the hub is alone, they keep to its middle.
func (p *part) fill(s *sector, hub int, leaves []int, alone bool) {
	count := float64(len(leaves))
	step := min(s.width/(count+1), math.Pi/4)
	if alone {
		step = s.width / count
	}
	radius := p.fanRadius(hub, leaves, step)
	for k, leaf := range leaves {
		p.at[leaf] = r2.Add(p.at[hub], polar(radius, s.start+s.width/2+step*(float64(k)-(count-1)/2)))
	}
}

// fanRadius is how far from their hub leaves must be, if they are an angle apart.
func (p *part) fanRadius(hub int, leaves []int, angle float64) float64 {
	girth := 0.0
	for _, leaf := range leaves {
		girth = max(girth, p.boxes[leaf].girth())
	}
	return max((girth+p.boxes[hub].girth()+shortEdge)/2, (girth+gap)/angle)
}
