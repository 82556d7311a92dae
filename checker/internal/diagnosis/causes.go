package diagnosis

import (
	"fmt"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
	"nclint/internal/wording"
	"nclint/schema"
)

// A Cause is a server that is to blame or, if Cycle is set, a cycle that is not proved stable.
type Cause struct {
	Server int
	Cycle  []int
	Reason string
}

// CauseOf is nil if it is not known why a target has no bound.
func (s *Stability) CauseOf(t engine.Target) *Cause {
	if t.Kind == engine.QueueBacklog && s.e.StatedQueue(t.Index).Background {
		return &Cause{Server: s.e.Spec.Queues[t.Index].Server, Reason: "the background, which has no limit, joins that queue"}
	}
	if t.Kind == engine.PolicerBurst && s.e.Outruns(t) {
		reason := "the policer's rate is below the " + schema.FormatRate(s.e.MeteredRate(t)) + " that it counts"
		return &Cause{Server: s.e.Bound(t).Server, Reason: reason}
	}
	if j := s.CulpritFor(t); j != model.None {
		return new(s.causeAt(j))
	}
	return nil
}

// Causes lists all that leaves some server without a bound.
func (s *Stability) Causes() []Cause {
	var causes []Cause
	for _, j := range slices.Compact(slices.Sorted(slices.Values(s.culprits()))) {
		if j != model.None {
			causes = append(causes, s.causeAt(j))
		}
	}
	return causes
}

// WhyUnstable takes what FirstUnstable gave.
func (s *Stability) WhyUnstable(j int) string {
	if s.failsAlone(j) || len(s.e.Net.ComponentOf(j)) > 1 {
		return s.causeAt(j).Reason
	}
	return s.e.Spec.Servers[j].Name + " has no bound"
}

func (s *Stability) causeAt(j int) Cause {
	const mostNamed = 16
	servers := s.e.Spec.Servers
	if fault := s.faults.Of(j); fault != "" {
		return Cause{Server: j, Reason: fault}
	}
	if s.loads.Saturated(j) {
		return Cause{Server: j, Reason: servers[j].Name + " is critical"}
	}
	cycle := s.e.Net.ComponentOf(j)
	names := make([]string, len(cycle))
	for k, member := range cycle {
		names[k] = servers[member].Name
	}
	reason := "the cycle through " + wording.List(names, mostNamed) + " is not proved stable"
	if len(s.e.Net.ClosingFlows(cycle)) == 0 && s.e.Spec.BusOf(j) != nil {
		reason = "bus " + s.e.Spec.BusOf(j).Name + " is not proved stable"
	}
	if method := s.e.Method(); method != engine.Best {
		reason += fmt.Sprintf(" by method %s alone", method)
		if s.ProvedByBest(cycle) {
			reason += "; method best proves it"
		}
	}
	return Cause{j, cycle, reason}
}
