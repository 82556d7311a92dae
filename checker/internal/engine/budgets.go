package engine

import (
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
		add(FlowBacklog, i, spec.Flows[i].Budget.Backlog)
	}
	for j := range spec.Servers {
		add(ServerBacklog, j, spec.Servers[j].Buffer)
	}
	for g := range spec.Groups {
		add(GroupBacklog, g, spec.Groups[g].Budget.Backlog)
	}
	return goals
}

// Meets says whether a goal with a budget is met.
func (e *Engine) Meets(goal Goal) bool { return e.within(goal.Target, goal.Budget.Value) }

// An Overrun is a bound over its budget.
type Overrun struct {
	Goal Goal
	Result
}

// Overruns lists those of some budgets that are not guaranteed.
func (e *Engine) Overruns(goals []Goal) []Overrun {
	overruns := make([]Overrun, len(goals))
	e.Each(len(goals), func(k int) {
		if goal := goals[k]; !e.Meets(goal) {
			overruns[k] = Overrun{goal, e.Bound(goal.Target)}
		}
	})
	return slices.DeleteFunc(overruns, func(o Overrun) bool { return o.Goal.Budget == nil })
}
