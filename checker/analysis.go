package checker

import (
	"nclint/checker/internal/engine"
	"nclint/schema"
)

// A Method is one way to bound a network.
type Method string

// The methods. Best takes, for each quantity, the least bound of all others.
const (
	Best     Method = "best"
	SD       Method = "sd"
	TD       Method = "td"
	AG       Method = "ag"
	TwoStage Method = "2s"
	Coupled  Method = "coupled"
	Path     Method = "path"
	TFA      Method = "tfa"
	LP       Method = "lp"
)

// Methods lists Best and then every other method.
func Methods() []Method {
	return each(engine.Methods(), func(m engine.Method) Method { return Method(m) })
}

// Options tune an analysis. The zero value is ready to use.
type Options struct {
	// Method is used alone. Empty means Best.
	Method Method
	// Progress, if set, is told of each step as it starts, from any goroutine.
	Progress func(step string)
	// Warn, if set, is told when fixes are left out, as the search for them
	// would pass the runtime's limit on memory.
	Warn func(message string)
	// Silence, if set, makes Check drop the findings for which it is true. It
	// sees each finding that no ignore covers, before it has causes or fixes
	// and before it is listed under the finding that explains it.
	Silence func(Finding) bool
}

// Stability is the verdict on a network.
type Stability string

// The verdicts.
const (
	// Stable is proved: every queue stays bounded.
	Stable Stability = "stable"
	// Unstable means that some server or queue is critical or overloaded.
	Unstable Stability = "unstable"
	// Unproven means that some server has no bound for another reason, as a
	// rule a cycle.
	Unproven Stability = "unproven"
)

// An Analysis holds every bound of a network. Servers, Flows and Groups are
// in the order of the schema.Network's.
type Analysis struct {
	Stability Stability
	Methods   []Verdict
	Servers   []ServerBounds
	Flows     []FlowBounds
	Groups    []Bound
	// Nodes holds the backlog of each node's ports together, and Deadlines the
	// delay that each of the network's limits.
	Nodes, Deadlines []Bound
	// Queues are those of the servers that look at priorities, in order of
	// server and then from the top.
	Queues []QueueBounds
	// Failures has the worst bound of each budget that must hold after a failure,
	// of the delay of its flow, and of each backlog with a limit. It is empty at
	// other rates than the stated ones.
	Failures Failures
	// Cycles are the sets of servers that all depend on each other.
	Cycles [][]int
	// Causes say why some server has no bound, if one has none.
	Causes []Cause
	// Unclocked says, as a clause, why offsets are not used, or not everywhere.
	// Those bounds hold for any phases.
	Unclocked string
	// Uncrossed lists the servers that only the methods TFA and LP can cross.
	Uncrossed []int
}

// A Verdict says whether one method proves the network stable.
type Verdict struct {
	Method Method
	Stable bool
	// SpectralRadius is nil unless the method is linear and has one.
	SpectralRadius *float64
}

// A Bound is never below the worst case of its quantity.
type Bound struct {
	// Value is in bits or seconds, and +Inf if there is no finite bound.
	Value  float64
	Method Method
	// Exact says that the worst case really reaches Value.
	Exact bool
}

// A Load is the long-term demand on a server.
type Load struct {
	// Rate and Capacity are in bits per second.
	Rate, Capacity float64
	// Utilization is their ratio, and +Inf for traffic on no capacity.
	Utilization float64
	// Critical and Overloaded are decided in exact arithmetic.
	Critical, Overloaded bool
}

// ServerBounds are the results for one server.
type ServerBounds struct {
	Load    Load
	Backlog Bound
}

// FlowBounds are the results for one flow.
type FlowBounds struct {
	// Delay is the worst of Paths, and Backlog the worst of Hops.
	Delay, Backlog Bound
	// LeastDelay is never above any delay to any destination, in seconds. Jitter
	// bounds the difference between two delays to one destination.
	LeastDelay float64
	Jitter     Bound
	// Arrival is that of FlowArrival, and nil for a flow without a Budget.ArriveBy.
	Arrival *Bound
	// Paths holds the delay along each of the flow's paths. Replicas with one destination all have the worst of theirs.
	Paths []Bound
	// Hops lists each server that the flow crosses, once.
	Hops []Hop
	// Policers holds the burst that each of the flow's needs.
	Policers []Bound
}

// A Meter is how to set a policer so that it passes all frames of a flow at a
// node: the least Rate, in bits per second, and the Burst that this needs, in bits.
type Meter struct {
	Node        int
	Rate, Burst float64
}

// A Hop is a flow at one server.
type Hop struct {
	Server  int
	Backlog Bound
	// Delay bounds the seconds from reaching the server until the last bit has left it.
	Delay float64
}

// QueueBounds are the results for one queue. With background in it, it has no bounds.
type QueueBounds struct {
	// Priority is the queue's number.
	Server, Priority int
	// Load holds its flows against the long-term rate that the queue is sure of.
	Load Load
	// Delay is the worst of its flows' at this hop.
	Delay   float64
	Backlog Bound
	// Credit is nil without an idle slope.
	Credit *Credit
	// Fails says that the queue itself is to blame for having no bounds.
	Fails bool
}

// Credit is the range of a credit-based shaper's credit, in bits. Max may be +Inf.
type Credit struct{ Max, Min float64 }

// An OverfullSlot is a cyclic queue that may get more in one slot than it can send in the next.
type OverfullSlot struct {
	// Queue indexes the schema.Network's.
	Queue int
	// Load is in bits. Sending it Needs more seconds than the queue Has.
	Load, Needs, Has float64
}

// An UnfitFrame is a flow's longest, where it fits no window of its queue.
type UnfitFrame struct {
	// Queue and Flow index the schema.Network's.
	Queue, Flow int
	// The frame Needs a window of more seconds than the longest Window has.
	Needs, Window float64
	// Span is the entry with which that window ends or, if there is none, the gates.
	Span schema.Span
}

// An UnprovenQueue has enough open time for its flows, and yet no bound.
type UnprovenQueue struct {
	// Queue indexes the schema.Network's.
	Queue int
	// Sure is the rate that its windows give whatever the phases.
	Sure float64
	// Miss, unless empty, says in a clause which frame may be too late for which window.
	Miss string
	// Span is the entry with which that window ends, or else the queue's gates.
	Span schema.Span
}

// A Demand is the long-term rate that one flow asks of a server, in bits per second.
type Demand struct {
	Flow int
	Rate float64
}
