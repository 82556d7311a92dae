package advice

import (
	"slices"
	"sync"

	"nclint/checker/internal/engine"
	"nclint/schema"
)

// A search tries changes to a spec until its allowance is spent. Misses take
// turns, one trial each, so that a few cannot use it all up.
type search struct {
	*engine.Engine
	editor    *schema.Editor
	allowance int64
	// thorough is set where the allowance pays for all methods in each trial.
	// Otherwise one solver decides a trial: what that proves, holds.
	thorough bool
	// quick is set where it pays for too few with the programs of method LP, and trials go without.
	quick bool
	// triesFailures is set where it pays for failing every link in each trial.
	triesFailures bool
	uses          map[schema.Span]*use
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
	s := &search{Engine: e, editor: editor, allowance: allowance, misses: misses, uses: usesOf(e.Spec), triesFailures: affordsFailures(e, allowance)}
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

// counterpart is a goal in a changed network. A flow that changes its priority
// can empty a queue, and so renumber the others.
func (s *search) counterpart(changed *engine.Engine, goal engine.Goal) (_ engine.Goal, exists bool) {
	if exists = true; goal.Target.Kind == engine.QueueBacklog {
		q := &s.Spec.Queues[goal.Target.Index]
		goal.Target.Index, exists = changed.Spec.FindQueue(q.Server, q.Priority)
	}
	return goal, exists
}

// meets says whether a changed network meets a goal with a budget.
func (s *search) meets(changed *engine.Engine, goal engine.Goal) bool {
	goal, exists := s.counterpart(changed, goal)
	return !exists || changed.Meets(goal)
}

// shows is meets by one solver alone.
func (s *search) shows(changed *engine.Engine, key engine.SolverKey, goal engine.Goal) bool {
	goal, exists := s.counterpart(changed, goal)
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
	slices.SortStableFunc(made, func(a, b *trial) int { return len(a.Edits) - len(b.Edits) })
	for _, t := range made {
		for _, m := range t.cleared {
			if len(m.found) == 0 && m.bisection.best == nil && !t.harmful {
				m.found = append(m.found, t)
			}
		}
	}
}
