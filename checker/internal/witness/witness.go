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
	"nclint/checker/internal/sim/search"
	"nclint/schema"
)

const (
	// usualWork is for one search alone, and takes about half a second. Many
	// searches get less each, so that their time grows with the root of their number.
	usualWork = 2e6
	// mostWork fits an int64, with room for the shrinking.
	mostWork = 1e18
	// workPerShrinking is how many times longer a search may look for its run than shrink it.
	workPerShrinking = 4
)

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
	*search.Witness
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
	network := search.Prepare(e.Spec)
	pursue(e, network, all, effortOfEach(len(all), seed, effort))

	budgets := map[engine.Target]*schema.Quantity{}
	for _, goal := range engine.Budgets(e.Spec) {
		budgets[goal.Target] = goal.Budget
	}
	witnesses := make([]Witness, len(targets))
	e.Each(len(targets), func(k int) {
		t := targets[k]
		w := Witness{Bound: e.Bound(t).Bound, Budget: budgets[t]}
		for _, goal := range goalsOf(e.Spec, t) {
			w.Refusal = cmp.Or(w.Refusal, network.Refusal(goal))
			w.Fault = cmp.Or(w.Fault, runs[goal].fault)
			switch {
			case goal.Kind == sim.LeastDelay:
			case t.Kind == engine.FlowJitter:
				w.consider(runs[goal], runs[leastOf(goal)])
			default:
				w.consider(runs[goal], nil)
			}
		}
		w.Exceeded = w.Worst != nil && w.Budget != nil && w.Worst.above(w.Reached, w.Budget.Value)
		witnesses[k] = w
	})
	return witnesses
}

// effortOfEach shares the work among some searches.
func effortOfEach(searches int, seed uint64, effort float64) search.Effort {
	count := float64(max(1, searches))
	work := int64(min(effort*usualWork/math.Sqrt(count), mostWork))
	// A few runs are there to be read, however small the effort.
	shrinking := max(work/workPerShrinking, int64(usualWork/count))
	return search.Effort{Seed: seed, Work: work, Shrinking: shrinking}
}

// pursue makes the search of each run, and verifies what it finds.
func pursue(e *engine.Engine, network *search.Network, runs []*Run, each search.Effort) {
	var done atomic.Int64
	e.Each(len(runs), func(k int) {
		r := runs[k]
		name := engine.SubjectOf(e.Spec, r.target).Name
		effort := each
		effort.Limit = r.limit(e)
		effort.Progress = func(share float64) {
			percent := 100 * (float64(done.Load()) + share) / float64(len(runs))
			e.Progress(fmt.Sprintf("simulating %s, %.0f%% of all done", name, percent))
		}
		r.Witness = network.Pursue(e.Context(), r.Quantity, effort)
		r.verify(e.Spec, effort.Limit)
		done.Add(1)
	})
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
		w.Worst = worst
		w.Quickest = quickest
		w.Reached = reached
	}
}

// limit is the bound on a run's quantity.
func (r *Run) limit(e *engine.Engine) float64 {
	if !r.Kind.IsTime() || r.Kind == sim.Arrival {
		return e.Bound(r.target).Value
	}
	least, most := e.DelayRange(r.Flow, r.Path)
	if r.Kind.Falls() {
		return least
	}
	return most
}
