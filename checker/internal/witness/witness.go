// Package witness aims the simulator at targets, and holds what it reaches
// against the spec, the bounds and the budgets.
package witness

import (
	"cmp"
	"fmt"
	"math"
	"sync/atomic"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/sim"
	"nclint/schema"
)

// usualWork is for one search alone, and takes about half a second. Many
// searches get less each, so that their time grows with the root of their number.
const usualWork = 2e6

// A Witness is the worst that was found for one target.
type Witness struct {
	Bound  engine.Bound
	Budget *schema.Quantity
	// Worst is nil if nothing was measured. Quickest is set with it for a jitter.
	Worst, Quickest *Run
	Reached         float64
	Exceeded        bool
	Refusal         *schema.Problem
	Fault           string
}

// A Run is a search for one quantity, and what came of it.
type Run struct {
	sim.Quantity
	*sim.Witness
	// target is one that the run is for.
	target engine.Target
	fault  string
}

// Find gives a Witness for each target. They are incomplete if the engine's context has ended.
func Find(e *engine.Engine, targets []engine.Target, seed uint64, effort float64) []Witness {
	var all []*Run
	// A flow's delay, its jitter and its deadlines share their searches.
	runs := map[sim.Quantity]*Run{}
	for _, t := range targets {
		for _, goal := range goalsOf(e.Spec, t) {
			if runs[goal] == nil {
				runs[goal] = &Run{Quantity: goal, target: t}
				all = append(all, runs[goal])
			}
		}
	}
	network := sim.Prepare(e.Spec)
	count := float64(max(1, len(all)))
	work := int64(min(effort*usualWork/math.Sqrt(count), 1e18))
	// A few runs are there to be read, however small the effort.
	shrinking := max(work/4, int64(usualWork/count))
	var done atomic.Int64
	e.Each(len(all), func(k int) {
		r, name := all[k], engine.SubjectOf(e.Spec, all[k].target).Name
		limit := r.limit(e)
		r.Witness = network.Pursue(e.Context(), r.Quantity, sim.Effort{Seed: seed, Work: work, Shrinking: shrinking, Limit: limit, Progress: func(share float64) {
			e.Progress(fmt.Sprintf("simulating %s, %.0f%% of all done", name, 100*(float64(done.Load())+share)/float64(len(all))))
		}})
		r.verify(e.Spec, limit)
		done.Add(1)
	})

	budgets := map[engine.Target]*schema.Quantity{}
	for _, goal := range engine.Budgets(e.Spec) {
		budgets[goal.Target] = goal.Budget
	}
	witnesses := make([]Witness, len(targets))
	e.Each(len(targets), func(k int) {
		t, w := targets[k], &witnesses[k]
		w.Bound, w.Budget = e.Bound(t).Bound, budgets[t]
		for _, goal := range goalsOf(e.Spec, t) {
			w.Refusal, w.Fault = cmp.Or(w.Refusal, network.Refusal(goal)), cmp.Or(w.Fault, runs[goal].fault)
			switch {
			case goal.Kind == sim.LeastDelay:
			case t.Kind == engine.FlowJitter:
				w.consider(runs[goal], runs[leastOf(goal)])
			default:
				w.consider(runs[goal], nil)
			}
		}
		w.Exceeded = w.Worst != nil && w.Budget != nil && w.Worst.above(w.Reached, w.Budget.Value)
	})
	return witnesses
}

// consider takes a run if it is the worst so far. With quickest, it is their difference that counts.
func (w *Witness) consider(worst, quickest *Run) {
	if worst.Witness == nil || quickest != nil && quickest.Witness == nil {
		return
	}
	reached := worst.Value
	if quickest != nil {
		reached = max(0, reached-quickest.Value)
	}
	if w.Worst == nil || reached > w.Reached {
		w.Worst, w.Quickest, w.Reached = worst, quickest, reached
	}
}

// limit is the bound on a run's quantity.
func (r *Run) limit(e *engine.Engine) float64 {
	if !r.Kind.IsTime() {
		return e.Bound(r.target).Value
	}
	least, most := e.DelayRange(r.Flow, r.Path)
	if r.Kind.Falls() {
		return least
	}
	return most
}
