package schema

import "slices"

// fromSource stands for the server before a path's first.
const fromSource = -1

// Predecessors gives, for each server of a Replicated flow, those from which it
// gets a copy, with -1 for the flow's source. Copies meet at a node, so each of
// its ports sends the first copy that came by any link.
func (n *Network) Predecessors(flow *Flow) map[int][]int {
	place := func(j int) int {
		if port := n.Servers[j].Port; port != nil {
			return port.From
		}
		return j
	}
	into := map[int][]int{}
	for _, path := range flow.Paths {
		previous := fromSource
		for _, j := range path.Servers {
			if at := place(j); !slices.Contains(into[at], previous) {
				into[at] = append(into[at], previous)
			}
			previous = j
		}
	}
	before := map[int][]int{}
	for _, path := range flow.Paths {
		for _, j := range path.Servers {
			before[j] = into[place(j)]
		}
	}
	return before
}
