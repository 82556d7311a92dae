package schema

import "nclint/schema/internal/resolved"

// Predecessors gives, for each server of a Replicated flow, those from which it
// gets a copy, with -1 for the flow's source. Copies meet at a node, so each of
// its ports sends the first copy that came by any link but its own.
func (n *Network) Predecessors(flow *Flow) map[int][]int {
	portOf := func(j int) *resolved.Port { return (*resolved.Port)(n.Servers[j].Port) }
	return resolved.Predecessors(importPaths(flow.Paths), portOf)
}
