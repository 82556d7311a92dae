package contract

import (
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// A Network is a model and the contracts of its servers.
type Network struct {
	model.Network
	Ports []Port
	// Timings is by hop.
	Timings []Timing
	// Entrances are those that Timings refer to.
	Entrances []Entrance
	// Remembers says that the rows of some port use a flow's delays before it.
	Remembers bool
	// Regulators gives, for each hop that waits in one, all hops that share it. A regulator keeps
	// them in order, and holds a frame only until its flow's long-term bucket allows it.
	Regulators map[int32][]int32
	// Clock is nil unless the nodes share a time.
	Clock *Clock
	// Paces has, for each paced flow, the Param of the time between its frames.
	Paces map[int32]int32
	// Dues has those of the flows that must arrive by some time.
	Dues map[int32]Due
	// WhoBreaks names a mechanism that does not keep all of some promises at a
	// server, in a clause such as "s1 has ats".
	WhoBreaks func(server int32, promises Promises) string
}

// A Clock is a time that all nodes share.
type Clock struct {
	// Precision is the most by which two of them differ. Param stands for it, and is none for 0.
	Precision float64
	Param     int32
}

// A Due has the Params of when in its period a flow sends, and of how late it may be. Each is none for 0.
type Due struct{ Offset, Jitter int32 }

// Everywhere says that all ports make some promises.
func (n *Network) Everywhere(promises Promises) bool {
	for j := range n.Ports {
		if !n.Ports[j].Has(promises) {
			return false
		}
	}
	return true
}

// KeepsUp says that a server's strict service curve bounds all its traffic in
// the linear model, whatever the order of service.
func (n *Network) KeepsUp(server int32) bool {
	return n.Ports[server].Linear() && n.Servers[server].Slack >= 0
}

// CapOn is the Cap on all that comes by an arc, which may be none.
func (n *Network) CapOn(arc int32) Cap {
	if arc == none {
		return NoCap()
	}
	return n.CapBetween(n.Arcs[arc].From, n.Arcs[arc].To)
}

// CapBetween is the Cap on what one server sends to another.
func (n *Network) CapBetween(from, to int32) Cap { return n.Ports[from].capTo(&n.Ports[to]) }

// KeepsOrder says that frames join a queue in the order in which they reach its
// node. Those of one link always do. Each flow that starts there counts as a link.
func (n *Network) KeepsOrder(q *Queue) bool {
	return q.Has(InOrder) || !slices.ContainsFunc(q.Hops, func(h int32) bool {
		first := q.Hops[0]
		arc := n.Hops[h].Arc
		return arc != n.Hops[first].Arc || arc == none && h != first || n.Meetings[h] != nil
	})
}

// Disorder is the time by which a hop's own frames may overtake each other, or
// nil. They can where several ways meet at a node that keeps no order.
func (n *Network) Disorder(hop int32) fixpoint.Terms {
	j := n.Hops[hop].Server
	if n.Ports[j].Has(InOrder) || n.Meetings[hop] == nil {
		return nil
	}
	return fixpoint.Of(n.Servers[j].LatencyParam(0)).Plus(model.One, n.Ports[j].Lead())
}

// QueueOf is nil at a server without queues.
func (n *Network) QueueOf(hop int32) *Queue {
	k := n.Timings[hop].Queue
	if k == none {
		return nil
	}
	return &n.Ports[n.Hops[hop].Server].Queues[k]
}
