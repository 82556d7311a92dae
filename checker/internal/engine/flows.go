package engine

import "nclint/checker/internal/fixpoint"

// FlowBounds are the results for one flow.
type FlowBounds struct {
	Delay, Backlog Bound
	Paths          []Bound
	Hops           []Hop
}

// A Hop is a flow at one server.
type Hop struct {
	Server  int
	Backlog Bound
}

// EachFlow bounds every flow, and calls do from any goroutine.
func (e *Engine) EachFlow(do func(i int, bounds FlowBounds)) {
	hops := e.linearHops()
	e.eachWithScratch(len(e.Net.Flows), func(i int, scratch *[]fixpoint.Term) {
		do(i, e.flowBounds(i, func(q query) Bound {
			if !q.delay && len(q.hops) == 1 {
				return hops[q.hops[0]].improve(e.refining, scratch).Bound
			}
			return e.best(q, scratch).Bound
		}))
	})
}

func (e *Engine) flowBounds(i int, bound func(query) Bound) FlowBounds {
	visits := e.visits(i)
	flow := FlowBounds{Hops: make([]Hop, len(visits))}
	for p, q := range e.queries(Target{FlowDelay, i}) {
		flow.Paths = append(flow.Paths, bound(q))
		if p == 0 || worse(flow.Paths[p], flow.Delay) {
			flow.Delay = flow.Paths[p]
		}
	}
	for k, q := range visits {
		flow.Hops[k] = Hop{Server: int(e.Net.Hops[q.hops[0]].Server), Backlog: bound(q)}
		if k == 0 || worse(flow.Hops[k].Backlog, flow.Backlog) {
			flow.Backlog = flow.Hops[k].Backlog
		}
	}
	return flow
}
