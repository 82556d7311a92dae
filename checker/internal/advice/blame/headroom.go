package blame

import (
	"math"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
	"nclint/checker/internal/solved"
)

// A Limit is a factor on the rates of flows, and what gives way past it.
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

// A Search looks for the Limits of a network.
type Search struct {
	*solved.Network
	// SparesScheduled lets only the flows without an offset grow.
	SparesScheduled bool
}

// HasBothKinds says that some flows keep to a schedule, and that others do not.
func HasBothKinds(e *solved.Network) bool {
	scheduled := 0
	for i := range e.Net.Flows {
		if e.Scheduled(i) {
			scheduled++
		}
	}
	return 0 < scheduled && scheduled < len(e.Net.Flows)
}

// utilization is that of a server, by the flows that stay and by those that grow.
func (e Search) utilization(j int) (staying, growing float64) {
	whole := e.Loads.Server(j).Utilization
	if !e.SparesScheduled || whole == 0 {
		return 0, whole
	}
	var stays, grows float64
	for _, h := range e.Net.Servers[j].Hops {
		flow := e.Net.FlowOf(h)
		if rate := flow.Arrival[flow.LongTerm].Rate; e.Scheduled(int(e.Net.Hops[h].Flow)) {
			stays += rate
		} else {
			grows += rate
		}
	}
	if stays == 0 {
		return 0, whole
	}
	if grows == 0 {
		return whole, 0
	}
	return whole * stays / (stays + grows), whole * grows / (stays + grows)
}

// saturation is the factor at which the first server is full.
func (e Search) saturation() (factor float64, busiest int) {
	factor = math.Inf(1)
	for j := range e.Net.Servers {
		staying, growing := e.utilization(j)
		if staying > 1 {
			return 0, j
		}
		if full := (1 - staying) / growing; full < factor {
			factor = full
			busiest = j
		}
	}
	return factor, busiest
}

// StabilityLimit is how far the rates can grow until stability is no longer proved.
func (e Search) StabilityLimit() Limit {
	full, busiest := e.saturation()
	limit := Limit{Factor: full, Target: engine.Target{Kind: engine.ServerBacklog, Index: busiest}}
	if full == 0 || math.IsInf(full, 1) {
		return limit
	}
	limit.Factor = e.largestFactor(full*justBelow, func(grown *solved.Network) bool {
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

// BudgetLimit is how far the rates can grow until a budget is no longer guaranteed.
func (e Search) BudgetLimit() Limit {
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
	ceiling := e.overloadOfAll()
	limit.Factor = e.largestFactor(ceiling, holds)
	if limit.Factor == ceiling {
		limit.Factor = math.Inf(1)
	}
	return limit
}

// overloadOfAll is a factor at which every server with growing traffic has twice what it can take, or more.
func (e Search) overloadOfAll() float64 {
	factor := 1.0
	for j := range e.Net.Servers {
		if _, growing := e.utilization(j); growing > 0 {
			factor = max(factor, 2/growing)
		}
	}
	return factor
}

// largestFactor bisects for the largest factor up to high at which holds is
// true, or 0. The last call that gave false was just above it.
func (e Search) largestFactor(high float64, holds func(*solved.Network) bool) float64 {
	holdsAt := func(factor float64) bool {
		if factor == 1 {
			return holds(e.Network)
		}
		e.Progress("trying other rates")
		grown := e.Grown(engine.Growth{Factor: factor, SparesScheduled: e.SparesScheduled})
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
