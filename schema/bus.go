package schema

import (
	"cmp"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/units"
)

// A Bus is a 10BASE-T1S segment with PLCA. After a beacon, each node in turn may
// send. A node has one port on it, whatever the destination. All of these ports
// have the same rate and propagation, and one that has only a Background is a Server too.
type Bus struct {
	Name string
	// Nodes index Network.Nodes, in the order of their turns.
	Nodes []int
	// Turns counts those between two beacons. Any after those of Nodes stay unused.
	Turns int
	// Opportunity is how long an unused turn lasts, in bits.
	Opportunity *Quantity
	// Burst is how many more frames than one a node may send in a turn. It keeps
	// the bus for each of them for up to BurstTimer, which is in bits, and nil without a Burst.
	Burst      int
	BurstTimer *Quantity
}

// AnyNode is the To of a port on a bus.
const AnyNode = resolved.AnyNode

// Nodes lists all that the link joins. The list must not be changed.
func (l Link) Nodes() []int {
	if l.Bus != nil {
		return l.Bus.Nodes
	}
	return l.Between[:]
}

// BusOf is the bus that a server sends on, or nil.
func (n *Network) BusOf(server int) *Bus {
	if port := n.Servers[server].Port; port != nil && port.To == AnyNode {
		return n.Links[port.Link].Bus
	}
	return nil
}

// NodesOf lists the nodes of a path, from its source on. It is nil in a spec of servers.
func (n *Network) NodesOf(path Path) []int {
	if n.Servers[path.Servers[0]].Port == nil {
		return nil
	}
	nodes := make([]int, 0, len(path.Servers)+1)
	for _, j := range path.Servers {
		nodes = append(nodes, n.Servers[j].Port.From)
	}
	return append(nodes, n.EndOf(path))
}

// EndOf is the last node of a path, in a spec of nodes and links.
func (n *Network) EndOf(path Path) int {
	last := path.Servers[len(path.Servers)-1]
	bus := n.BusOf(last)
	if bus == nil {
		return n.Servers[last].Port.To
	}
	return bus.Nodes[slices.IndexFunc(bus.Nodes, func(node int) bool { return n.Nodes[node].Name == path.Destination })]
}

// exportBus states the defaults too, at the place of the bus's name.
func exportBus(from resolved.Link) *Bus {
	if from.Bus == nil {
		return nil
	}
	bitsOr := func(key, usual string) *Quantity {
		amount, value, _ := units.Parse(usual, "", units.Size)
		return cmp.Or(sizeOf(from.Body.Get(key)), &Quantity{Value: value, Span: spanOf(from.Span()), amount: amount, slot: document.Fixed})
	}
	bus := &Bus{
		Name:        from.Bus.Key,
		Nodes:       slices.Clone(from.Bus.Nodes),
		Turns:       from.Body.Get("node_count").IntOr(len(from.Bus.Nodes)),
		Opportunity: bitsOr("opportunity", "32bit"),
		Burst:       from.Body.Get("burst").IntOr(0),
	}
	if bus.Burst > 0 {
		bus.BurstTimer = bitsOr("burst_timer", "128bit")
	}
	return bus
}
