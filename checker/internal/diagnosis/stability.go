package diagnosis

import (
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
)

// Stability says whether all queues are proved to stay bounded and, if not, what is to blame.
type Stability struct {
	e      *engine.Engine
	loads  Loads
	faults *Faults
	// culprits keeps what findCulprits gives.
	culprits func() []int
	// Uncrossed lists the servers that the tree methods cannot cross.
	Uncrossed func() []int
}

// failsAlone says that a server needs no cycle to be unstable.
func (s *Stability) failsAlone(j int) bool { return s.loads.Saturated(j) || s.faults.Of(j) != "" }

// FirstUnstable gives a server that keeps the network from being proved
// stable, or model.None.
func (s *Stability) FirstUnstable() int {
	for j := range s.e.Net.Servers {
		if s.failsAlone(j) {
			return j
		}
	}
	for _, cycle := range s.e.Net.Cycles() {
		if !s.Proved(cycle) {
			return cycle[0]
		}
	}
	// Only where ports never idle does that bound all the rest.
	for j := range s.e.Net.Ports {
		if !s.e.Net.Ports[j].Linear() && len(s.e.Net.Servers[j].Hops) > 0 && !serverBounded(s.e, j) {
			return j
		}
	}
	return model.None
}

// Proved says that all servers of a cycle have bounds.
func (s *Stability) Proved(cycle []int) bool { return allBounded(s.e, cycle) }

// ProvedByBest says whether all methods together prove a cycle stable.
func (s *Stability) ProvedByBest(cycle []int) bool { return allBounded(s.e.WithAllMethods(), cycle) }

func allBounded(e *engine.Engine, servers []int) bool {
	return !slices.ContainsFunc(servers, func(j int) bool { return !serverBounded(e, j) })
}

func serverBounded(e *engine.Engine, j int) bool {
	return e.Bounded(engine.Target{Kind: engine.ServerBacklog, Index: j})
}

// UnprovenCycles are the cycles that no method proves stable, leaving out
// those where the fault of a server or an earlier cycle is to blame.
func (s *Stability) UnprovenCycles() [][]int {
	return slices.DeleteFunc(s.e.Net.Cycles(), func(cycle []int) bool {
		if slices.ContainsFunc(cycle, s.failsAlone) || s.Proved(cycle) {
			return true
		}
		culprits := s.culprits()
		return !slices.ContainsFunc(cycle, func(j int) bool { return culprits[j] == cycle[0] })
	})
}
