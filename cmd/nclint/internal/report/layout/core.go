package layout

import (
	"math"
	"slices"
)

// A core is a part without its leaves, as the switches are without the stations.
type core struct {
	hubs []int
	// distances are those wanted between hubs, in the order of hubs.
	distances [][]float64
}

// isLeaf is false for the first box, if there are only two.
func (p *part) isLeaf(v int) bool {
	return len(p.neighbours[v]) == 1 && (v > 0 || len(p.boxes) > 2)
}

func (p *part) leaves(hub int) []int {
	return slices.DeleteFunc(slices.Clone(p.neighbours[hub]), func(v int) bool { return !p.isLeaf(v) })
}

func (p *part) core() core {
	var c core
	room := make([]float64, len(p.boxes))
	for v := range p.boxes {
		if !p.isLeaf(v) {
			c.hubs = append(c.hubs, v)
			room[v] = p.room(v)
		}
	}
	// Hubs of about the same size get the same room, so that a ring is regular.
	most := slices.Max(room)
	for _, hub := range c.hubs {
		if room[hub] > 0.65*most {
			room[hub] = most
		}
	}
	for _, hub := range c.hubs {
		all := p.distancesFrom(hub, room)
		row := make([]float64, len(c.hubs))
		for k, other := range c.hubs {
			row[k] = all[other]
		}
		c.distances = append(c.distances, row)
	}
	return c
}

// room is a hub's share of the length of its edges to other hubs.
func (p *part) room(hub int) float64 {
	girth, leaves := p.boxes[hub].girth(), p.leaves(hub)
	// The denser the graph, the more its edges need to be seen between boxes.
	room := (girth + shortEdge/2) / 2 * max(1, math.Pow(float64(len(p.neighbours[hub])-len(leaves))/2, 0.2))
	if len(leaves) == 0 {
		return room
	}
	return max(room, 1.15*p.fanRadius(hub, leaves, 1.3*math.Pi/float64(len(leaves))))
}

// distancesFrom measures along the paths with the fewest edges.
func (p *part) distancesFrom(start int, room []float64) []float64 {
	distances := make([]float64, len(p.boxes))
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		u := queue[0]
		for _, v := range p.neighbours[u] {
			if v != start && distances[v] == 0 {
				distances[v] = distances[u] + room[u] + room[v]
				queue = append(queue, v)
			}
		}
	}
	return distances
}
