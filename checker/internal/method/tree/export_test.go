package tree

import (
	"slices"

	"nclint/checker/internal/contract"
)

// These treat a small network as a large one.

func (r *Rings) SparingAny(plan Plan) Plan { return r.sparing(plan, 0) }
func (r *Rings) SwampedAny() []bool        { return r.swamped(0) }

func ShortTrunks(net *contract.Network, depth int) Plan {
	return &Trunks{net: net, depths: slices.Repeat([]int32{int32(depth)}, len(net.Servers))}
}

func SmallForest(net *contract.Network, limit int) Plan {
	var arcs []int32
	for a, arc := range net.Arcs {
		if net.KeepsUp(arc.From) {
			arcs = append(arcs, int32(a))
		}
	}
	f, _ := forestOf(net, arcs, func(int32) int { return limit })
	return f
}
