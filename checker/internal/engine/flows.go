package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/internal/destination"
)

// FlowBounds are the results for one flow.
type FlowBounds struct {
	Delay, Jitter, Backlog Bound
	LeastDelay             float64
	Paths                  []Bound
	Hops                   []Hop
	Policers               []Bound
}

// A Hop is a flow at one server.
type Hop struct {
	Server  int
	Backlog Bound
	Delay   float64
}

// EachFlow bounds every flow, and calls do from any goroutine.
func (e *Engine) EachFlow(do func(i int, bounds FlowBounds)) {
	delays := slices.Clone(e.Solvers.hopDelays())
	// The clock counts a window that may be missed again at every later hop.
	for h := range int32(len(delays)) {
		for _, solved := range e.Solvers.afterClockAt(e.Net.Hops[h].Server) {
			delays[h] = min(delays[h], solved.HopDelay(h))
		}
	}
	e.eachWithScratch(len(e.Net.Flows), func(i int, scratch *[]fixpoint.Term) {
		do(i, e.flowBounds(i, delays, func(q query) Bound {
			if !q.delay && len(q.hops) == 1 {
				return e.Solvers.hopBacklog(q, scratch)
			}
			return e.Solvers.best(q, scratch).Bound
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
		flow.Paths = e.slowestCopies(i, flow.Paths)
	}
	for _, policer := range e.Spec.Flows[i].Policers {
		flow.Policers = append(flow.Policers, e.Bound(PolicerTarget(e.Spec, i, policer.Node)).Bound)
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

// slowestCopies gives each replica the worst delay to its destination, as the others may be lost.
func (e *Engine) slowestCopies(i int, delays []Bound) []Bound {
	slowest := slices.Clone(delays)
	for p := range delays {
		for k, q := range destination.Copies(e.Spec, &e.Spec.Flows[i], p) {
			if k == 0 || worse(delays[q], slowest[p]) {
				slowest[p] = delays[q]
			}
		}
	}
	return slowest
}

// DelayRange bounds the delay along one of a flow's paths, from below and from
// above. Replicas with one destination count as one path.
func (e *Engine) DelayRange(flow, path int) (least, most float64) {
	all := e.queries(Target{FlowDelay, flow})
	var queries []query
	for _, p := range destination.Copies(e.Spec, &e.Spec.Flows[flow], path) {
		queries = append(queries, all[p])
	}
	return e.leastDelay(flow, path), worstOf(queries, e.Solvers.best).Value
}
