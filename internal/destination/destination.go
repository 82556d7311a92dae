// Package destination tells which paths of a flow count as one: the replicas that end at one node.
package destination

import (
	"slices"

	"nclint/internal/routing"
	"nclint/schema"
)

// Shared says that two of a flow's paths are one, or replicas with one destination.
// In a spec of servers all replicas have one, whichever servers they end with.
func Shared(network *schema.Network, flow *schema.Flow, p, q int) bool {
	if !flow.Replicated {
		return p == q
	}
	return len(network.Nodes) == 0 || flow.Paths[p].Destination == flow.Paths[q].Destination
}

// Paths lists the paths that have a delay of their own: of replicas, the first to each destination.
func Paths(network *schema.Network, flow *schema.Flow) []int {
	var own []int
	for p := range flow.Paths {
		if !flow.Replicated || !slices.ContainsFunc(own, func(q int) bool { return Shared(network, flow, p, q) }) {
			own = append(own, p)
		}
	}
	return own
}

// Several says that a flow has more than one of Paths.
func Several(network *schema.Network, flow *schema.Flow) bool {
	return !Shared(network, flow, 0, len(flow.Paths)-1) || flow.Replicated && len(Paths(network, flow)) > 1
}

// Copies lists the paths that are Shared with one, itself among them.
func Copies(network *schema.Network, flow *schema.Flow, p int) []int {
	if !flow.Replicated {
		return []int{p}
	}
	var copies []int
	for q := range flow.Paths {
		if Shared(network, flow, p, q) {
			copies = append(copies, q)
		}
	}
	return copies
}

// Limits says that a deadline holds for one of its flow's paths.
func Limits(network *schema.Network, deadline *schema.Deadline, p int) bool {
	flow := &network.Flows[deadline.Flow]
	return flow.Paths[p].Destination == deadline.Destination || flow.Replicated && len(network.Nodes) == 0
}

// Ends lists the last servers of the Copies of a path.
func Ends(network *schema.Network, flow *schema.Flow, p int) []int {
	var ends []int
	for _, q := range Copies(network, flow, p) {
		servers := flow.Paths[q].Servers
		ends = append(ends, servers[len(servers)-1])
	}
	return ends
}

// Feeders marks the servers by which a replica can get to the destination of a path, with -1 for the source.
func Feeders(network *schema.Network, flow *schema.Flow, p int) map[int]bool {
	return routing.Upstream(network.Predecessors(flow), Ends(network, flow, p), func(int) bool { return true })
}

// Leads says that a server hands a flow's frames to a node.
func Leads(network *schema.Network, flow *schema.Flow, server, node int) bool {
	return slices.ContainsFunc(flow.Paths, func(path schema.Path) bool {
		k := slices.Index(path.Servers, server)
		return k >= 0 && network.NodesOf(path)[k+1] == node
	})
}
