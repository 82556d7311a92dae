package checker

import (
	"nclint/checker/internal/engine"
	"nclint/schema"
)

// A Target names one bounded quantity. Index is that of its flow, server,
// group, queue, deadline or node in the schema.Network.
type Target struct {
	Kind  TargetKind
	Index int
}

// A TargetKind is a kind of bounded quantity.
type TargetKind int

// The kinds of Target.
const (
	FlowDelay     = TargetKind(engine.FlowDelay)
	FlowBacklog   = TargetKind(engine.FlowBacklog)
	ServerBacklog = TargetKind(engine.ServerBacklog)
	GroupBacklog  = TargetKind(engine.GroupBacklog)
	FlowJitter    = TargetKind(engine.FlowJitter)
	QueueBacklog  = TargetKind(engine.QueueBacklog)
	// DestinationDelay is the delay that one of the network's Deadlines limits.
	DestinationDelay = TargetKind(engine.DestinationDelay)
	// NodeBacklog is that of all the ports that a node sends on, together,
	// and of the frames for them that are still coming in.
	NodeBacklog = TargetKind(engine.NodeBacklog)
	// FlowArrival is the time in a flow's period by which its frames have reached
	// every destination. It has a bound only for a flow with a Budget.ArriveBy.
	FlowArrival = TargetKind(engine.FlowArrival)
	// PolicerBurst is the burst that one of a flow's Policers needs at its own rate.
	// Its Index is that of the flow times the number of nodes, plus that of the node.
	PolicerBurst = TargetKind(engine.PolicerBurst)
)

// AfterFailure is added, with |, to the kind of a target: it is then the worst
// after any one link has failed.
const AfterFailure = TargetKind(engine.AfterFailure)

// OnDetour comes with AfterFailure for a port, a queue or a node that sends only
// once a link has failed. The Index of such a port or queue is not one of the
// network's lists: Subject names it.
const OnDetour = TargetKind(engine.OnDetour)

// A Subject is a Target in words, which hold across two specs.
type Subject struct {
	// Kind and Name are as in flow camera, or queue sw1->arm/6.
	Kind schema.EntryKind
	Name string
	// Quantity is delay, jitter, backlog or burst, and Limit is budget, buffer, memory or policed burst.
	Quantity, Limit string
	// IsTime is true for seconds, and false for bits.
	IsTime bool
	// Destination is set for the delay to one, and is the node of a policer.
	Destination  string
	AfterFailure bool
}

// Words gives the quantity in full, as in "delay to arm".
func (s Subject) Words() string { return engine.Subject(s).Words() }

// Subject names a target of a network.
func (t Target) Subject(network *schema.Network) Subject {
	return Subject(engine.SubjectOf(network, t.internal()))
}

// Flow gives the index of the flow that a target is a quantity of, if it is of one.
func (t Target) Flow(network *schema.Network) int { return engine.FlowOf(network, t.internal()) }

// Policer gives that of a PolicerBurst.
func (t Target) Policer(network *schema.Network) *schema.Policer {
	return engine.PolicerOf(network, t.internal())
}

// A Goal is that Target's bound is within Budget. Without a Budget, Target is
// a server's backlog: if the server is critical or overloaded the goal is that
// it is not, and otherwise that the cycle it is in is proved stable. Or it
// is a queue's, and the goal is that the queue keeps up.
type Goal struct {
	Target Target
	Budget *schema.Quantity
}

// An Overrun is a bound over its budget.
type Overrun struct {
	Goal  Goal
	Bound Bound
	// Path is the worst of a flow's paths, for a delay. Server is where the
	// bound holds, or where that path ends.
	Path, Server int
	// Reason is that of the Cause where there is no finite bound, if that is known.
	Reason string
}

// Budgets lists every budget, buffer and policer that a network states: those of its
// flows, servers, queues, groups, deadlines and nodes, in that order.
func Budgets(network *schema.Network) []Goal { return each(engine.Budgets(network), goalFrom) }
