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
func (s *Solvers) addClock() {
	s.afterClock = func() []*tfa.Solution { return nil }
	plan, err := clock.NewPlan(s.net, schema.FormatSeconds)
	s.unclocked = err
	if plan == nil || !s.method.CrossesAll() || s.method == Best && len(s.refining) == 0 {
		return
	}
	s.timed = addSolver(s, clocked, TFA, func() (*clock.Solution, error) { return s.solveClock(plan) })
	s.refining = append(s.refining, s.byKey[clocked])
	s.afterClock = sync.OnceValue(func() []*tfa.Solution {
		solved, err := tfa.Solve(s.task.ctx, s.net, tfa.Options{UsePorts: true, Delays: s.hopDelays()})
		if err != nil {
			return nil
		}
		return []*tfa.Solution{solved}
	})
}

// solveClock takes turns with tfa, for as long as that bounds more hops. A
// port that the clock cannot follow may get traffic that only the clock bounds.
func (s *Solvers) solveClock(plan *clock.Plan) (*clock.Solution, error) {
	anyPhase := slices.Clone(s.anyPhaseDelays())
	for {
		solved, err := plan.Solve(s.task.ctx, anyPhase)
		if err != nil {
			return nil, err
		}
		if !solved.LostAny() {
			return solved, nil
		}
		known := slices.Clone(anyPhase)
		lowerDelays(known, solved)
		again, err := tfa.Solve(s.task.ctx, s.net, tfa.Options{UsePorts: true, Delays: known})
		if err != nil {
			return nil, err
		}
		gained := false
		for h := range anyPhase {
			anyPhase[h] = min(known[h], again.HopDelay(int32(h)))
			gained = gained || math.IsInf(known[h], 1) && !math.IsInf(anyPhase[h], 1)
		}
		s.task.Spend(again.System().Work())
		again.System().Release()
		if !gained {
			return solved, nil
		}
		s.task.Spend(solved.System().Work())
	}
}

// Clock is nil unless the engine follows frames through time.
func (s *Solvers) Clock() *clock.Solution {
	if s.timed == nil {
		return nil
	}
	solved, err := s.timed()
	if err != nil {
		return nil
	}
	return solved
}

// Clocked says that bounds depend on when frames come, so that sooner can be worse.
func (s *Solvers) Clocked() bool { return s.timed != nil }

// Unclocked says why the network's clock is not used, or not everywhere. It is empty as a rule.
func (s *Solvers) Unclocked() string {
	if s.unclocked != nil {
		return s.unclocked.Error()
	}
	if solved := s.Clock(); solved != nil {
		return solved.Limits()
	}
	return ""
}
