package checker

import (
	"fmt"
	"slices"
	"strings"

	"nclint/checker/internal/model"
	"nclint/schema"
)

// A remedy is one kind of change, in steps from mild to drastic.
type remedy struct {
	// key is the same for remedies with the same steps, which then share trials.
	key string
	// first is the step that is likeliest to be just enough.
	steps, first int
	// step is false where the change cannot be written.
	step func(int) (change, bool)
	// safe says that the change can only lower bounds.
	safe bool
}

// A trial is the analysis of a changed network.
type trial struct {
	change
	engine *engine
	// harm is what the change breaks, once weighed.
	harm    string
	weighed bool
	// charged is how much of the engine's work has been taken off the allowance.
	charged int64
}

type trialKey struct {
	remedy string
	step   int
}

// A search tries changes to a spec until its allowance is spent. From then on
// it only answers from the trials that it has already made.
type search struct {
	*engine
	allowance int64
	// thorough is set where the allowance can pay for all methods in each trial.
	thorough bool
	uses     map[schema.Span]*use
	// trials holds nil for a step that cannot be written.
	trials map[trialKey]*trial
	met    []Goal
}

func newSearch(e *engine, allowance int64) *search {
	const trialsNeeded = 40
	return &search{
		engine: e, allowance: allowance, thorough: e.work.Load() < allowance/trialsNeeded,
		uses: usesOf(e.spec), trials: map[trialKey]*trial{},
	}
}

func (s *search) trial(r remedy, step int) *trial {
	const compileCost = 400
	key := trialKey{r.key, step}
	if t, tried := s.trials[key]; tried || s.allowance <= 0 {
		return t
	}
	s.trials[key] = nil
	if c, ok := r.step(step); ok && c.valid(s.spec) {
		s.allowance -= compileCost * int64(len(s.net.Hops)+len(s.net.Servers))
		s.trials[key] = &trial{change: c, engine: s.with(c.variant), weighed: r.safe}
	}
	return s.trials[key]
}

func (s *search) charge(t *trial) {
	work := t.engine.work.Load()
	s.allowance, t.charged = s.allowance-(work-t.charged), work
}

// try adds the mildest step of a remedy that clears the finding, if any does.
func (s *search) try(c *cure, r remedy) {
	clears := func(step int) *trial {
		t := s.trial(r, step)
		if t == nil {
			return nil
		}
		defer s.charge(t)
		if !c.clears(t.engine) {
			return nil
		}
		return t
	}
	var found *trial
	if s.allowance > 0 {
		found = gallop(r, clears)
	}
	for step := 0; found == nil && s.allowance <= 0 && step < r.steps; step++ {
		if t := s.trials[trialKey{r.key, step}]; t != nil && t.weighed {
			found = clears(step)
		}
	}
	if found == nil {
		return
	}
	s.weigh(found)
	fix := Fix{Message: found.message + found.harm, Edits: found.edits}
	if slices.ContainsFunc(slices.Concat(c.harmless, c.harmful), func(f Fix) bool { return slices.Equal(f.Edits, fix.Edits) }) {
		return
	}
	if found.harm == "" {
		c.harmless = append(c.harmless, fix)
	} else {
		c.harmful = append(c.harmful, fix)
	}
}

// gallop finds the first step that clears, in few trials if r.first is near it.
func gallop(r remedy, clears func(step int) *trial) *trial {
	var found *trial
	failed, passed := -1, r.steps
	for step, stride := r.first, 1; passed-failed > 1; stride *= 3 {
		step = min(max(step, failed+1), passed-1)
		if t := clears(step); t != nil {
			found, passed, step = t, step, step-stride
		} else {
			failed, step = step, step+stride
		}
		if failed >= 0 && passed < r.steps {
			step = (failed + passed) / 2
		}
	}
	return found
}

// weigh notes what a change breaks that held before.
func (s *search) weigh(t *trial) {
	if t.weighed {
		return
	}
	defer s.charge(t)
	if s.met == nil {
		s.met = append([]Goal{}, slices.DeleteFunc(s.goals(), func(goal Goal) bool { return !s.meets(goal) })...)
	}
	var broken []string
	for _, goal := range s.met {
		if !t.engine.meets(goal) {
			broken = append(broken, s.describeGoal(goal))
		}
	}
	t.weighed = true
	switch {
	case len(broken) > 0:
		t.harm = fmt.Sprintf("; this breaks %s", list(broken))
	case t.engine.locallyStable() && t.engine.firstUnstable() != model.None && !s.hasUnprovenCycle():
		t.harm = "; a cycle is then not proved stable"
	}
}

func (e *engine) hasUnprovenCycle() bool {
	return e.locallyStable() && e.firstUnstable() != model.None
}

// list names the first few items, and counts the rest.
func list(items []string) string {
	const named = 3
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
