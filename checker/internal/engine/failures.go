package engine

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/model"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// Failures is what the failure of any one link does to the flows that have a budget for it.
type Failures struct {
	Losses []Loss
	Faults []LinkFault
	// Bounds are in order of goal, and then the worst first.
	Bounds []FailureBound
	// Survivors are the flows whose budgets are all proved to hold.
	Survivors []int
	// Work is what it took to find out.
	Work int64

	// worst holds each target's first place in Bounds.
	worst map[Target]int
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

// A FailureBound is a flow's bound once a link has failed. Link is model.None if no failure raises it.
type FailureBound struct {
	Goal Goal
	Link int
	Bound
	// Reason says why there is no finite bound.
	Reason string
	// Undecided says that the bound is for all tied routes at once.
	Undecided bool

	// network gives the one in which the bound is target's. It is nil if there is none.
	network func() *Engine
	target  Target
}

// In gives the network after the failure, and the target that has the bound there, if there is one.
func (b *FailureBound) In() (*Engine, Target) {
	if b.network == nil {
		return nil, Target{}
	}
	return b.network(), b.target
}

// Worst gives the highest of a target's Bounds, or nil.
func (f *Failures) Worst(t Target) *FailureBound {
	if k, found := f.worst[t]; found {
		return &f.Bounds[k]
	}
	return nil
}

// Failed says that a target is the worst after any one failure.
func (t Target) Failed() bool { return t.Kind&AfterFailure != 0 }

// Intact is the same quantity without a failure.
func (t Target) Intact() Target { return Target{t.Kind &^ AfterFailure, t.Index} }

// FailureBudgets lists the budgets that must hold after a failure too.
func FailureBudgets(spec *schema.Network) []Goal {
	var goals []Goal
	for _, goal := range Budgets(spec) {
		if goal.Target.OfFlow() && spec.Flows[FlowOf(spec, goal.Target)].Budget.Failures > 0 {
			goal.Target.Kind |= AfterFailure
			goals = append(goals, goal)
		}
	}
	return goals
}

// failureGoals adds that the delay is finite, where no budget asks for more.
func failureGoals(spec *schema.Network) []Goal {
	goals := FailureBudgets(spec)
	for i := range spec.Flows {
		if budget := &spec.Flows[i].Budget; budget.Failures > 0 && budget.Delay == nil {
			goals = append(goals, Goal{Target: Target{FlowDelay | AfterFailure, i}})
		}
	}
	slices.SortStableFunc(goals, func(a, b Goal) int {
		return cmp.Or(FlowOf(spec, a.Target)-FlowOf(spec, b.Target), cmp.Compare(a.Target.Kind, b.Target.Kind))
	})
	return goals
}

func limitOf(goal Goal) float64 {
	if goal.Budget == nil {
		return math.MaxFloat64
	}
	return goal.Budget.Value
}

// FailureOverruns has, among its Bounds, each goal with each link whose failure takes it over its budget.
func (e *Engine) FailureOverruns() *Failures { return e.failureOverruns() }

// WorstFailures has one of its Bounds for each goal. It costs more than FailureOverruns.
func (e *Engine) WorstFailures() *Failures { return e.worstFailures() }

func (e *Engine) addFailures() {
	e.failureOverruns = sync.OnceValue(func() *Failures { return e.surveyFailures(false) })
	e.worstFailures = sync.OnceValue(func() *Failures { return e.surveyFailures(true) })
}

// A survey fails one link after another.
type survey struct {
	*Engine
	goals []Goal
	// all asks for the bounds that are within their budgets too.
	all bool
	// stable says that the intact network is, so that a fault is news.
	stable   bool
	rerouter func() (*schema.Rerouter, error)
	// configured has the keys of the configFaults of the intact network.
	configured func() []string
}

func (e *Engine) surveyFailures(all bool) *Failures {
	found := &Failures{worst: map[Target]int{}}
	goals := failureGoals(e.Spec)
	if len(goals) == 0 {
		return found
	}
	e.Progress("failing each link")
	s := &survey{e, goals, all, e.FirstUnstable() == model.None, sync.OnceValues(func() (*schema.Rerouter, error) { return schema.NewRerouter(e.Spec) }), nil}
	s.configured = sync.OnceValue(func() []string {
		keys, _ := e.configFaults()
		return keys
	})
	outages := e.Spec.Outages()
	results := make([]aftermath, len(outages))
	e.Each(len(outages), func(k int) { results[k] = s.try(outages[k]) })

	broken := map[int]bool{}
	bounds := map[Target][]FailureBound{}
	for _, result := range results {
		found.Losses = append(found.Losses, result.losses...)
		found.Work = found.Work + result.work
		if result.fault != nil {
			found.Faults = append(found.Faults, *result.fault)
		}
		for _, bound := range result.bounds {
			bounds[bound.Goal.Target] = append(bounds[bound.Goal.Target], bound)
		}
	}
	for _, loss := range found.Losses {
		broken[loss.Flow] = true
	}
	for _, goal := range goals {
		own := s.rank(goal, bounds[goal.Target])
		if len(own) > 0 {
			found.worst[goal.Target] = len(found.Bounds)
			found.Bounds = append(found.Bounds, own...)
		}
		if len(own) > 0 && !tolerance.Within(own[0].Value, limitOf(goal)) || !e.within(goal.Target.Intact(), limitOf(goal)) {
			broken[FlowOf(e.Spec, goal.Target)] = true
		}
	}
	for i := range e.Spec.Flows {
		if e.Spec.Flows[i].Budget.Failures > 0 && !broken[i] {
			found.Survivors = append(found.Survivors, i)
		}
	}
	if !all {
		e.work.Add(found.Work)
	}
	return found
}

// rank puts the worst of a goal's bounds first. Of all bounds, it keeps only that.
func (s *survey) rank(goal Goal, bounds []FailureBound) []FailureBound {
	slices.SortStableFunc(bounds, func(a, b FailureBound) int { return cmp.Compare(b.Value, a.Value) })
	if !s.all {
		return bounds
	}
	intact := s.Bound(goal.Target.Intact()).Bound
	if len(bounds) > 0 && bounds[0].Value > intact.Value {
		return bounds[:1]
	}
	return []FailureBound{{Goal: goal, Link: model.None, Bound: intact, network: func() *Engine { return s.Engine }, target: goal.Target.Intact()}}
}
