package trial

import (
	"math"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/play"
	"nclint/checker/internal/sim/search"
)

// A Result holds the extreme of every quantity over all runs of a search.
type Result struct {
	simulator *play.Simulator
	scores    []float64
	plans     []play.Plan
}

// Search aims about so many runs at one of the Quantities, and keeps the extremes of all others on its way.
func (tr *Trial) Search(goal sim.Quantity, seed uint64, runs int) *Result {
	tr.t.Helper()
	id, found := tr.simulator.Find(goal)
	if !found {
		tr.t.Fatalf("the network has no quantity %+v", goal)
	}
	count := len(tr.simulator.Quantities)
	result := &Result{tr.simulator, slices.Repeat([]float64{math.Inf(-1)}, count), make([]play.Plan, count)}
	x := search.New(tr.simulator, id, seed)
	x.Over = func() bool { return false }
	x.Played = result.note
	x.Survey()
	x.Contest(runs)
	return result
}

// note keeps the plan of the last run for each quantity that it took further.
func (r *Result) note(played play.Plan) {
	var kept play.Plan
	for id, reading := range r.simulator.Readings {
		if reading.Score > r.scores[id] {
			if kept == nil {
				kept = played.Clone()
			}
			r.scores[id] = reading.Score
			r.plans[id] = kept
		}
	}
}

// Reached gives a quantity's extreme, unless no run measured it.
func (r *Result) Reached(q sim.Quantity) (value float64, measured bool) {
	id, found := r.simulator.Find(q)
	if !found {
		return 0, false
	}
	return r.simulator.Value(id, r.scores[id])
}

// trace plays again the run that reached the extreme of a quantity that was measured.
func (r *Result) trace(q sim.Quantity) sim.Trace {
	id, _ := r.simulator.Find(q)
	return r.simulator.Trace(r.plans[id])
}
