package checker

import "nclint/schema"

// An Explanation says why a bound is what it is.
type Explanation struct {
	Bound Bound
	// Path is the worst of a flow's paths, for a delay. Server is where the
	// bound holds, or where that path ends.
	Path, Server int
	// Shares add up to a finite Bound, largest first.
	Shares []Share
	// Cause is set instead where there is no finite bound.
	Cause *Cause
	// Miss, unless empty, says in a clause which window of a gate the flow may be too late for.
	Miss string
	// Unclocked is that of Analysis, for the ways to this bound.
	Unclocked string
	// Budget is nil if the spec has none for the target. If it is Exceeded,
	// Fixes are changes that clear that.
	Budget   *schema.Quantity
	Exceeded bool
	Fixes    []Fix
	// Rerouted is set for a target AfterFailure that is checked after one. Path,
	// Server and Cause then index its Network.
	Rerouted *Rerouted
}

// A Cause is what leaves a quantity without a bound: a server, such as an
// overloaded one, or, if Cycle is set, a cycle that is not proved stable.
type Cause struct {
	Server int
	Cycle  []int
	// Reason says so in a clause, as in "s1 is overloaded".
	Reason string
}

// A Share is the part of a bound that one value in the spec accounts for.
type Share struct {
	Kind ShareKind
	// Name is that of a flow for a burst, a packet or its pacing, else that of a server or a node.
	Name string
	// Value is in the unit of the bound.
	Value float64
	// Stated is the value in the spec. For a burst that is periodic, or stated
	// below one packet, that is max_packet.
	Stated *schema.Quantity
	// Frames is how many of those a periodic burst has, and otherwise 0.
	Frames int
}

// A ShareKind is a kind of value that bounds grow with.
type ShareKind string

// The kinds of Share. A packet counts where it is stored before it is
// forwarded, and where it is in the way of a higher priority. Any other
// kind is the name of a field of the spec, such as receive_latency.
const (
	BurstShare       ShareKind = "burst"
	LatencyShare     ShareKind = "latency"
	PacketShare      ShareKind = "packet"
	PropagationShare ShareKind = "propagation"
)

// Headroom says how far the rates of all flows can grow together. A flow with an
// offset on a clock keeps its schedule, and grows by way of its max_packet.
type Headroom struct {
	// Stability is reached when it is no longer proved, and Budgets when the
	// first budget or buffer is no longer guaranteed.
	Stability, Budgets Limit
	// Unscheduled is the same for the other flows alone, while those stay as they
	// are. It is nil unless there are both kinds.
	Unscheduled *Headroom
}

// A Limit is a factor on the rates of all flows, and what gives way past it.
type Limit struct {
	// Factor has been verified, and is within 0.2% of the limit. It is below 1
	// where the rates must shrink, 0 where that does not help, and +Inf where
	// nothing ever gives way.
	Factor float64
	// Target is the quantity that goes over its budget or, for stability, the
	// backlog of a server that saturates or is in the cycle that fails.
	Target Target
	// Cycle is the cycle that fails before any server saturates, if one does.
	Cycle []int
}
