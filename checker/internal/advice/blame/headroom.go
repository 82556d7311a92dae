package blame

import (
	"math"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
	"nclint/checker/internal/solved"
)

// A Limit is a factor on the rates of all flows, and what gives way past it.
type Limit struct {
	Factor float64
	Target engine.Target
	Cycle  []int
}

const (
	// justBelow keeps the search off a load of exactly 100%, which is never stable.
	justBelow = 1 - 1e-6
	// factorPrecision is the ratio at which bisection stops: the 0.2% that a Limit promises.
	factorPrecision = 1.002
	// deepestCut is how far rates are lowered before it is said that lowering them does not help.
	deepestCut = 1e-6
)

// saturation is the factor at which the busiest server is full.
func saturation(e *solved.Network) (factor float64, busiest int) {
	most := 0.0
	for j := range e.Net.Servers {
		if utilization := e.Loads.Server(j).Utilization; utilization > most {
			most = utilization
			busiest = j
		}
	}
	return 1 / most, busiest
}

// StabilityLimit is how far all rates can grow until stability is no longer proved.
func StabilityLimit(e *solved.Network) Limit {
	full, busiest := saturation(e)
	limit := Limit{Factor: full, Target: engine.Target{Kind: engine.ServerBacklog, Index: busiest}}
	if full == 0 || math.IsInf(full, 1) {
		return limit
	}
	limit.Factor = largestFactor(e, full*justBelow, func(grown *solved.Network) bool {
		j := grown.Stability.FirstUnstable()
		if j == model.None {
			return true
		}
		limit.Target.Index = j
		limit.Cycle = nil
		if !grown.Loads.Saturated(j) && grown.Faults.Of(j) == "" {
			limit.Cycle = grown.Net.ComponentOf(j)
		}
		return false
	})
	return limit
}

// BudgetLimit is how far all rates can grow until a budget is no longer guaranteed.
func BudgetLimit(e *solved.Network) Limit {
	goals := allBudgets(e.Spec)
	if len(goals) == 0 && len(e.Failures.Worst().Backlogs()) == 0 {
		return Limit{Factor: math.Inf(1)}
	}
	var limit Limit
	holds := func(grown *solved.Network) bool {
		for k, goal := range goals {
			if !grown.Meets(goal) {
				// It is the likeliest to fail next time too.
				goals[0], goals[k] = goals[k], goals[0]
				limit.Target = goal.Target
				return false
			}
		}
		overflows := grown.Failures.Overruns().Backlogs()
		if len(overflows) > 0 {
			limit.Target = overflows[0].Target
		}
		return len(overflows) == 0
	}
	ceiling := overloadOfAll(e)
	limit.Factor = largestFactor(e, ceiling, holds)
	if limit.Factor == ceiling {
		limit.Factor = math.Inf(1)
	}
	return limit
}

// overloadOfAll is a factor at which every server with traffic has twice what it can take, or more.
func overloadOfAll(e *solved.Network) float64 {
	factor := 1.0
	for j := range e.Net.Servers {
		if utilization := e.Loads.Server(j).Utilization; utilization > 0 {
			factor = max(factor, 2/utilization)
		}
	}
	return factor
}

// largestFactor bisects for the largest factor up to high at which holds is
// true, or 0. The last call that gave false was just above it.
func largestFactor(e *solved.Network, high float64, holds func(*solved.Network) bool) float64 {
	holdsAt := func(factor float64) bool {
		if factor == 1 {
			return holds(e)
		}
		e.Progress("trying other rates")
		grown := e.Grown(factor)
		defer grown.Release()
		return holds(grown)
	}
	if holdsAt(high) {
		return high
	}
	// Starting from 1 keeps the result on the same side of it as Check is.
	low := 1.0
	if high <= 1 {
		low = high / 2
	}
	if !holdsAt(low) {
		high = low
		low *= deepestCut
		if !holdsAt(low) {
			return 0
		}
	}
	for high > low*factorPrecision && e.Err() == nil {
		middle := math.Sqrt(low * high)
		if holdsAt(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
