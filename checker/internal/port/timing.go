package port

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// A Timing says how a hop's bound joins the rest of its flow's way. The bound
// is on a span of time, which ends when the last bit has left the server.
type Timing struct {
	// Since is the hop at whose server the span begins: this one, or the first of
	// a run of cyclic queues. It begins as a frame reaches the server or, if
	// Regulated, as it leaves the regulator.
	Since     int32
	Regulated bool
	// Queue indexes the port's Queues, or is none.
	Queue int32
	// LeastSpan is the least that the span takes, and Least the least delay from
	// the flow's source to the end of the link after the hop.
	LeastSpan, Least float64
}

func (n *Network) listTimings() {
	n.Timings = make([]Timing, len(n.Hops))
	for h := range n.Timings {
		n.Timings[h] = Timing{Since: int32(h), Queue: none}
	}
	for j := range n.Ports {
		for k, q := range n.Ports[j].Queues {
			for _, h := range q.Hops {
				n.Timings[h].Queue, n.Timings[h].Regulated = int32(k), q.stated.Regulated
			}
		}
	}
	for h := range int32(len(n.Hops)) {
		timing, j := &n.Timings[h], n.Hops[h].Server
		if timing.LeastSpan = n.QuickestFrame(h); !timing.Regulated {
			timing.LeastSpan += n.Ports[j].minLatency
		}
		if q := n.QueueOf(h); q != nil && q.stated.Slot != nil {
			n.addToRun(h)
		}
		timing.Least = n.leastBefore(timing.Since) + timing.LeastSpan + n.Servers[j].Propagation
	}
}

// QuickestFrame is the least time that a hop's frame is on the wire. The
// overhead is left out, as most of it follows the frame.
func (n *Network) QuickestFrame(h int32) float64 {
	if rate := n.Ports[n.Hops[h].Server].OutputRate; rate > 0 {
		return valueOf(n.spec.Flows[n.Hops[h].Flow].MinPacket) / rate
	}
	return 0
}

// leastToReach is the least delay from a flow's source to a hop's server.
func (n *Network) leastToReach(h int32) float64 {
	if parent := n.Hops[h].Parent; parent != none {
		return n.Timings[parent].Least
	}
	least := math.Inf(1)
	for _, parent := range n.Meetings[h] {
		if parent != none {
			least = min(least, n.Timings[parent].Least)
		}
	}
	if n.Meetings[h] == nil || slices.Contains(n.Meetings[h], none) {
		return 0
	}
	return least
}

// leastBefore is the least delay from a flow's source to where a hop's own span begins.
func (n *Network) leastBefore(h int32) float64 {
	if n.Timings[h].Regulated {
		return n.leastToReach(h) + n.Ports[n.Hops[h].Server].minLatency
	}
	return n.leastToReach(h)
}

// latency appends a server's T, and spread its J. It must have one piece of service.
func (n *Network) latency(terms []fixpoint.Term, j int32) []fixpoint.Term {
	if server := &n.Servers[j]; server.Service[0].Latency > 0 {
		return fixpoint.Add(terms, server.LatencyParam(0), 1)
	}
	return terms
}

func (n *Network) spread(terms []fixpoint.Term, j int32) []fixpoint.Term {
	if least := n.Ports[j].minLatency; least < n.Servers[j].Service[0].Latency {
		return fixpoint.Add(n.latency(terms, j), model.One, -least)
	}
	return terms
}
