package resolved

import (
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// AnyNode is the To of a port on a bus.
const AnyNode = -1

// A Bus is an entry of the field buses.
type Bus struct {
	*document.Field
	// Nodes are in the order of their turns.
	Nodes []int
}

// Nodes lists all that the link joins.
func (l Link) Nodes() []int {
	if l.Bus != nil {
		return l.Bus.Nodes
	}
	return l.Between[:]
}

// Span is a link's entry, or a bus's name.
func (l Link) Span() source.Span {
	if l.Bus != nil {
		return l.Bus.KeySpan
	}
	return l.Body.Span
}

// OnBus says whether the server is a port on a bus.
func (s *Server) OnBus() bool { return s.Port != nil && s.Port.To == AnyNode }

// EndOf is the last node of a path in a spec of nodes and links.
func (n *Network) EndOf(path Path) int {
	port := n.Servers[path.Servers[len(path.Servers)-1]].Port
	if port.To != AnyNode {
		return port.To
	}
	nodes := n.Topology.Links[port.Link].Bus.Nodes
	return nodes[slices.IndexFunc(nodes, func(node int) bool { return n.Topology.Nodes[node].Key == path.Destination })]
}
