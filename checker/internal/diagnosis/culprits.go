package diagnosis

import (
	"math"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
)

// findCulprits gives, for each server without a backlog bound, the reason: a
// server with a fault, a saturated one, or the first server of a cycle that fails by itself. It
// is model.None for the others.
func (s *Stability) findCulprits() []int {
	culprits := slices.Repeat([]int{model.None}, len(s.e.Net.Servers))
	for _, component := range s.e.Net.Components {
		servers := s.e.Net.ComponentOf(int(component[0]))
		culprit := s.culpritOf(servers, culprits)
		if culprit == model.None {
			continue
		}
		for _, j := range servers {
			if s.faults.Of(j) != "" {
				culprits[j] = j
			} else if !serverBounded(s.e, j) {
				culprits[j] = culprit
			}
		}
	}
	return culprits
}

// culpritOf is what is to blame if a component has no bounds, given the
// culprits of those before it.
func (s *Stability) culpritOf(servers, culprits []int) int {
	for _, j := range servers {
		if s.faults.Of(j) != "" {
			return j
		}
	}
	for _, j := range servers {
		for _, a := range s.e.Net.Servers[j].In {
			if arc := &s.e.Net.Arcs[a]; culprits[arc.From] != model.None && !carriesBounded(s.e, arc) {
				return culprits[arc.From]
			}
		}
	}
	for _, j := range servers {
		for _, from := range s.e.Net.Servers[j].Replicas {
			if culprits[from] != model.None {
				return culprits[from]
			}
		}
	}
	for _, j := range servers {
		if culprit := s.fartherCulprit(j, culprits); culprit != model.None {
			return culprit
		}
	}
	if len(servers) == 1 {
		return model.None
	}
	if k := slices.IndexFunc(servers, s.loads.Saturated); k >= 0 {
		return servers[k]
	}
	return servers[0]
}

// fartherCulprit looks along the ways of a server's flows. Between the culprit and
// it, links and shapers may have kept backlogs bounded, though not the flow's bursts.
func (s *Stability) fartherCulprit(j int, culprits []int) int {
	net := s.e.Net
	if !net.Ports[j].Informative() {
		return model.None
	}
	unbounded := func(h int32) bool { return math.IsInf(s.e.Backlog([]int32{h}), 1) }
	for _, h := range net.Servers[j].Hops {
		for before := net.Hops[h].Parent; before != model.None; before = net.Hops[before].Parent {
			if culprit := culprits[net.Hops[before].Server]; culprit != model.None && unbounded(before) && unbounded(h) {
				return culprit
			}
		}
	}
	return model.None
}

// carriesBounded says that all traffic on an arc has bounded bursts, as that
// of a high priority may have after an overloaded server.
func carriesBounded(e *engine.Engine, arc *model.Arc) bool {
	return !slices.ContainsFunc(arc.Hops, func(h int32) bool {
		return math.IsInf(e.Backlog([]int32{e.Net.Hops[h].Parent}), 1)
	})
}

// CulpritFor is the reason why a target has no bound, or model.None.
func (s *Stability) CulpritFor(t engine.Target) int {
	culprits := s.culprits()
	fallback := model.None
	for j, backlog := range s.e.Places(t) {
		if culprits[j] != model.None && math.IsInf(backlog(), 1) {
			return culprits[j]
		}
		// A flow without a rate has a bounded backlog, and yet may starve.
		if fallback == model.None {
			fallback = culprits[j]
			if s.loads.Saturated(j) {
				fallback = j
			}
		}
	}
	return fallback
}
