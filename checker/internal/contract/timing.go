package contract

import (
	"math"
	"slices"
)

// A Timing says how a hop's bound joins the rest of its flow's way. The bound
// is on a span of time, which ends when the last bit has left the server.
type Timing struct {
	// Since is the hop at whose server the span begins: this one, or an earlier
	// one if several are bounded as one. It begins as a frame reaches the server
	// or, if it is Held, as it joins the queue.
	Since int32
	// Queue indexes the port's Queues, or is none.
	Queue int32
	// Held says that frames may wait at the Entrance.
	Held bool
	// Entrance counts the network's from 1. It is 0 for a hop that keeps the curve that it comes with.
	Entrance uint8
	// LeastSpan is the least that the span takes, and Least the least delay from
	// the flow's source to the end of the link after the hop.
	LeastSpan, Least float64
}

// Renewed says that an Entrance gives the hop a curve of its own.
func (t *Timing) Renewed() bool { return t.Entrance > 0 }

// QuickestFrame is the least time from joining a queue until as much of a frame has
// left as any next node needs to begin its latency.
func (n *Network) QuickestFrame(h int32) float64 {
	lead := 0.0
	bits := n.FlowOf(h).MinPacket
	for next := n.Hops[h].Child; next != none; next = n.Hops[next].Sibling {
		lead = max(lead, n.Lead(next, bits))
	}
	return max(n.LeastSending(h)-lead, 0)
}

// LeastSending is the least time from joining a queue until a frame's last bit has left.
func (n *Network) LeastSending(h int32) float64 {
	port := &n.Ports[n.Hops[h].Server]
	if !port.Has(ByLastBit) || port.OutputRate <= 0 {
		return 0
	}
	return n.FlowOf(h).MinPacket / port.OutputRate
}

// LeastAt is the least time from a frame's arrival until its last bit has left.
func (n *Network) LeastAt(h int32) float64 {
	port := &n.Ports[n.Hops[h].Server]
	if !port.Has(ByLastBit) {
		return 0
	}
	if port.CutThrough == nil {
		return port.MinLatency + n.LeastSending(h)
	}
	// The time on the wire less the lead is least for the shortest frame, or for the longest.
	flow := n.FlowOf(h)
	behind := func(bits float64) float64 { return max(bits/port.OutputRate-n.Lead(h, bits), 0) }
	return port.LeastLatency() + min(behind(flow.MinPacket), behind(flow.Packet))
}

// LeastToReach is the least delay from a flow's source to a hop's server.
func (n *Network) LeastToReach(h int32) float64 {
	if parent := n.Hops[h].Parent; parent != none {
		return n.Timings[parent].Least
	}
	parents := n.Meetings[h]
	if parents == nil || slices.Contains(parents, none) {
		return 0
	}
	least := math.Inf(1)
	for _, parent := range parents {
		least = min(least, n.Timings[parent].Least)
	}
	return least
}

// LeastBefore is the least delay from a flow's source to where a hop's own span begins.
func (n *Network) LeastBefore(h int32) float64 {
	if n.Timings[h].Held {
		return n.LeastToReach(h) + n.Ports[n.Hops[h].Server].MinLatency
	}
	return n.LeastToReach(h)
}

// LeastStretchTo is the least delay to a hop's server from the last Entrance before it, or else from the source.
func (n *Network) LeastStretchTo(h int32) (least float64) {
	for h = n.Hops[h].Parent; h != none; {
		least += n.Timings[h].LeastSpan + n.Servers[n.Hops[h].Server].Propagation
		first := n.Timings[h].Since
		if n.Timings[first].Renewed() {
			break
		}
		h = n.Hops[first].Parent
	}
	return least
}
