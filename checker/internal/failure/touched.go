package failure

import (
	"slices"

	"nclint/checker/internal/contract"
	"nclint/schema"
)

// A direction is a port by its two nodes, since an idle one has no index.
type direction [2]int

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
	ways := make([][][]direction, len(spec.Flows))
	for i := range spec.Flows {
		for _, path := range spec.Flows[i].Paths {
			way := make([]direction, len(path.Servers))
			for k, j := range path.Servers {
				way[k] = direction{spec.Servers[j].Port.From, spec.Servers[j].Port.To}
			}
			ways[i] = append(ways[i], way)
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
		after := directionsOf(slices.Concat(detour.Choices...))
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

func directionsOf(routes [][]int) [][]direction {
	ways := make([][]direction, len(routes))
	for r, nodes := range routes {
		for k, node := range nodes[1:] {
			ways[r] = append(ways[r], direction{nodes[k], node})
		}
	}
	return ways
}
