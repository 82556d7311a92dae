package engine

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/method/clock"
	"nclint/checker/internal/method/tfa"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// addClock lets the engine follow frames through time, where nodes share one.
func (s *Solvers) addClock() {
	s.plan = clock.NewPlan(s.net, schema.FormatSeconds)
	if s.plan == nil || !s.method.CrossesAll() {
		return
	}
	covers := informed(s.net)
	for j := range covers {
		covers[j] = s.plan.Follows(int32(j)) && (covers[j] || s.method != Best)
	}
	if !slices.Contains(covers, true) {
		return
	}
	s.timed = addSolver(s, clocked, TFA, s.solveClock)
	s.refine(covers, clocked)
	s.afterClock = sync.OnceValue(func() []*tfa.Solution {
		solved, err := tfa.Solve(s.task.ctx, s.net, tfa.Options{UsePorts: true, Delays: s.hopDelays()})
		if err != nil {
			return nil
		}
		return []*tfa.Solution{solved}
	})
}

// solveClock takes turns with tfa, for as long as that bounds more hops. A
// queue that the clock cannot follow may get traffic that only the clock bounds.
// A turn changes nothing but what is downstream of such a hop.
func (s *Solvers) solveClock() (*clock.Solution, error) {
	anyPhase := slices.Clone(s.anyPhaseDelays())
	for {
		solved, err := s.plan.Solve(s.task.ctx, anyPhase)
		if err != nil {
			return nil, err
		}
		known := slices.Clone(anyPhase)
		lowerDelays(known, solved)
		lost := func(h int32) bool { return s.plan.Follows(s.net.Hops[h].Server) && math.IsInf(known[h], 1) }
		if !slices.Contains(s.afterHops(lost), true) {
			return solved, nil
		}
		again, err := tfa.Solve(s.task.ctx, s.net, tfa.Options{UsePorts: true, Delays: known})
		if err != nil {
			return nil, err
		}
		gains := s.afterHops(func(h int32) bool { return lost(h) && !math.IsInf(again.HopDelay(h), 1) })
		for h := range anyPhase {
			if gains[s.net.Hops[h].Server] {
				anyPhase[h] = min(known[h], again.HopDelay(int32(h)))
			}
		}
		s.task.Spend(again.System().Work())
		again.System().Release()
		if !slices.Contains(gains, true) {
			return solved, nil
		}
		s.task.Spend(solved.System().Work())
	}
}

// afterHops says, for each server, whether a hop in its cone is marked.
func (s *Solvers) afterHops(marked func(hop int32) bool) []bool {
	return s.net.Downstream(func(j int32) bool { return slices.ContainsFunc(s.net.Servers[j].Hops, marked) })
}

func (s *Solvers) clockCovers(server int32) bool {
	return s.timed != nil && s.byKey[clocked].covers[server]
}

// afterClockAt is afterClock where that counts, and otherwise empty.
func (s *Solvers) afterClockAt(server int32) []*tfa.Solution {
	if !s.clockCovers(server) {
		return nil
	}
	return s.afterClock()
}

// ClockAt is nil unless the engine follows frames through time as far as some hops of one server.
func (s *Solvers) ClockAt(hops ...int32) *clock.Run {
	if len(hops) == 0 || !s.clockCovers(s.net.Hops[hops[0]].Server) {
		return nil
	}
	solved := s.clockSolution()
	if solved == nil {
		return nil
	}
	return solved.RunAt(s.net.Hops[hops[0]].Server)
}

// Clocked says that some bounds depend on when frames come, so that sooner can be worse.
func (s *Solvers) Clocked() bool { return s.timed != nil }

const noClock = "the spec has no clock"

// Unclocked says why offsets are not used, or not everywhere. It is empty as a rule.
func (s *Solvers) Unclocked() string {
	if s.net.Clock == nil && slices.ContainsFunc(s.net.Flows, func(flow model.Flow) bool { return flow.Timed }) {
		return noClock
	}
	return s.whyUnclocked((*clock.Plan).Limits)
}

// ClockObstacles is the part of Unclocked that keeps a stated clock from being used by any method, on an ordinary queue.
func (s *Solvers) ClockObstacles() string {
	if s.plan == nil {
		return ""
	}
	return s.plan.Obstacles(s.clockSolution())
}

// UnclockedFor is Unclocked for the ways to one target. It also gives the value that goes unused.
func (e *Engine) UnclockedFor(t Target) (reason string, unused *schema.Quantity) {
	var hops []int32
	for _, q := range e.queries(t) {
		hops = append(hops, q.hops...)
	}
	for _, h := range hops {
		hop := &e.Net.Hops[h]
		switch plan := e.Solvers.plan; {
		case e.Net.Clock == nil && e.Net.Flows[hop.Flow].Timed:
			return noClock, e.Spec.Flows[hop.Flow].Offset
		case plan != nil && plan.Concerns(hop.Server):
			limits := func(_ *clock.Plan, solved *clock.Solution) string { return plan.LimitsBefore(solved, hops) }
			return e.Solvers.whyUnclocked(limits), e.Spec.Precision
		}
	}
	return "", nil
}

func (s *Solvers) whyUnclocked(limits func(*clock.Plan, *clock.Solution) string) string {
	switch {
	case s.plan == nil:
		return ""
	case !s.method.CrossesAll():
		return fmt.Sprintf("method %s does not use the clock", s.method)
	default:
		return limits(s.plan, s.clockSolution())
	}
}

// clockSolution is nil if there is none, or once the context is done.
func (s *Solvers) clockSolution() *clock.Solution {
	if s.timed == nil {
		return nil
	}
	solved, err := s.timed()
	if err != nil {
		return nil
	}
	return solved
}
