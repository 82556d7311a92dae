package tree

import "nclint/checker/internal/contract"

// These treat a small network as a large one.

func (r *Rings) SparingAny(plan Plan) Plan { return r.sparing(plan, 0) }
func (r *Rings) SwampedAny() []bool        { return r.swamped(0) }

func ShortTrunks(net *contract.Network, depth int) Plan {
	return &Trunks{net: net, depth: int32(depth)}
}

func SmallForest(net *contract.Network, limit int) Plan {
	var arcs []int32
	for a, arc := range net.Arcs {
		if net.KeepsUp(arc.From) {
			arcs = append(arcs, int32(a))
		}
	}
	f, _ := forestOf(net, arcs, limit)
	return f
}
