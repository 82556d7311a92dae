package engine

import (
	"math"
	"slices"

	"nclint/schema"
)

// Budgets lists every budget and buffer of a spec.
func Budgets(spec *schema.Network) []Goal {
	var goals []Goal
	add := func(kind TargetKind, index int, budget *schema.Quantity) {
		if budget != nil {
			goals = append(goals, Goal{Target: Target{Kind: kind, Index: index}, Budget: budget})
		}
	}
	for i := range spec.Flows {
		add(FlowDelay, i, spec.Flows[i].Budget.Delay)
		add(FlowJitter, i, spec.Flows[i].Budget.Jitter)
		add(FlowBacklog, i, spec.Flows[i].Budget.Backlog)
	}
	for j := range spec.Servers {
		add(ServerBacklog, j, spec.Servers[j].Buffer)
	}
	for k := range spec.Queues {
		add(QueueBacklog, k, spec.Queues[k].Buffer)
	}
	for g := range spec.Groups {
		add(GroupBacklog, g, spec.Groups[g].Budget.Backlog)
	}
	for k, deadline := range spec.Deadlines {
		add(DestinationDelay, k, deadline.Delay)
	}
	for n, ports := range portsByNode(spec) {
		if len(ports) > 0 {
			add(NodeBacklog, n, spec.Nodes[n].Memory)
		}
	}
	return goals
}

// Meets says whether a goal with a budget is met.
func (e *Engine) Meets(goal Goal) bool {
	return e.within(goal.Target.Intact(), goal.Budget.Value) && (!goal.Target.Failed() || e.FailureOverruns().Worst(goal.Target) == nil)
}

// An Overrun is a bound over its budget.
type Overrun struct {
	Goal Goal
	Result
	// Cause is set where there is no finite bound, if it is known why.
	Cause *Cause
}

// Overruns lists those of some budgets that are not guaranteed.
func (e *Engine) Overruns(goals []Goal) []Overrun {
	overruns := make([]Overrun, len(goals))
	e.Each(len(goals), func(k int) {
		if goal := goals[k]; !e.Meets(goal) {
			overruns[k] = (Overrun{Goal: goal, Result: e.Bound(goal.Target)})
			if math.IsInf(overruns[k].Value, 1) {
				overruns[k].Cause = e.CauseOf(goal.Target)
			}
		}
	})
	return slices.DeleteFunc(overruns, func(o Overrun) bool { return o.Goal.Budget == nil })
}
