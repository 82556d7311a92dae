package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// FlowBounds are the results for one flow.
type FlowBounds struct {
	Delay, Jitter, Backlog Bound
	LeastDelay             float64
	Paths                  []Bound
	Hops                   []Hop
}

// A Hop is a flow at one server.
type Hop struct {
	Server  int
	Backlog Bound
	Delay   float64
}

// EachFlow bounds every flow, and calls do from any goroutine.
func (e *Engine) EachFlow(do func(i int, bounds FlowBounds)) {
	hops := e.linearHops()
	delays := slices.Clone(e.hopDelays())
	// The clock counts a window that may be missed again at every later hop.
	for _, solved := range e.afterClock() {
		for h := range delays {
			delays[h] = min(delays[h], solved.HopDelay(int32(h)))
		}
	}
	e.eachWithScratch(len(e.Net.Flows), func(i int, scratch *[]fixpoint.Term) {
		do(i, e.flowBounds(i, delays, func(q query) Bound {
			if !q.delay && len(q.hops) == 1 {
				linear := hops[q.hops[0]]
				return result{linear.Bound, linear.solver, q}.improve(e.refining, scratch).Bound
			}
			return e.best(q, scratch).Bound
		}))
	})
}

func (e *Engine) flowBounds(i int, delays []float64, bound func(query) Bound) FlowBounds {
	visits := e.visits(i)
	flow := FlowBounds{Hops: make([]Hop, len(visits)), LeastDelay: math.Inf(1)}
	for p, q := range e.queries(Target{FlowDelay, i}) {
		delay := bound(q)
		least := e.leastDelay(i, p)
		jitter := Bound{max(delay.Value-least, 0), delay.Method, delay.Exact && least == 0}
		flow.Paths = append(flow.Paths, delay)
		if p == 0 || worse(delay, flow.Delay) {
			flow.Delay = delay
		}
		flow.LeastDelay = min(flow.LeastDelay, least)
		if p == 0 || worse(jitter, flow.Jitter) {
			flow.Jitter = jitter
		}
	}
	if e.Net.Flows[i].Replicated {
		flow.Paths = slices.Repeat([]Bound{flow.Delay}, len(flow.Paths))
	}
	for k, q := range visits {
		hop := Hop{Server: int(e.Net.Hops[q.hops[0]].Server), Backlog: bound(q)}
		for _, h := range q.hops {
			hop.Delay = max(hop.Delay, delays[h])
		}
		// A copy may be dropped further on, and then its delay is not the flow's.
		if !e.Net.Flows[i].Replicated {
			hop.Delay = min(hop.Delay, flow.Delay.Value)
		}
		flow.Hops[k] = hop
		if k == 0 || worse(hop.Backlog, flow.Backlog) {
			flow.Backlog = hop.Backlog
		}
	}
	return flow
}

// boundAnyPhase bounds the time from reaching each hop's server until the last
// bit has left it, without a clock.
func (e *Engine) boundAnyPhase() []float64 {
	delays := slices.Repeat([]float64{math.Inf(1)}, len(e.Net.Hops))
	for _, solved := range e.wholeCurves() {
		for h := range delays {
			delays[h] = min(delays[h], solved.HopDelay(int32(h)))
		}
	}
	lowerDelays(delays, e.stairs)
	if e.method == TFA || e.method == LP {
		return delays
	}
	// A tree's bound on a hop's backlog is the burst with which it reaches the
	// next server. There, let all others go first.
	linear := e.linearHops()
	for j := range int32(len(e.Net.Servers)) {
		server := &e.Net.Servers[j]
		if !e.Net.KeepsUp(j) || e.Err() != nil {
			continue
		}
		piece := server.Service[server.LongTerm]
		ahead := piece.Rate * piece.Latency
		for _, packet := range []int32{e.Net.LargestPacket(server.Hops), e.Net.Ports[j].Blocking} {
			if packet != model.None {
				ahead += e.Net.Values[packet]
			}
		}
		for _, h := range server.Hops {
			if hop := &e.Net.Hops[h]; hop.Parent != model.None {
				ahead += linear[hop.Parent].Value
			} else {
				ahead += e.Net.Flows[hop.Flow].Arrival[e.Net.Flows[hop.Flow].LongTerm].Burst
			}
		}
		for _, h := range server.Hops {
			if left := server.Slack + e.Net.Hops[h].Rate; left > 0 {
				delays[h] = min(delays[h], ahead/left)
			}
		}
	}
	return delays
}
