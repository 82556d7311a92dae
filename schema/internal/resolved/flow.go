package resolved

import (
	"slices"

	"nclint/internal/routing"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A Flow is an entry of the field flows, and its way. It is kept small, as a
// spec may have a great many.
type Flow struct {
	*document.Field
	Paths []Path
	// Demands is nil without via, avoid and prefer.
	Demands *routing.Demands

	Priority   int
	PriorityAt map[int]int
	Policers   []Policer

	Replicated bool
	// Routed is false if the paths have a mistake, and so may lack servers.
	Routed bool
}

// A Policer is a flow's meter at a node.
type Policer struct {
	Node        int
	Span        source.Span
	Rate, Burst Quantity
	// Deployed says that a port's config states it.
	Deployed bool
}

// A Path is the way to one destination.
type Path struct {
	Servers     []int
	Destination string
	Span        source.Span
	// Computed is set if the spec gives only the two ends.
	Computed bool
}

// Equal says whether two paths are the same way, stated at the same place.
func (p Path) Equal(other Path) bool {
	return p.Span == other.Span && p.Destination == other.Destination && p.Computed == other.Computed && slices.Equal(p.Servers, other.Servers)
}

// RouteDemands are what the flow asks of each computed path.
func (f *Flow) RouteDemands() routing.Demands {
	if f.Demands == nil {
		return routing.Demands{}
	}
	return *f.Demands
}

// MaxPacket is the flow's largest frame, without overhead.
func (f *Flow) MaxPacket() Quantity { return Size(f.Value.Get("max_packet")) }

// MinPacket is the flow's smallest frame, without overhead.
func (f *Flow) MinPacket() Quantity { return Size(f.Value.Get("min_packet")) }

// PriorityOn gives the priority that the flow has at a server.
func (f *Flow) PriorityOn(server int) int {
	if priority, changed := f.PriorityAt[server]; changed {
		return priority
	}
	return f.Priority
}

// Crosses says whether a server is on one of the flow's paths.
func (f *Flow) Crosses(server int) bool {
	return f.CrossesAny(func(j int) bool { return j == server })
}

// CrossesAny says whether some server on the flow's paths passes a test.
func (f *Flow) CrossesAny(matches func(server int) bool) bool {
	return slices.ContainsFunc(f.Paths, func(path Path) bool { return slices.ContainsFunc(path.Servers, matches) })
}

// NodesOf lists the nodes of a path in a spec of nodes and links.
func (n *Network) NodesOf(path Path) []int {
	nodes := make([]int, 0, len(path.Servers)+1)
	for _, j := range path.Servers {
		nodes = append(nodes, n.Servers[j].Port.From)
	}
	return append(nodes, n.EndOf(path))
}

// ComesTo says whether a link brings a flow's frames to a node.
func (n *Network) ComesTo(flow *Flow, node int) bool {
	return slices.ContainsFunc(flow.Paths, func(path Path) bool {
		return len(path.Servers) > 0 && slices.Contains(n.NodesOf(path)[1:], node)
	})
}
