package engine

import (
	"iter"
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/internal/destination"
)

// A Result is the bound of a target, and where it holds.
type Result struct {
	Bound
	// Path is the worst of a flow's paths, for a delay. Server is where the
	// bound holds, or where that path ends.
	Path, Server int

	solver *solver
	query  query
	// A node's bound is the sum of parts, and of some frames.
	parts  []result
	frames []fixpoint.Term
	// burst is set for a policer.
	burst *burstParts
}

// Solver is the one that found the bound.
func (r Result) Solver() SolverKey { return r.solver.key }

// Bound is the least bound of a target.
func (e *Engine) Bound(t Target) Result {
	if t.Kind == NodeBacklog {
		return e.nodeBound(t.Index)
	}
	if t.Kind == PolicerBurst {
		return e.policerBound(t, nil)
	}
	return e.resultOf(t, e.Solvers.best)
}

// ResultBy is what one solver alone finds for a target.
func (e *Engine) ResultBy(key SolverKey, t Target) Result {
	if t.Kind == PolicerBurst {
		return e.policerBound(t, e.Solvers.byKey[key])
	}
	return e.resultOf(t, e.Solvers.byKey[key].bound)
}

func (e *Engine) resultOf(t Target, bound func(query, *[]fixpoint.Term) result) Result {
	if t.Kind == NodeBacklog {
		return e.sumOf(t.Index, bound)
	}
	worst := worstOf(e.queries(t), bound)
	r := Result{Bound: worst.Bound, solver: worst.solver, query: worst.query}
	if !t.OfFlow() {
		r.Server = ServerOf(e.Spec, t)
		return r
	}
	r.Server = int(e.Net.Hops[r.query.hops[0]].Server)
	if r.query.delay {
		r.Path = r.query.path
	}
	return r
}

// BoundBy is the value of ResultBy. It is +Inf if the network has no use for that solver.
func (e *Engine) BoundBy(key SolverKey, t Target) float64 {
	s := e.Solvers.byKey[key]
	if s == nil {
		return math.Inf(1)
	}
	if t.Kind == ServerBacklog {
		return serverBacklogBy(s, t.Index)
	}
	return e.ResultBy(key, t).Value
}

// Backlog is the least bound on that of some hops at one server.
func (e *Engine) Backlog(hops []int32) float64 {
	return worstOf([]query{{hops: hops}}, e.Solvers.best).Value
}

// Places yields each server at which a target, or its flow, has traffic. The
// function with it bounds the backlog of that traffic.
func (e *Engine) Places(t Target) iter.Seq2[int, func() float64] {
	visits := e.queries(t)
	if t.OfFlow() {
		visits = e.visits(FlowOf(e.Spec, t))
	}
	return func(yield func(int, func() float64) bool) {
		for k, q := range visits {
			backlog := func() float64 { return worstOf(visits[k:k+1], e.Solvers.best).Value }
			if len(q.hops) > 0 && !yield(int(e.Net.Hops[q.hops[0]].Server), backlog) {
				return
			}
		}
	}
}

// Hops are those at which the bound holds. For a delay, it is the last of the path.
func (r Result) Hops() []int32 { return r.query.hops }

// Way lists the hops by which a flow gets to where a Result of it holds. Of
// replicas, it has all that lead to the same destination.
func (e *Engine) Way(r Result) []int32 {
	last := r.query.hops[0]
	var way []int32
	if flow := e.Net.FlowOf(last); flow.Replicated {
		feeders := destination.Feeders(e.Spec, &e.Spec.Flows[e.Net.Hops[last].Flow], r.Path)
		for h := flow.FirstHop; h < flow.EndHop; h++ {
			if !r.query.delay || feeders[int(e.Net.Hops[h].Server)] {
				way = append(way, h)
			}
		}
		return way
	}
	for h := last; h != model.None; h = e.Net.Hops[h].Parent {
		way = append(way, h)
	}
	slices.Reverse(way)
	return way
}

// Trace rewrites a finite bound as a sum over the model's Params.
func (r Result) Trace(effort fixpoint.Effort) []fixpoint.Term {
	if r.burst != nil {
		return r.burst.trace(effort)
	}
	if r.solver == nil || r.parts != nil || r.frames != nil {
		return r.traceSum(effort)
	}
	terms := r.solver.expr(r.query).Trace(effort)
	// A frame that never waits has only its own time on the wire, which rows state as a constant.
	if r.query.delay && len(terms) == 1 && terms[0].Node == model.One {
		if flow := r.solver.net.FlowOf(r.query.hops[0]); flow.Packet > 0 {
			return fixpoint.Add(nil, flow.PacketParam(), r.Value/flow.Packet)
		}
	}
	return terms
}

// Within says whether a target's bound is within limit. It goes on to dearer
// methods only where the cheap ones cannot show that.
func (e *Engine) Within(t Target, limit float64) bool {
	if t.Kind == NodeBacklog {
		return e.nodeWithin(t.Index, limit)
	}
	if t.Kind == PolicerBurst {
		return e.policerWithin(t, limit)
	}
	scratch := scratches.Get().(*[]fixpoint.Term)
	defer scratches.Put(scratch)
	for _, q := range e.queries(t) {
		if !e.Solvers.within(q, limit, scratch) {
			return false
		}
	}
	return true
}

// Bounded says whether a target has a finite bound.
func (e *Engine) Bounded(t Target) bool { return e.Within(t, math.MaxFloat64) }
