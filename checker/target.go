package checker

import (
	"nclint/checker/internal/engine"
	"nclint/schema"
)

// A Target names one bounded quantity. Index is that of its flow, server or
// group in the schema.Network.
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
)

// A Goal is that Target's bound is within Budget. Without a Budget, Target is
// a server's backlog: if the server is critical or overloaded the goal is that
// it is not, and otherwise that the cycle it is in is proved stable.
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
}

// Budgets lists every budget and buffer that a network states: those of its
// flows, then of its servers, then of its groups.
func Budgets(network *schema.Network) []Goal { return each(engine.Budgets(network), goalFrom) }
