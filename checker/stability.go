package checker

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// saturated says that a server is critical or overloaded.
func (e *engine) saturated(j int) bool {
	server := &e.net.Servers[j]
	return server.Slack <= 0 && len(server.Hops) > 0
}

func (e *engine) locallyStable() bool {
	for j := range e.net.Servers {
		if e.saturated(j) {
			return false
		}
	}
	return true
}

// cycles lists each cycle's servers, and the cycles, in the spec's order.
func (e *engine) cycles() [][]int {
	var cycles [][]int
	for _, component := range e.net.Components {
		if len(component) > 1 {
			cycles = append(cycles, e.componentOf(int(component[0])))
		}
	}
	slices.SortFunc(cycles, slices.Compare)
	return cycles
}

func (e *engine) componentOf(server int) []int {
	var servers []int
	for _, j := range e.net.Components[e.net.Servers[server].Component] {
		servers = append(servers, int(j))
	}
	slices.Sort(servers)
	return servers
}

// firstUnstable gives a server that keeps the network from being proved
// stable, or model.None.
func (e *engine) firstUnstable() int {
	for j := range e.net.Servers {
		if e.saturated(j) {
			return j
		}
	}
	for _, cycle := range e.cycles() {
		if !e.provedStable(cycle) {
			return cycle[0]
		}
	}
	return model.None
}

func (e *engine) provedStable(cycle []int) bool {
	return !slices.ContainsFunc(cycle, func(j int) bool { return !e.bounded(j) })
}

// culprits gives, for each server without a backlog bound, the reason: a
// saturated server, or the first server of a cycle that fails by itself. It
// is model.None for the others.
func (e *engine) culprits() []int {
	culprits := slices.Repeat([]int{model.None}, len(e.net.Servers))
	for _, component := range e.net.Components {
		servers := e.componentOf(int(component[0]))
		culprit := e.culpritOf(servers, culprits)
		if culprit == model.None {
			continue
		}
		for _, j := range servers {
			if e.net.Servers[j].Slack < 0 {
				culprits[j] = j
			} else if !e.bounded(j) {
				culprits[j] = culprit
			}
		}
	}
	return culprits
}

// culpritOf is what is to blame if a component has no bounds, given the
// culprits of those before it.
func (e *engine) culpritOf(servers, culprits []int) int {
	for _, j := range servers {
		if e.net.Servers[j].Slack < 0 {
			return j
		}
	}
	for _, j := range servers {
		for _, a := range e.net.Servers[j].In {
			if arc := &e.net.Arcs[a]; culprits[arc.From] != model.None && !e.carriesBounded(arc) {
				return culprits[arc.From]
			}
		}
	}
	if len(servers) == 1 {
		return model.None
	}
	if k := slices.IndexFunc(servers, e.saturated); k >= 0 {
		return servers[k]
	}
	return servers[0]
}

// carriesBounded says that all traffic on an arc has bounded bursts, as that
// of a high priority may have after an overloaded server.
func (e *engine) carriesBounded(arc *model.Arc) bool {
	var scratch []fixpoint.Term
	return !slices.ContainsFunc(arc.Hops, func(h int32) bool {
		return math.IsInf(e.best(query{hops: []int32{e.net.Hops[h].Parent}}, &scratch).Value, 1)
	})
}

// culpritFor is the reason why a target has no bound, or model.None.
func (e *engine) culpritFor(t Target, culprits []int) int {
	var scratch []fixpoint.Term
	visits := e.queries(t)
	if t.Kind == FlowDelay {
		visits = e.visits(t.Index)
	}
	fallback := model.None
	for _, q := range visits {
		if len(q.hops) == 0 {
			continue
		}
		j := int(e.net.Hops[q.hops[0]].Server)
		if culprits[j] != model.None && math.IsInf(e.best(q, &scratch).Value, 1) {
			return culprits[j]
		}
		// A flow without a rate has a bounded backlog, and yet may starve.
		if fallback == model.None {
			if fallback = culprits[j]; e.saturated(j) {
				fallback = j
			}
		}
	}
	return fallback
}
