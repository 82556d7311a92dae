// Package model is a network as the mathematics sees it: indexes and floats,
// in bits and seconds.
package model

import (
	"cmp"
	"math"
	"math/big"
)

// None is the index of something that does not exist.
const None = -1

// RateLatency is the service curve Rate·(t − Latency)₊.
type RateLatency struct{ Rate, Latency float64 }

// TokenBucket is the arrival curve Burst + Rate·t.
type TokenBucket struct{ Rate, Burst float64 }

// A Server offers the maximum of its Service pieces as a strict service curve.
type Server struct {
	Name    string
	Service []RateLatency
	// LongTerm indexes the fastest piece, the one of the linear model.
	LongTerm int
	// Slack is that piece's rate less the load. Its sign is exact, and it is
	// accurate to a few roundings however close to zero it is.
	Slack       float64
	Propagation float64
	// Rank breaks ties, so that no choice depends on the order of the servers.
	Rank int
	// Bus lists the servers that take turns on one wire with this one, and itself,
	// by Rank. Each is in the cone of the others. It is nil for most.
	Bus []int32

	// The rest is filled in by New.

	Hops []int32
	// Load is the long-term rate of Hops.
	Load float64
	// In and Out index Network.Arcs, busiest first.
	In, Out []int32
	// Replicas lists further servers that feed this one: those before its Meetings.
	Replicas []int32
	// Largest is the flow with the largest packet here, or None for fluids.
	Largest int32
	// Stage places the server after those that feed it, as far as cycles allow.
	Stage int32
	// Component indexes Network.Components.
	Component int32
	// AfterCycle says that the server is in a cycle, or downstream of one.
	AfterCycle bool

	firstParam int32
}

// A Flow is constrained by the minimum of its Arrival pieces.
type Flow struct {
	Name    string
	Arrival []TokenBucket
	// LongTerm indexes the slowest piece, the one of the linear model.
	LongTerm int
	// Packet is the largest packet on the wire, and 0 for a fluid.
	Packet float64
	// Shortest is the least that any packet takes on the wire, or 0 if that is not known.
	Shortest float64
	// MinPacket is Shortest without the overhead, most of which follows the frame.
	MinPacket float64
	// A periodic flow sends Frames packets every Period, up to Jitter late. Any other has no Frames.
	Frames         int
	Period, Jitter float64
	// Pace is how far apart the Frames of a period are released, and at most Period/Frames.
	Pace float64
	// Timed says that it sends first at Offset on the shared clock, and then keeps to its Period.
	Timed  bool
	Offset float64
	// OneClock says that its talker and all its first servers have the same time.
	OneClock bool
	Paths    [][]int
	// Policed says that it has a meter at some node.
	Policed bool
	// Replicated makes paths share a hop wherever they share a server. Before
	// then lists the servers that feed each, with None for the source.
	Replicated bool
	Before     map[int][]int

	// The rest is filled in by New.

	// The flow's hops are FirstHop up to, but without, EndHop.
	FirstHop, EndHop int32
	// Last holds the last hop of each path.
	Last []int32

	firstParam int32
}

// Rate is the flow's long-term rate.
func (f *Flow) Rate() float64 { return f.Arrival[f.LongTerm].Rate }

// FramesIn is the most frames that a periodic flow releases in a time of so many
// periods, ends included and jitter aside. No gap is shorter than Pace, so the
// densest such time begins with the first frame of a period.
func (f *Flow) FramesIn(periods float64) float64 {
	whole := math.Floor(periods)
	last := float64(f.Frames)
	if f.Pace > 0 && !math.IsInf(periods, 1) {
		last = min(last, math.Floor((periods-whole)*f.Period/f.Pace)+1)
	}
	return float64(f.Frames)*whole + last
}

// ShortestFrame is that of Ethernet, in bits.
const ShortestFrame = 64 * 8

// ShortestOnEthernet is Shortest or, if the flow does not say, ShortestFrame unless all its frames are shorter.
func (f *Flow) ShortestOnEthernet() float64 {
	return cmp.Or(f.Shortest, min(f.Packet, ShortestFrame), ShortestFrame)
}

// Charge is the least that a gate takes one of the flow's frames to be, in bits.
// A periodic flow sends so many frames, and each is charged as a full one.
func (f *Flow) Charge() float64 {
	if f.Frames > 0 {
		return f.Packet
	}
	return f.Shortest
}

// A Hop is one copy of a flow at one server. A flow's hops form the tree of
// its paths' prefixes: paths share hops until they part, and never after. Only
// replicas meet again. Each hop comes after those that lead to it.
type Hop struct {
	Flow, Server int32
	// Parent is the hop before, and Arc the way from it. Both are None at
	// the source, and at a hop in Network.Meetings.
	Parent, Arc int32
	// Child is the first of the hops after this one, and Sibling the next
	// with the same Parent.
	Child, Sibling int32
	// Rate is the flow's long-term rate.
	Rate float64
}

// An Arc is two servers that some flow crosses in a row.
type Arc struct {
	From, To int32
	// Hops are those at To that come from From.
	Hops []int32
	Rate float64
}

// A Network is servers and flows, and how they meet.
type Network struct {
	Servers []Server
	Flows   []Flow
	Hops    []Hop
	// Meetings gives the hops before each at which replicas meet. One may be None, for the source.
	Meetings map[int32][]int32
	// Arcs are sorted busiest first.
	Arcs []Arc
	// Order lists the servers by Stage.
	Order []int32
	// Components are the strongly connected sets of servers, upstream first.
	// One of two or more servers is a cycle.
	Components [][]int32

	// ExactRate is Rate without rounding, for hops of which there is at least one. It
	// is set by whoever compiles the network, is only for that time, and its result must not be changed.
	ExactRate func(hops []int32) *big.Rat
	// Params describes the values that bounds are linear in, and Values holds them.
	Params []Param
	Values []float64
}

// FlowOf is the flow of a hop.
func (n *Network) FlowOf(hop int32) *Flow { return &n.Flows[n.Hops[hop].Flow] }
