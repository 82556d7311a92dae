package engine

import (
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/method/clock"
	"nclint/checker/internal/method/tfa"
	"nclint/schema"
)

// addClock lets the engine follow frames through time, where nodes share one.
func (e *Engine) addClock() {
	e.afterClock = func() []*tfa.Solution { return nil }
	plan, err := clock.NewPlan(e.Net, schema.FormatSeconds)
	e.unclocked = err
	if plan == nil || !e.crossesAll() || e.method == Best && len(e.refining) == 0 {
		return
	}
	e.timed = addSolver(e, clocked, TFA, func() (*clock.Solution, error) { return e.solveClock(plan) })
	e.refining = append(e.refining, e.solvers[clocked])
	e.afterClock = sync.OnceValue(func() []*tfa.Solution {
		if solved, err := tfa.Solve(e.ctx, e.Net, tfa.Options{UsePorts: true, Delays: e.hopDelays()}); err == nil {
			return []*tfa.Solution{solved}
		}
		return nil
	})
}

// solveClock takes turns with tfa, for as long as that bounds more hops. A
// port that the clock cannot follow may get traffic that only the clock bounds.
func (e *Engine) solveClock(plan *clock.Plan) (*clock.Solution, error) {
	anyPhase := slices.Clone(e.anyPhaseDelays())
	for {
		solved, err := plan.Solve(e.ctx, anyPhase)
		if err != nil {
			return nil, err
		}
		known := make([]float64, len(anyPhase))
		stuck := false
		for h := range known {
			known[h], stuck = min(anyPhase[h], solved.HopDelay(int32(h))), stuck || solved.LostAt(int32(h))
		}
		if !stuck {
			return solved, nil
		}
		again, err := tfa.Solve(e.ctx, e.Net, tfa.Options{UsePorts: true, Delays: known})
		if err != nil {
			return nil, err
		}
		gained := false
		for h := range anyPhase {
			anyPhase[h] = min(known[h], again.HopDelay(int32(h)))
			gained = gained || math.IsInf(known[h], 1) && !math.IsInf(anyPhase[h], 1)
		}
		e.work.Add(again.System().Work())
		again.System().Release()
		if !gained {
			return solved, nil
		}
		e.work.Add(solved.System().Work())
	}
}

// Clock is nil unless the engine follows frames through time.
func (e *Engine) Clock() *clock.Solution {
	if e.timed == nil {
		return nil
	}
	solved, err := e.timed()
	if err != nil {
		return nil
	}
	return solved
}

// Clocked says that bounds depend on when frames come, so that sooner can be worse.
func (e *Engine) Clocked() bool { return e.timed != nil }

// Unclocked says why the network's clock is not used, or not everywhere. It is empty as a rule.
func (e *Engine) Unclocked() string {
	if e.unclocked != nil {
		return e.unclocked.Error()
	}
	if solved := e.Clock(); solved != nil {
		return solved.Limits()
	}
	return ""
}

func (e *Engine) boundHopDelays() []float64 {
	delays := slices.Clone(e.anyPhaseDelays())
	lowerDelays(delays, e.programs)
	if solved := e.Clock(); solved != nil {
		for h := range delays {
			delays[h] = min(delays[h], solved.HopDelay(int32(h)))
		}
	}
	return delays
}
