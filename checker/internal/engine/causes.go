package engine

import (
	"fmt"
	"slices"

	"nclint/checker/internal/model"
	"nclint/internal/wording"
)

// Fault says how a server leaves traffic without bounds whatever comes to it, or is empty.
func (e *Engine) Fault(j int) string {
	name := e.Spec.Servers[j].Name
	if e.Net.Servers[j].Slack < 0 {
		return name + " is overloaded"
	}
	for k := range e.Net.Ports[j].Queues {
		if fault := e.gateFault(j, &e.Net.Ports[j].Queues[k]); fault != "" {
			return fault
		}
	}
	if q := e.saturatedQueue(j); q != nil {
		return fmt.Sprintf("queue %d of %s cannot keep up with its flows", q.Priority, name)
	}
	for _, slot := range e.OverfullSlots() {
		if q := &e.Spec.Queues[slot.Queue]; q.Server == j {
			return fmt.Sprintf("the slot of queue %d of %s is overfull", q.Priority, name)
		}
	}
	if !e.crossesAll() && e.stopsTrees(j) {
		why := "where replicas meet"
		if !e.Net.Ports[j].WorkConserving() {
			why = "which may hold frames back while its link is idle"
		}
		return fmt.Sprintf("method %s cannot cross %s, %s; methods best, tfa and lp can", e.method, name, why)
	}
	return ""
}

// Uncrossed lists the servers that the engine's method alone cannot cross.
func (e *Engine) Uncrossed() []int {
	if e.crossesAll() {
		return nil
	}
	return e.uncrossed()
}

// stopsTrees says that a server has traffic, and lacks what the tree methods need.
func (e *Engine) stopsTrees(j int) bool {
	return !e.Net.Ports[j].Linear() && len(e.Net.Servers[j].Hops) > 0
}

func (e *Engine) uncrossed() []int {
	var servers []int
	for j := range e.Net.Ports {
		if e.stopsTrees(j) {
			servers = append(servers, j)
		}
	}
	return servers
}

// A Cause is a server that is to blame or, if Cycle is set, a cycle that is not proved stable.
type Cause struct {
	Server int
	Cycle  []int
	Reason string
}

// CauseOf is nil if it is not known why a target has no bound.
func (e *Engine) CauseOf(t Target) *Cause {
	if t.Kind == QueueBacklog && e.StatedQueue(t.Index).Background {
		return &Cause{Server: e.Spec.Queues[t.Index].Server, Reason: "the background, which has no limit, joins that queue"}
	}
	if j := e.CulpritFor(t); j != model.None {
		return new(e.causeAt(j))
	}
	return nil
}

// Causes lists all that leaves some server without a bound.
func (e *Engine) Causes() []Cause {
	var causes []Cause
	for _, j := range slices.Compact(slices.Sorted(slices.Values(e.culprits()))) {
		if j != model.None {
			causes = append(causes, e.causeAt(j))
		}
	}
	return causes
}

func (e *Engine) causeAt(j int) Cause {
	const named = 16
	fault := e.Fault(j)
	switch {
	case fault != "":
		return Cause{Server: j, Reason: fault}
	case e.Saturated(j):
		return Cause{Server: j, Reason: e.Spec.Servers[j].Name + " is critical"}
	}
	cycle := e.ComponentOf(j)
	names := make([]string, len(cycle))
	for k, member := range cycle {
		names[k] = e.Spec.Servers[member].Name
	}
	reason := "the cycle through " + wording.List(names, named) + " is not proved stable"
	if e.method != Best {
		reason += fmt.Sprintf(" by method %s alone", e.method)
		if e.ProvedByBest(cycle) {
			reason += "; method best proves it"
		}
	}
	return Cause{j, cycle, reason}
}

// ProvedByBest says whether all methods together prove a cycle stable.
func (e *Engine) ProvedByBest(cycle []int) bool { return e.withAllMethods().ProvedStable(cycle) }

// HasFault says that some server has one, though its backlog may be bounded.
func (e *Engine) HasFault() bool {
	for j := range e.Net.Servers {
		if e.Fault(j) != "" {
			return true
		}
	}
	return false
}
