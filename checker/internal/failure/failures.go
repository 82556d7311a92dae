// Package failure fails one link after another, and bounds the flows that have
// a budget for that on the routes that they then take, and each backlog that has a limit.
package failure

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/schema"
)

// Failures is what the failure of any one link does to the flows that have a budget for it, and to backlogs.
type Failures struct {
	Losses []Loss
	Faults []LinkFault
	// Bounds are in order of goal, and then the worst first. Those of flows come first.
	Bounds []Bound
	// Survivors are the flows whose budgets are all proved to hold.
	Survivors []int
	// Work is what it took to find out.
	Work int64

	// worst holds each target's first place in Bounds.
	worst map[engine.Target]int
}

// add takes the bounds of one goal, the worst first.
func (f *Failures) add(bounds []Bound) {
	if len(bounds) > 0 {
		f.worst[bounds[0].Goal.Target] = len(f.Bounds)
		f.Bounds = append(f.Bounds, bounds...)
	}
}

// Backlogs lists the goals of the Bounds that are not of a flow, each once.
func (f *Failures) Backlogs() (goals []engine.Goal) {
	for k, bound := range f.Bounds {
		if target := bound.Goal.Target; !target.OfFlow() && f.worst[target] == k {
			goals = append(goals, bound.Goal)
		}
	}
	return goals
}

// Worst gives the highest of a target's Bounds, or nil.
func (f *Failures) Worst(t engine.Target) *Bound {
	if k, found := f.worst[t]; found {
		return &f.Bounds[k]
	}
	return nil
}

// A Loss is a flow that no longer gets to some destination once a link has failed.
type Loss struct{ Flow, Link int }

// A LinkFault says why a stable network has no bounds, or not all, once a link has failed.
type LinkFault struct {
	Link   int
	Reason string
	// Undecided says that routes tie in too many ways, so that the fault may not be real.
	Undecided bool
	// Refusal is the place of the setting that is to blame, if one is.
	Refusal *schema.Span
}

// A Bound is one that holds once a link has failed. Link is model.None if no failure raises it.
type Bound struct {
	Goal engine.Goal
	Link int
	engine.Bound
	// Reason says why there is no finite bound.
	Reason string
	// Undecided says that the bound is for all tied routes at once.
	Undecided bool

	// network gives the one in which the bound is target's. It is nil if there is none.
	network func() *diagnosis.Network
	target  engine.Target
}

// In gives the network after the failure, and the target that has the bound there, if there is one.
func (b *Bound) In() (*diagnosis.Network, engine.Target) {
	if b.network == nil {
		return nil, engine.Target{}
	}
	return b.network(), b.target
}

// Budgets lists the budgets of flows that must hold after a failure too.
func Budgets(spec *schema.Network) []engine.Goal {
	var goals []engine.Goal
	for _, goal := range engine.Budgets(spec) {
		if goal.Target.OfFlow() && spec.Flows[engine.FlowOf(spec, goal.Target)].Budget.Failures > 0 {
			goal.Target.Kind |= engine.AfterFailure
			goals = append(goals, goal)
		}
	}
	return goals
}

// goalsOf adds to Budgets that the delay is finite, where no budget asks for more.
func goalsOf(spec *schema.Network) []engine.Goal {
	goals := Budgets(spec)
	for i := range spec.Flows {
		if budget := &spec.Flows[i].Budget; budget.Failures > 0 && budget.Delay == nil {
			goals = append(goals, engine.Goal{Target: engine.Target{Kind: engine.FlowDelay | engine.AfterFailure, Index: i}})
		}
	}
	slices.SortStableFunc(goals, func(a, b engine.Goal) int {
		return cmp.Or(engine.FlowOf(spec, a.Target)-engine.FlowOf(spec, b.Target), cmp.Compare(a.Target.Kind, b.Target.Kind))
	})
	return goals
}

func limitOf(goal engine.Goal) float64 {
	if goal.Budget == nil {
		return math.MaxFloat64
	}
	return goal.Budget.Value
}
