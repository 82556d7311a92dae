package remedy

import (
	"cmp"
	"slices"
	"sync"

	"nclint/internal/routing"
	"nclint/schema"
)

// A router finds other routes for the flows of a spec that has links.
type router struct {
	spec *schema.Network
	// graph lets routes cross the nodes that surely forward, and stated all that the spec's own routes may cross.
	graph, stated *routing.Graph
}

// routerOnDemand puts off the work, as most plans need no router.
func routerOnDemand(spec *schema.Network) func() *router {
	return sync.OnceValue(func() *router { return newRouter(spec) })
}

func newRouter(spec *schema.Network) *router {
	stated := routing.NewGraph(len(spec.Nodes))
	for _, link := range spec.Links {
		if !link.Blocked {
			stated.Join(link.Nodes()...)
		}
	}
	for n, node := range spec.Nodes {
		if node.Forwards != nil && !*node.Forwards {
			stated.Block(n)
		}
	}
	graph := stated.Clone()
	for node, forwards := range forwarders(spec) {
		if !forwards {
			graph.Block(node)
		}
	}
	return &router{spec, graph, stated}
}

// forwarders says of each node whether a new route may cross it. One that sends or receives is
// taken for an end station, unless the spec says that it forwards, or a listed path crosses it.
func forwarders(spec *schema.Network) []bool {
	forwards := slices.Repeat([]bool{true}, len(spec.Nodes))
	var crossed []int
	for i := range spec.Flows {
		crossed = append(crossed, spec.Flows[i].Via...)
		for _, path := range spec.Flows[i].Paths {
			nodes := spec.NodesOf(path)
			last := len(nodes) - 1
			forwards[nodes[0]] = false
			forwards[nodes[last]] = false
			if !path.Computed {
				crossed = append(crossed, nodes[1:last]...)
			}
		}
	}
	for _, n := range crossed {
		forwards[n] = true
	}
	for n, node := range spec.Nodes {
		if node.Forwards != nil {
			forwards[n] = *node.Forwards
		}
	}
	return forwards
}

// The limits of the search for one flow's detours. Each detour costs a trial.
const (
	enoughDetours    = 4
	mostPortsAvoided = 8
	mostTiedDetours  = 3
)

// detours lists the shortest routes of a flow that leave out one of some ports,
// and keep to its via and avoid. Multicast flows and replicas have none.
func (r *router) detours(flow *schema.Flow, ports []int) (routes [][]int) {
	if len(flow.Paths) > 1 {
		return nil
	}
	old := r.spec.NodesOf(flow.Paths[0])
	ports = slices.DeleteFunc(slices.Clone(ports), func(j int) bool { return !slices.Contains(flow.Paths[0].Servers, j) })
	for _, j := range firstOf(ports, mostPortsAvoided) {
		port := r.spec.Servers[j].Port
		open := func(from, to int) bool {
			return (from != port.From || !slices.Contains(r.spec.Links[port.Link].Nodes(), to)) && !slices.Contains(flow.Avoid, to)
		}
		for _, route := range r.graph.ShortestOver(open, old[0], old[len(old)-1], mostTiedDetours) {
			missesVia := slices.ContainsFunc(flow.Via, func(node int) bool { return !slices.Contains(route, node) })
			known := slices.ContainsFunc(routes, func(other []int) bool { return slices.Equal(other, route) })
			if !missesVia && !known {
				routes = append(routes, route)
			}
		}
		if len(routes) >= enoughDetours {
			break
		}
	}
	slices.SortStableFunc(routes, func(a, b []int) int { return cmp.Compare(len(a), len(b)) })
	return routes
}

// statementOf gives the field, and its nodes, that make a flow take a route. A computed
// route stays computed, so that it still goes round a failed link, and its load with it.
// It is bound by via only where it is longer. Without nodes, there is no way to say it.
func (r *router) statementOf(flow *schema.Flow, route []int) (field string, nodes []int) {
	old := flow.Paths[0]
	switch {
	case !old.Computed:
		return "path", route
	case len(route)-1 > len(old.Servers):
		return "via", slices.Concat(flow.Via, r.viaFor(flow, route))
	}
	prefer, ok := r.stated.Clone().PreferFor(route, routing.Demands{Via: flow.Via, Avoid: flow.Avoid})
	if !ok {
		return "", nil
	}
	return "prefer", prefer
}

// viaFor gives the nodes to add to a flow's via for it to take a route: one, if that is enough.
func (r *router) viaFor(flow *schema.Flow, route []int) []int {
	old := r.spec.NodesOf(flow.Paths[0])
	var fresh []int
	for k, node := range route {
		if slices.Contains(old, node) {
			continue
		}
		if r.isOnlyShortest(route[:k+1]) && r.isOnlyShortest(route[k:]) {
			return []int{node}
		}
		fresh = append(fresh, node)
	}
	return fresh
}

func (r *router) isOnlyShortest(route []int) bool {
	const enoughForATie = 2
	found := r.graph.ShortestOver(func(_, _ int) bool { return true }, route[0], route[len(route)-1], enoughForATie)
	return len(found) == 1 && slices.Equal(found[0], route)
}
