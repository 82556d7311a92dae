package advice

import (
	"math"

	"nclint/checker/internal/engine"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// An Explanation says why a bound is what it is.
type Explanation struct {
	engine.Result
	// Shares add up to a finite bound. Without one, there may be a Cause.
	Shares   []Share
	Cause    *engine.Cause
	Miss     string
	Budget   *schema.Quantity
	Exceeded bool
	Fixes    []Fix
	// Failure is the worst, for a target after one. The rest is then about its network.
	Failure *engine.FailureBound
}

// Explain gives an Explanation for each target, and fixes if there is just one.
func Explain(e *engine.Engine, targets []engine.Target) []Explanation {
	budgets := map[engine.Target]*schema.Quantity{}
	for _, goal := range append(engine.Budgets(e.Spec), engine.FailureBudgets(e.Spec)...) {
		budgets[goal.Target] = goal.Budget
	}
	explanations := make([]Explanation, len(targets))
	e.Each(len(targets), func(k int) { explanations[k] = explain(e, targets[k], budgets[targets[k]]) })
	if len(targets) == 1 && explanations[0].Exceeded && !math.IsInf(explanations[0].Value, 1) {
		for _, found := range advise(e, []engine.Goal{{Target: targets[0], Budget: explanations[0].Budget}}, explainAllowance) {
			explanations[0].Fixes = found.Fixes
		}
	}
	return explanations
}

func explain(e *engine.Engine, target engine.Target, budget *schema.Quantity) Explanation {
	if target.Failed() {
		return explainFailure(e, target, budget)
	}
	r := e.Bound(target)
	x := Explanation{Result: r, Budget: budget, Exceeded: budget != nil && !tolerance.Within(r.Value, budget.Value)}
	if !math.IsInf(r.Value, 1) {
		x.Shares, x.Miss = allShares(e, r), e.MissFor(target).String()
	} else {
		x.Cause = e.CauseOf(target)
	}
	return x
}
