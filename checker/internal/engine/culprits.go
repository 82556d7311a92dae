package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// findCulprits gives, for each server without a backlog bound, the reason: a
// server with a Fault, a Saturated one, or the first server of a cycle that fails by itself. It
// is model.None for the others.
func (e *Engine) findCulprits() []int {
	culprits := slices.Repeat([]int{model.None}, len(e.Net.Servers))
	for _, component := range e.Net.Components {
		servers := e.ComponentOf(int(component[0]))
		culprit := e.culpritOf(servers, culprits)
		if culprit == model.None {
			continue
		}
		for _, j := range servers {
			if e.Fault(j) != "" {
				culprits[j] = j
			} else if !e.serverBounded(j) {
				culprits[j] = culprit
			}
		}
	}
	return culprits
}

// culpritOf is what is to blame if a component has no bounds, given the
// culprits of those before it.
func (e *Engine) culpritOf(servers, culprits []int) int {
	for _, j := range servers {
		if e.Fault(j) != "" {
			return j
		}
	}
	for _, j := range servers {
		for _, a := range e.Net.Servers[j].In {
			if arc := &e.Net.Arcs[a]; culprits[arc.From] != model.None && !e.carriesBounded(arc) {
				return culprits[arc.From]
			}
		}
	}
	for _, j := range servers {
		for _, from := range e.Net.Servers[j].Replicas {
			if culprits[from] != model.None {
				return culprits[from]
			}
		}
	}
	if len(servers) == 1 {
		return model.None
	}
	if k := slices.IndexFunc(servers, e.Saturated); k >= 0 {
		return servers[k]
	}
	return servers[0]
}

// carriesBounded says that all traffic on an arc has bounded bursts, as that
// of a high priority may have after an overloaded server.
func (e *Engine) carriesBounded(arc *model.Arc) bool {
	var scratch []fixpoint.Term
	return !slices.ContainsFunc(arc.Hops, func(h int32) bool {
		return math.IsInf(e.best(query{hops: []int32{e.Net.Hops[h].Parent}}, &scratch).Value, 1)
	})
}

// CulpritFor is the reason why a target has no bound, or model.None.
func (e *Engine) CulpritFor(t Target) int {
	culprits := e.culprits()
	var scratch []fixpoint.Term
	visits := e.queries(t)
	if t.OfFlow() {
		visits = e.visits(FlowOf(e.Spec, t))
	}
	fallback := model.None
	for _, q := range visits {
		if len(q.hops) == 0 {
			continue
		}
		j := int(e.Net.Hops[q.hops[0]].Server)
		if culprits[j] != model.None && math.IsInf(e.best(q, &scratch).Value, 1) {
			return culprits[j]
		}
		// A flow without a rate has a bounded backlog, and yet may starve.
		if fallback == model.None {
			fallback = culprits[j]
			if e.Saturated(j) {
				fallback = j
			}
		}
	}
	return fallback
}
