package failure

import (
	"slices"

	"nclint/checker/internal/contract"
	"nclint/schema"
)

// A direction is a port by its two nodes, since an idle one has no index. The ports
// of a bus affect each other, so they are all one direction: that of its first two nodes.
type direction [2]int

// directions gives that of each two nodes on a bus.
type directions map[direction]direction

func directionsIn(spec *schema.Network) directions {
	onBus := directions{}
	for _, link := range spec.Links {
		if link.Bus == nil {
			continue
		}
		for _, from := range link.Bus.Nodes {
			for _, to := range link.Bus.Nodes {
				onBus[direction{from, to}] = link.Between
			}
		}
	}
	return onBus
}

// along gives the directions of a route of nodes.
func (d directions) along(nodes []int) []direction {
	way := make([]direction, len(nodes)-1)
	for k := range way {
		way[k] = direction{nodes[k], nodes[k+1]}
		if shared, onBus := d[way[k]]; onBus {
			way[k] = shared
		}
	}
	return way
}

// onlyCut says that a detour puts no traffic anywhere new.
func onlyCut(spec *schema.Network, detour schema.Detour) bool {
	return detour.Choices == nil || detour.Lost && len(spec.Flows[detour.Flow].Paths) == 1
}

// touchedFlows marks the flows that an outage can reach: those that meet a port
// whose traffic changes, or one that such a port feeds. The others keep their bounds.
func touchedFlows(spec *schema.Network, net *contract.Network, outage schema.Outage) []bool {
	// What holds frames back before their queues may tie the ports of a node together.
	if !net.Everywhere(contract.JoinsAtOnce) ||
		slices.ContainsFunc(outage.Detours, func(detour schema.Detour) bool { return detour.Unlisted }) {
		return slices.Repeat([]bool{true}, len(spec.Flows))
	}
	directions := directionsIn(spec)
	ways := make([][][]direction, len(spec.Flows))
	for i := range spec.Flows {
		for _, path := range spec.Flows[i].Paths {
			ways[i] = append(ways[i], directions.along(spec.NodesOf(path)))
		}
	}
	changed := map[direction]bool{}
	mark := func(ways ...[]direction) {
		for _, port := range slices.Concat(ways...) {
			changed[port] = true
		}
	}
	for _, detour := range outage.Detours {
		if detour.Choices == nil {
			continue
		}
		before := ways[detour.Flow]
		var after [][]direction
		for _, nodes := range slices.Concat(detour.Choices...) {
			after = append(after, directions.along(nodes))
		}
		ways[detour.Flow] = after
		switch {
		case !onlyCut(spec, detour):
			mark(slices.Concat(before, after)...)
		// Bounds allow for a flow that sends nothing, unless a clock counts on its frames.
		case len(after[0]) > 0 || spec.Precision != nil:
			mark(before[0][len(after[0]):])
		}
	}
	touched := make([]bool, len(spec.Flows))
	for known := 0; known < len(changed); {
		known = len(changed)
		for i := range ways {
			for _, way := range ways[i] {
				if at := slices.IndexFunc(way, func(port direction) bool { return changed[port] }); at >= 0 {
					touched[i] = true
					mark(way[at:])
				}
			}
			// Where replicas meet, each feeds the ways of the others.
			if touched[i] && spec.Flows[i].Replicated {
				mark(ways[i]...)
			}
		}
	}
	return touched
}
