package checker

import (
	"context"
	"math"

	"nclint/checker/internal/model"
	"nclint/schema"
)

// Headroom says how far the rates of all flows can grow together.
type Headroom struct {
	// Stability is reached when it is no longer proved, and Budgets when the
	// first budget or buffer is no longer guaranteed.
	Stability, Budgets Limit
}

// A Limit is a factor on the rates of all flows, and what gives way past it.
type Limit struct {
	// Factor has been verified, and is within 0.2% of the limit. It is below 1
	// where the rates must shrink, 0 where that does not help, and +Inf where
	// nothing ever gives way.
	Factor float64
	// Target is the quantity that goes over its budget or, for stability, the
	// backlog of a server that saturates or is in the cycle that fails.
	Target Target
	// Cycle is the cycle that fails before any server saturates, if one does.
	Cycle []int
}

// FindHeadroom analyses the network at other rates until it finds its limits.
// It fails only for an unknown method, or if ctx is done.
func FindHeadroom(ctx context.Context, network *schema.Network, options Options) (*Headroom, error) {
	e, err := newEngine(ctx, network, variant{}, options)
	if err != nil {
		return nil, err
	}
	headroom := &Headroom{Stability: e.stabilityLimit(), Budgets: e.budgetLimit()}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return headroom, nil
}

// saturation is the factor at which the busiest server is full.
func (e *engine) saturation() (factor float64, busiest int) {
	most := 0.0
	for j := range e.net.Servers {
		if utilization := loadOf(e.net, j).Utilization; utilization > most {
			most, busiest = utilization, j
		}
	}
	return 1 / most, busiest
}

func (e *engine) stabilityLimit() Limit {
	full, busiest := e.saturation()
	limit := Limit{Factor: full, Target: Target{ServerBacklog, busiest}}
	if full == 0 || math.IsInf(full, 1) {
		return limit
	}
	limit.Factor = e.largestFactor(full*(1-1e-6), func(grown *engine) bool {
		j := grown.firstUnstable()
		if j == model.None {
			return true
		}
		limit.Target.Index, limit.Cycle = j, nil
		if !grown.saturated(j) {
			limit.Cycle = grown.componentOf(j)
		}
		return false
	})
	return limit
}

func (e *engine) budgetLimit() Limit {
	goals := e.goals()
	if len(goals) == 0 {
		return Limit{Factor: math.Inf(1)}
	}
	var limit Limit
	holds := func(grown *engine) bool {
		for k, goal := range goals {
			if !grown.meets(goal) {
				// It is the likeliest to fail next time too.
				goals[0], goals[k] = goal, goals[0]
				limit.Target = goal.Target
				return false
			}
		}
		return true
	}
	// Past this factor every server with traffic is overloaded.
	ceiling := 1.0
	for j := range e.net.Servers {
		if utilization := loadOf(e.net, j).Utilization; utilization > 0 {
			ceiling = max(ceiling, 2/utilization)
		}
	}
	if limit.Factor = e.largestFactor(ceiling, holds); limit.Factor == ceiling {
		limit.Factor = math.Inf(1)
	}
	return limit
}

// largestFactor bisects for the largest factor up to high at which holds is
// true, or 0. The last call that gave false was just above it.
func (e *engine) largestFactor(high float64, holds func(*engine) bool) float64 {
	const precision, smallest = 1.002, 1e-6
	try := func(factor float64) bool {
		if factor == 1 {
			return holds(e)
		}
		if e.progress != nil {
			e.progress("trying other rates")
		}
		return holds(e.with(variant{factor: factor}))
	}
	if try(high) {
		return high
	}
	// Starting from 1 keeps the result on the same side of it as Check is.
	low := 1.0
	if high <= 1 {
		low = high / 2
	}
	if !try(low) {
		if high, low = low, low*smallest; !try(low) {
			return 0
		}
	}
	for high > low*precision && e.ctx.Err() == nil {
		if middle := math.Sqrt(low * high); try(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
