package schema

import (
	"cmp"
	"slices"
)

// A Queue is one of a server's, with its settings. Without any, it is served
// by strict priority.
type Queue struct {
	// Server indexes Network.Servers. Priority is the queue's number.
	Server, Priority int
	// Span is that number where its settings are stated or, without any, the server's Span.
	Span Span

	// It has at most one of IdleSlope, Quantum, Weight and Slot.

	// IdleSlope is that of a credit-based shaper.
	IdleSlope *Quantity
	// Quantum or Weight makes the queue take turns with the others of its
	// server that have one, and the same Round.
	Quantum       *Quantity
	Weight, Round int
	WeightSpan    Span
	// Slot is that of cyclic queuing and forwarding.
	Slot *Quantity

	// Regulated says that an asynchronous traffic shaper stands before the queue.
	Regulated   bool
	Preemptable bool
	Buffer      *Quantity
}

// Background is traffic that is not declared, and has no limit.
type Background struct {
	// MaxPacket leaves out Network.Overhead.
	MaxPacket *Quantity
	Priority  int
}

// Gates is a schedule that repeats. Servers that take it from the same text share it.
type Gates struct {
	Span Span
	// Offset is when a cycle starts on the shared clock. GuardBand is how long
	// before a gate closes the device stops starting frames.
	Offset, GuardBand *Quantity
	// HoldAdvance is how long before an entry with Hold the device stops preemptable
	// frames. Without it, that is the time of the longest piece that cannot be cut.
	HoldAdvance *Quantity
	Entries     []GateEntry
	// Cycle is the sum of the entries, and has the same Span as the Gates.
	// It, the entries and Offset are whole picoseconds.
	Cycle *Quantity
}

// A GateEntry keeps the gates of the queues in Open open, and all others closed, for a time.
type GateEntry struct {
	Open []int
	For  *Quantity
	// Hold keeps preemptable frames off the wire, whatever their gates say.
	Hold bool
}

// QueueFor gives the number of the queue that a priority joins.
func (s *Server) QueueFor(priority int) int {
	if queue, mapped := s.PriorityMap[priority]; mapped {
		return queue
	}
	return priority
}

// QueueOf gives the number of the queue that a flow joins at a server. It is 0
// for all flows where the server does not look at priorities.
func (n *Network) QueueOf(flow, server int) int {
	if n.Servers[server].Scheduler != Priority {
		return 0
	}
	priority, changed := n.Flows[flow].PriorityAt[server]
	if !changed {
		priority = n.Flows[flow].Priority
	}
	return n.Servers[server].QueueFor(priority)
}

// FindQueue gives the index in Queues of a server's queue, if it is there.
func (n *Network) FindQueue(server, priority int) (index int, found bool) {
	return slices.BinarySearchFunc(n.Queues, Queue{Server: server, Priority: priority}, func(a, b Queue) int {
		return cmp.Or(cmp.Compare(a.Server, b.Server), cmp.Compare(b.Priority, a.Priority))
	})
}
