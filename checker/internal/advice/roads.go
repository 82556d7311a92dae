package advice

import (
	"slices"

	"nclint/schema"
)

// roads are the links of a network, as a new route may use them.
type roads struct {
	neighbours [][]int
	// forwards says that a node is known to pass frames on.
	forwards []bool
}

// roadsOf takes a node that sends or receives for an end station, unless the
// spec says that it forwards, or a listed path crosses it.
func roadsOf(spec *schema.Network) *roads {
	r := &roads{make([][]int, len(spec.Nodes)), slices.Repeat([]bool{true}, len(spec.Nodes))}
	for _, link := range spec.Links {
		a, b := link.Between[0], link.Between[1]
		r.neighbours[a], r.neighbours[b] = append(r.neighbours[a], b), append(r.neighbours[b], a)
	}
	var crossed []int
	for i := range spec.Flows {
		crossed = append(crossed, spec.Flows[i].Via...)
		for _, path := range spec.Flows[i].Paths {
			nodes := nodesOf(spec, path)
			r.forwards[nodes[0]], r.forwards[nodes[len(nodes)-1]] = false, false
			if !path.Computed {
				crossed = append(crossed, nodes[1:len(nodes)-1]...)
			}
		}
	}
	for _, n := range crossed {
		r.forwards[n] = true
	}
	for n, node := range spec.Nodes {
		if node.Forwards != nil {
			r.forwards[n] = *node.Forwards
		}
	}
	return r
}

func nodesOf(spec *schema.Network, path schema.Path) []int {
	nodes := []int{spec.Servers[path.Servers[0]].Port.From}
	for _, j := range path.Servers {
		nodes = append(nodes, spec.Servers[j].Port.To)
	}
	return nodes
}

// shortest gives up to limit of the routes of fewest links that are open at every step.
func (r *roads) shortest(from, to, limit int, open func(from, to int) bool) [][]int {
	routes := make([][][]int, len(r.neighbours))
	routes[from] = [][]int{{from}}
	for queue := []int{from}; len(queue) > 0 && queue[0] != to; queue = queue[1:] {
		node := queue[0]
		if node != from && !r.forwards[node] {
			continue
		}
		for _, next := range r.neighbours[node] {
			if !open(node, next) || routes[next] != nil && len(routes[next][0]) <= len(routes[node][0]) {
				continue
			}
			if routes[next] == nil {
				queue = append(queue, next)
			}
			for _, route := range routes[node][:min(len(routes[node]), limit-len(routes[next]))] {
				routes[next] = append(routes[next], append(slices.Clip(route), next))
			}
		}
	}
	return routes[to]
}

// pin gives the nodes to name in via for a route to be computed: one, if that is enough.
func (r *roads) pin(route, old []int) []int {
	only := func(part []int) bool {
		found := r.shortest(part[0], part[len(part)-1], 2, func(_, _ int) bool { return true })
		return len(found) == 1 && slices.Equal(found[0], part)
	}
	var fresh []int
	for k, node := range route {
		if !slices.Contains(old, node) {
			if only(route[:k+1]) && only(route[k:]) {
				return []int{node}
			}
			fresh = append(fresh, node)
		}
	}
	return fresh
}
