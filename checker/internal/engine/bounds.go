package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/internal/tolerance"
)

// A Result is the bound of a target, and where it holds.
type Result struct {
	Bound
	// Path is the worst of a flow's paths, for a delay. Server is where the
	// bound holds, or where that path ends.
	Path, Server int

	solver *solver
	query  query
}

// Solver is the one that found the bound.
func (r Result) Solver() SolverKey { return r.solver.key }

// Bound is the least bound of a target.
func (e *Engine) Bound(t Target) Result {
	worst := worstOf(e.queries(t), e.best)
	r := Result{Bound: worst.Bound, solver: worst.solver, query: worst.query}
	switch t.Kind {
	case ServerBacklog:
		r.Server = t.Index
	case GroupBacklog:
		r.Server = e.Spec.Groups[t.Index].At
	case FlowDelay:
		r.Path = slices.Index(e.Net.Flows[t.Index].Last, r.query.hops[0])
		fallthrough
	default:
		r.Server = int(e.Net.Hops[r.query.hops[0]].Server)
	}
	return r
}

// BoundBy is what one solver alone finds for a target.
func (e *Engine) BoundBy(key SolverKey, t Target) float64 {
	return worstOf(e.queries(t), e.solvers[key].bound).Value
}

// Way lists the servers that the traffic of a target's Result crosses, up to its own.
func (e *Engine) Way(t Target, r Result) []int {
	servers := []int{r.Server}
	if t.Kind == FlowDelay || t.Kind == FlowBacklog {
		for h := e.Net.Hops[r.query.hops[0]].Parent; h != model.None; h = e.Net.Hops[h].Parent {
			servers = append(servers, int(e.Net.Hops[h].Server))
		}
	}
	slices.Reverse(servers)
	return servers
}

// Trace rewrites a finite bound as a sum over the model's Params.
func (r Result) Trace(effort fixpoint.Effort) []fixpoint.Term {
	return r.solver.expr(r.query).Trace(effort)
}

// within says whether a target's bound is within limit. It goes on to dearer
// methods only where the cheap ones cannot show that.
func (e *Engine) within(t Target, limit float64) bool {
	scratch := scratches.Get().(*[]fixpoint.Term)
	defer scratches.Put(scratch)
	for _, q := range e.queries(t) {
		shows := func(s *solver) bool { return s.bound(q, scratch).Value <= limit }
		if !slices.ContainsFunc(e.screening, shows) && !slices.ContainsFunc(e.leading(), shows) &&
			!tolerance.Within(e.best(q, scratch).Value, limit) {
			return false
		}
	}
	return true
}

// Bounded says whether a target has a finite bound.
func (e *Engine) Bounded(t Target) bool { return e.within(t, math.MaxFloat64) }
