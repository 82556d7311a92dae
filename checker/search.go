package checker

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// A search tries changes to a spec until its allowance is spent. Findings take
// turns, one trial each, so that a few cannot use it all up.
type search struct {
	*engine
	allowance int64
	// thorough is set where the allowance pays for all methods in each trial.
	// Otherwise a trial is judged by one method: what that proves, holds.
	thorough bool
	uses     map[schema.Span]*use
	cures    []*cure
	// met lists the goals that hold now, and so could be broken.
	met func() []witnessed
	// unbounded lists the goals that have no bound now.
	unbounded func() []Goal
}

// A witnessed goal comes with the cheapest solver that shows it met, if any does alone.
type witnessed struct {
	Goal
	witness *solver
}

// A trial is what came of analysing a changed network.
type trial struct {
	Fix
	harmful bool
	// cleared are the cures whose findings are gone.
	cleared []*cure
	work    int64
}

func newSearch(e *engine, cures []*cure, allowance int64) *search {
	const trialsPerCure = 20
	s := &search{
		engine: e, allowance: allowance, cures: cures, uses: usesOf(e.spec),
		thorough: e.work.Load()*int64(len(cures)) < allowance/trialsPerCure,
	}
	s.met = sync.OnceValue(s.metGoals)
	s.unbounded = sync.OnceValue(func() []Goal {
		return slices.DeleteFunc(s.goals(), func(goal Goal) bool { return s.within(goal.Target, math.MaxFloat64) })
	})
	return s
}

func (s *search) metGoals() []witnessed {
	var met []witnessed
	for _, goal := range s.goals() {
		if !s.meets(goal) {
			continue
		}
		held := witnessed{Goal: goal}
		if k := slices.IndexFunc(s.screening, func(by *solver) bool { return !s.thorough && s.shows(by.key, goal) }); k >= 0 {
			held.witness = s.screening[k]
		}
		met = append(met, held)
	}
	return met
}

// shows says whether one solver alone finds a goal with a budget met.
func (e *engine) shows(key Method, goal Goal) bool {
	return worstOf(e.queries(goal.Target), e.solvers[key].bound).Value <= e.variant.value(goal.Budget)
}

// run works through the cures' remedies. Trials are made side by side, in
// batches whose size does not depend on the number of cores.
func (s *search) run() {
	const largestBatch = 8
	var made []*trial
	queue, size := slices.Clone(s.cures), 1
	for s.allowance > 0 && s.ctx.Err() == nil {
		if queue = slices.DeleteFunc(queue, (*cure).done); len(queue) == 0 {
			break
		}
		batch := queue[:min(size, len(queue))]
		trials := make([]*trial, len(batch))
		s.inParallel(len(batch), func(k int, _ *[]fixpoint.Term) { trials[k] = s.try(batch[k]) })
		if s.ctx.Err() != nil {
			return
		}
		spent := int64(1)
		for k, c := range batch {
			c.record(trials[k])
			spent += trials[k].work
		}
		made, s.allowance = append(made, trials...), s.allowance-spent
		size = int(min(max(s.allowance*int64(len(batch))/spent, 1), largestBatch))
		queue = slices.Concat(queue[len(batch):], batch)
	}
	// A change that was tried for one finding may clear others too.
	slices.SortStableFunc(made, func(a, b *trial) int { return len(a.Edits) - len(b.Edits) })
	for _, t := range made {
		for _, c := range t.cleared {
			if len(c.found) == 0 && c.ladder.best == nil && !t.harmful {
				c.found = append(c.found, t)
			}
		}
	}
}

// try analyses the next change for a cure.
func (s *search) try(c *cure) *trial {
	const compileCost = 300
	r := c.remedies[0]
	change, ok := r.step(c.ladder.next)
	t := &trial{work: int64(len(s.net.Flows))}
	if !ok || !change.valid(s.spec) {
		return t
	}
	changed := s.with(change.variant)
	if c.clearedIn(changed) {
		t.Fix, t.cleared = Fix{change.message, change.edits}, []*cure{c}
		for _, other := range s.cures {
			if other != c && c.judge != "" && other.judge == c.judge && other.clearedIn(changed) {
				t.cleared = append(t.cleared, other)
			}
		}
		if !r.safe {
			harm := s.harm(changed)
			t.Message, t.harmful = t.Message+harm, harm != ""
		}
		if c.finding.Goal.Budget == nil {
			t.Message += s.uncovered(changed)
		}
	}
	t.work = compileCost*int64(len(s.net.Hops)+len(s.net.Servers)) + changed.work.Load()
	return t
}

// harm says what a change breaks that held before.
func (s *search) harm(changed *engine) string {
	verb := "breaks"
	var broken []string
	for _, held := range s.met() {
		if held.witness != nil && !changed.shows(held.witness.key, held.Goal) {
			verb, broken = "may break", append(broken, s.describeGoal(held.Goal))
		} else if held.witness == nil && !changed.meets(held.Goal) {
			broken = append(broken, s.describeGoal(held.Goal))
		}
	}
	switch {
	case len(broken) > 0:
		return fmt.Sprintf("; this %s %s", verb, list(broken, 3))
	case changed.hasUnprovenCycle() && !s.hasUnprovenCycle():
		return "; a cycle is then not proved stable"
	default:
		return ""
	}
}

// uncovered names the budgets that get a bound from a change, but one that is too high.
func (s *search) uncovered(changed *engine) string {
	var broken []string
	for _, goal := range s.unbounded() {
		if changed.within(goal.Target, math.MaxFloat64) && !changed.meets(goal) {
			broken = append(broken, s.describeGoal(goal))
		}
	}
	if len(broken) == 0 {
		return ""
	}
	return "; the network then still breaks " + list(broken, 3)
}

func (e *engine) hasUnprovenCycle() bool {
	return e.locallyStable() && e.firstUnstable() != model.None
}

// list names the first few items, and counts the rest.
func list(items []string, named int) string {
	last := len(items) - 1
	switch {
	case last == 0:
		return items[0]
	case last > named:
		return fmt.Sprintf("%s and %d more", strings.Join(items[:named], ", "), len(items)-named)
	default:
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
}
