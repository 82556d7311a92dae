package port

import (
	"math"
	"slices"
)

// A Service is what a queue is sure of, for a method that goes by the shape of its arrivals.
type Service struct {
	// Queue is its index in the port's.
	Queue int32
	// After the Latency, of which Spread varies, it is served at Rate. Latency
	// and Blocking, the lower frame that it may wait for, are Params or none.
	Rate, Spread      float64
	Latency, Blocking int32
	// Reorders says that its frames may overtake each other within the Spread.
	Reorders bool

	// Just one of these is set. Strict says that it gets all that the arrivals of the
	// higher queues leave, and that those are Strict too. If it is Shaped, it may
	// wait for as many bits as its greatest credit. Or its Gate says how long it waits.
	Strict, Shaped bool
	Gate           *Gate
}

// ServiceOf is false for a queue k of server j that is served in any other way, or has no bound.
func (n *Network) ServiceOf(j int32, k int) (Service, bool) {
	port, server := &n.Ports[j], &n.Servers[j]
	q, piece := &port.Queues[k], server.Service[server.LongTerm]
	s := Service{
		Queue: int32(k), Rate: piece.Rate, Spread: math.Max(piece.Latency-port.minLatency, 0), Latency: none, Blocking: none,
		Reorders: port.reorders && n.hasSeveralLinks(q),
	}
	if piece.Latency > 0 {
		s.Latency = server.LatencyParam(server.LongTerm)
	}
	unruly := func(q Queue) bool { return q.Background || q.Saturated || q.stated.Regulated }
	switch shaper, shaped := q.mechanism.(creditShaper); {
	case unruly(*q) || port.Preempts():
		return s, false
	case shaped:
		s.Rate, s.Shaped = shaper.slope, true
		return s, true
	case q.Gate() != nil:
		s.Gate = q.Gate()
		return s, q.stated.IdleSlope == nil && len(s.Gate.readings) > 0 && s.Gate.readings[0].counted == nil
	default:
		s.Blocking, s.Strict = q.blocking, true
		return s, !slices.ContainsFunc(port.Queues[:k+1], func(q Queue) bool { return unruly(q) || q.mechanism != strict{} })
	}
}

// Wait is the longest that a token bucket waits behind the gate of a Service.
func (g *Gate) Wait(burst, rate float64) float64 {
	return g.readings[0].service.Delay(burst/g.speed, rate/g.speed, 0)
}

// hasSeveralLinks says whether frames of a queue can overtake each other where only
// each link keeps its order. Each flow that starts here counts as a link.
func (n *Network) hasSeveralLinks(q *Queue) bool {
	return slices.ContainsFunc(q.Hops, func(h int32) bool {
		arc := n.Hops[h].Arc
		return arc != n.Hops[q.Hops[0]].Arc || arc == none && h != q.Hops[0] || n.Meetings[h] != nil
	})
}
