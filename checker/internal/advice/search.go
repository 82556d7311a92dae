package advice

import (
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/engine"
	"nclint/schema"
)

// A search tries changes to a spec until its allowance is spent. Misses take
// turns, one trial each, so that a few cannot use it all up.
type search struct {
	*planner
	allowance int64
	// thorough is set where the allowance pays for all methods in each trial.
	// Otherwise one solver decides a trial: what that proves, holds.
	thorough bool
	// quick is set where it pays for too few with the programs of method LP, and trials go without.
	quick bool
	// triesFailures is set where it pays for failing every link in each trial.
	triesFailures bool
	misses        []*miss
	// met lists the goals that hold now, and so could be broken.
	met func() []metGoal
	// unbounded lists the goals that have no bound now.
	unbounded func() []engine.Goal
}

// A metGoal comes with the cheapest solver that shows it met, if any does alone.
type metGoal struct {
	engine.Goal
	shownBy engine.SolverKey
}

func newSearch(e *engine.Engine, editor *schema.Editor, misses []*miss, allowance int64) *search {
	const trialsPerMiss = 20
	s := &search{planner: newPlanner(e, editor, usesOf(e.Spec), false), allowance: allowance, misses: misses, triesFailures: affordsFailures(e, allowance)}
	work := e.Work()
	if !s.triesFailures {
		work -= e.FailureOverruns().Work
	}
	s.thorough = work*int64(len(misses)) < allowance/trialsPerMiss
	_, programs := e.StandIn()
	s.quick = programs && !s.thorough && work > allowance/4
	s.met = sync.OnceValue(s.metGoals)
	s.unbounded = sync.OnceValue(func() []engine.Goal {
		return slices.DeleteFunc(engine.Budgets(s.Spec), func(goal engine.Goal) bool { return s.Bounded(goal.Target) })
	})
	return s
}

func (s *search) metGoals() []metGoal {
	var met []metGoal
	cheap := s.Screening()
	for _, goal := range engine.Budgets(s.Spec) {
		if !s.Meets(goal) {
			continue
		}
		held := metGoal{Goal: goal}
		if k := slices.IndexFunc(cheap, func(key engine.SolverKey) bool { return !s.thorough && s.shows(s.Engine, key, goal) }); k >= 0 {
			held.shownBy = cheap[k]
		}
		met = append(met, held)
	}
	for _, goal := range engine.FailureBudgets(s.Spec) {
		if s.triesFailures && s.Meets(goal) {
			met = append(met, metGoal{Goal: goal})
		}
	}
	return met
}

// prepare lists a miss's remedies. Most misses of a large network never get that far.
func (s *search) prepare(m *miss) {
	if m.planned = true; m.goal.Target.Failed() && !s.triesFailures {
		return
	}
	remedies := s.plan(m)
	if !s.thorough {
		slices.SortStableFunc(remedies, func(a, b remedy) int { return falseLast(a.likely, b.likely) })
	}
	m.start(remedies)
}

func falseLast(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	default:
		return 1
	}
}

// chooseTest sets a miss's clearedIn and cut. Where trials are dear, they ask
// only the cheapest solver that comes close to the best.
func (s *search) chooseTest(m *miss) {
	goal := m.goal
	if goal.Budget == nil {
		m.clearedIn = s.stabilityTest(goal)
		return
	}
	m.clearedIn = func(e *engine.Engine) bool { return s.meets(e, goal) }
	if m.cut = 1 - goal.Budget.Value/m.worst.Value; s.thorough || goal.Target.Failed() || math.IsInf(m.worst.Value, 1) {
		return
	}
	for _, key := range slices.Concat(s.Screening(), s.Leading()) {
		if bound := s.BoundBy(key, goal.Target); bound < 1.1*m.worst.Value {
			m.onlySolver, m.clearedIn = key, func(e *engine.Engine) bool { return s.shows(e, key, goal) }
			m.cut = 1 - goal.Budget.Value/bound
			return
		}
	}
	if key, _ := s.StandIn(); s.quick && !math.IsInf(s.BoundBy(key, goal.Target), 1) {
		m.cut = 1 - goal.Budget.Value/s.BoundBy(key, goal.Target)
	}
}

func (s *search) stabilityTest(goal engine.Goal) func(*engine.Engine) bool {
	if goal.Target.Kind == engine.QueueBacklog || s.Saturated(goal.Target.Index) {
		return func(e *engine.Engine) bool {
			same, exists := counterpart(s.Spec, e.Spec, goal)
			return !exists || !hasFault(e, same)
		}
	}
	cycle := s.ComponentOf(goal.Target.Index)
	return func(e *engine.Engine) bool {
		return !slices.ContainsFunc(cycle, func(j int) bool {
			same, exists := sameServer(s.Spec, e.Spec, j)
			return exists && !e.ProvedStable([]int{same})
		})
	}
}

// meets says whether a changed network meets a goal with a budget.
func (s *search) meets(changed *engine.Engine, goal engine.Goal) bool {
	goal, exists := counterpart(s.Spec, changed.Spec, goal)
	return !exists || changed.Meets(goal)
}

// shows is meets by one solver alone.
func (s *search) shows(changed *engine.Engine, key engine.SolverKey, goal engine.Goal) bool {
	goal, exists := counterpart(s.Spec, changed.Spec, goal)
	return !exists || changed.BoundBy(key, goal.Target) <= goal.Budget.Value
}

// run works through the remedies of the misses. Trials are made side by side, in
// batches whose size does not depend on the number of cores.
func (s *search) run() {
	const largestBatch = 8
	var made []*trial
	queue, size := slices.Clone(s.misses), 1
	for s.allowance > 0 && s.Err() == nil {
		if queue = slices.DeleteFunc(queue, (*miss).done); len(queue) == 0 {
			break
		}
		batch := queue[:min(size, len(queue))]
		if fresh := slices.DeleteFunc(slices.Clone(batch), func(m *miss) bool { return m.planned }); len(fresh) > 0 {
			s.Each(len(fresh), func(k int) { s.prepare(fresh[k]) })
			continue
		}
		trials := make([]*trial, len(batch))
		s.Each(len(batch), func(k int) { trials[k] = s.try(batch[k]) })
		if s.Err() != nil {
			return
		}
		spent := int64(1)
		for k, m := range batch {
			m.record(trials[k])
			spent += trials[k].work
		}
		made, s.allowance = append(made, trials...), s.allowance-spent
		size = int(min(max(s.allowance*int64(len(batch))/spent, 1), largestBatch))
		queue = slices.Concat(queue[len(batch):], batch)
	}
	// A change that was tried for one finding may clear others too.
	slices.SortStableFunc(made, func(a, b *trial) int { return a.compare(b) })
	for _, t := range made {
		for _, m := range t.cleared {
			if len(m.found) == 0 && m.bisection.best == nil && !t.harmful {
				m.found = append(m.found, t)
			}
		}
	}
}
