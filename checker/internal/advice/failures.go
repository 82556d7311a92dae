package advice

import (
	"math"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/schema"
)

// untried ends a fix that was verified on the intact network alone.
const untried = "; link failures were not tried with it"

// affordsFailures says whether each trial can fail every link again.
func affordsFailures(e *engine.Engine, allowance int64) bool {
	const fewestTrials = 4
	return e.FailureOverruns().Work < allowance/fewestTrials
}

// locate gives the network in which a target has its bound, and the target there.
// After a failure, that is the worst one. It is nil if there is no such network.
func locate(e *engine.Engine, t engine.Target) (*engine.Engine, engine.Target) {
	if !t.Failed() {
		return e, t
	}
	if worst := worstFailure(e, t); worst != nil {
		return worst.In()
	}
	return nil, t
}

// worstFailure is nil for a flow without a budget for failures.
func worstFailure(e *engine.Engine, t engine.Target) *engine.FailureBound {
	if worst := e.FailureOverruns().Worst(t); worst != nil {
		return worst
	}
	return e.WorstFailures().Worst(t)
}

// planFailure takes its remedies from the worst failure. Its routes are not those of the spec.
func (s *planner) planFailure(m *miss) (remedies []remedy) {
	failed, target := locate(s.Engine, m.goal.Target)
	if failed == nil {
		return nil
	}
	there := s.on(failed, s.made)
	if m.goal.Budget != nil && !math.IsInf(m.worst.Value, 1) {
		remedies = there.planBudget(m, target)
	} else if faults := stabilityShortfalls(failed); len(faults) > 0 {
		remedies = there.plan(newMiss(failed, faults[0].Goal, (*engine.Engine).Bound, closeEffort))
	}
	return slices.DeleteFunc(remedies, func(r remedy) bool { return r.kind == Route })
}

func explainFailure(e *engine.Engine, target engine.Target, budget *schema.Quantity) Explanation {
	x := Explanation{Budget: budget, Exceeded: budget != nil}
	x.Value = math.Inf(1)
	worst := worstFailure(e, target)
	if failed, there := locate(e, target); failed != nil {
		x = explain(failed, there, budget)
		x.Exact = worst.Exact
	} else if worst != nil {
		x.Bound, x.Cause = worst.Bound, &engine.Cause{Reason: worst.Reason}
	}
	x.Failure = worst
	return x
}
