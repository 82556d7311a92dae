package checker

import "nclint/checker/internal/engine"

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
	// Silence, if set, makes Check drop the findings for which it is true. It
	// sees each finding that no ignore covers, before it has causes or fixes
	// and before it is listed under the finding that explains it.
	Silence func(Finding) bool
}

// Stability is the verdict on a network.
type Stability string

// The verdicts.
const (
	// Stable is proved: every queue stays bounded and empties again.
	Stable Stability = "stable"
	// Unstable means that some server is critical or overloaded.
	Unstable Stability = "unstable"
	// Unproven means that no method could bound some cycle.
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
	// Cycles are the sets of servers that all depend on each other.
	Cycles [][]int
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
	// Paths holds the delay along each of the flow's paths.
	Paths []Bound
	// Hops lists each server that the flow crosses, once.
	Hops []Hop
}

// A Hop is a flow at one server.
type Hop struct {
	Server  int
	Backlog Bound
}

// A Demand is the long-term rate that one flow asks of a server, in bits per second.
type Demand struct {
	Flow int
	Rate float64
}
