package blame

import (
	"math"

	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/failure"
	"nclint/checker/internal/solved"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// An Explanation says why a bound is what it is.
type Explanation struct {
	engine.Result
	// Shares add up to a finite bound. Without one, there may be a Cause.
	Shares    []Share
	Cause     *diagnosis.Cause
	Miss      string
	Unclocked string
	Budget    *schema.Quantity
	Exceeded  bool
	// Failure is the worst, for a target after one. The rest is then about its network.
	Failure *failure.Bound
}

// Explain gives an Explanation for each target.
func Explain(e *solved.Network, targets []engine.Target) []Explanation {
	budgets := map[engine.Target]*schema.Quantity{}
	for _, goal := range allBudgets(e.Spec) {
		budgets[goal.Target] = goal.Budget
	}
	explanations := make([]Explanation, len(targets))
	e.Each(len(targets), func(k int) { explanations[k] = explain(e, targets[k], budgets[targets[k]]) })
	return explanations
}

// allBudgets lists those of the intact network, and those that must hold after a failure.
func allBudgets(spec *schema.Network) []engine.Goal {
	return append(engine.Budgets(spec), failure.Budgets(spec)...)
}

func explain(e *solved.Network, target engine.Target, budget *schema.Quantity) Explanation {
	if target.Failed() {
		return explainFailure(e, target, budget)
	}
	r := e.Bound(target)
	x := Explanation{Result: r, Budget: budget, Exceeded: budget != nil && !tolerance.Within(r.Value, budget.Value)}
	x.Unclocked, _ = e.UnclockedFor(target)
	if math.IsInf(r.Value, 1) {
		x.Cause = e.Stability.CauseOf(target)
		return x
	}
	x.Shares = allShares(e, r)
	x.Miss = diagnosis.MissFor(e.Engine, target).String()
	return x
}

func explainFailure(e *solved.Network, target engine.Target, budget *schema.Quantity) Explanation {
	worst := worstFailure(e, target)
	if worst != nil {
		budget = worst.Goal.Budget
	}
	x := Explanation{Budget: budget, Exceeded: budget != nil}
	x.Value = math.Inf(1)
	failed, there := Locate(e, target)
	if failed != nil {
		x = explain(failed, there, budget)
		x.Exact = worst.Exact
	} else if worst != nil {
		x.Bound = worst.Bound
		x.Cause = &diagnosis.Cause{Reason: worst.Reason}
	}
	x.Failure = worst
	return x
}
