// Package fluid plays a network against adversaries, so that tests can hold the
// checker's bounds against what really happens. It shares no code with the
// analysis.
//
// [Run] goes from event to event, with every rate constant in between, so its
// trajectories are exact up to rounding. [Trace.Audit] checks a trajectory
// against the model without trusting Run.
//
// Data is in bits and time in seconds. The allowances for rounding are
// absolute, and suit values from about 0.01 to 10,000.
package fluid

import "slices"

// A Network is servers and the flows that cross them.
type Network struct {
	Servers []Server
	Flows   []Flow
	// Overhead is added to every packet.
	Overhead float64
}

// A Scheduler limits the order in which a server may send.
type Scheduler string

// The schedulers. None interrupts a packet, and all keep each flow in order.
const (
	Arbitrary Scheduler = "arbitrary"
	FIFO      Scheduler = "fifo"
	Priority  Scheduler = "priority"
)

// A Server sends at least the maximum of its Service pieces over any part of
// a backlogged period.
type Server struct {
	Service   []Piece
	Scheduler Scheduler
	// LinkRate is the most that can leave, and 0 for no limit.
	LinkRate    float64
	Propagation float64
}

// A Piece is the curve Rate·(t − Latency)₊, with a positive Rate.
type Piece struct {
	Rate, Latency float64
}

// A Flow is limited either by all of its Arrival buckets or by a Period.
type Flow struct {
	// Paths list servers. Data is copied where they part.
	Paths   [][]int
	Arrival []Bucket

	// A periodic flow sends Packets packets every Period, up to Jitter late.
	Period, Jitter float64
	Packets        int

	// MaxPacket is 0 for a fluid. Like Arrival, both leave out the overhead.
	MinPacket, MaxPacket float64
	Priority             int
}

// A Bucket is the curve Burst + Rate·t.
type Bucket struct {
	Rate, Burst float64
}

// Crosses says whether any of the flow's paths has the server.
func (f Flow) Crosses(server int) bool {
	return slices.ContainsFunc(f.Paths, func(path []int) bool { return slices.Contains(path, server) })
}

// FlowsAt lists the flows that cross a server.
func (n *Network) FlowsAt(server int) []int {
	var flows []int
	for i, flow := range n.Flows {
		if flow.Crosses(server) {
			flows = append(flows, i)
		}
	}
	return flows
}

// A hop is one copy of a flow at one server.
type hop struct {
	flow, server int
	// previous is fromSource at the start of a path.
	previous int
	next     []int
}

const fromSource = -1

// A layout numbers the hops, each after the one that feeds it.
type layout struct {
	hops     []hop
	atServer [][]int
	// first is by flow, and last by flow and path.
	first, last [][]int
}

func layOut(n *Network) layout {
	l := layout{
		atServer: make([][]int, len(n.Servers)),
		first:    make([][]int, len(n.Flows)),
		last:     make([][]int, len(n.Flows)),
	}
	for i, flow := range n.Flows {
		for _, path := range flow.Paths {
			at := fromSource
			for _, server := range path {
				at = l.follow(i, at, server)
			}
			l.last[i] = append(l.last[i], at)
		}
	}
	return l
}

// follow returns the flow's hop at server after previous, adding it if it is new.
func (l *layout) follow(flow, previous, server int) int {
	for _, h := range l.atServer[server] {
		if l.hops[h].flow == flow && l.hops[h].previous == previous {
			return h
		}
	}
	h := len(l.hops)
	l.hops = append(l.hops, hop{flow: flow, server: server, previous: previous})
	l.atServer[server] = append(l.atServer[server], h)
	if previous == fromSource {
		l.first[flow] = append(l.first[flow], h)
	} else {
		l.hops[previous].next = append(l.hops[previous].next, h)
	}
	return h
}
