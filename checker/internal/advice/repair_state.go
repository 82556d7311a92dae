package advice

import (
	"slices"

	"nclint/checker/internal/engine"
	"nclint/schema"
)

// A state is the network after some steps.
type state struct {
	steps []Step
	// engine is nil for a state that was only tried.
	engine     *engine.Engine
	shortfalls []shortfall
	// unshaped are the flows that have left a shaper or their gates.
	unshaped []int
	// by is the candidate that led to a state that was tried.
	by candidate
}

func (s *state) faults() (count int) {
	for _, short := range s.shortfalls {
		if short.isFault() {
			count++
		}
	}
	return count
}

// harms lists the shortfalls that an earlier state did not have. A cycle that
// is judged only once an overload is gone is not one of them.
func (s *state) harms(earlier *state) []shortfall {
	known := map[goalName]bool{anyCycle: earlier.faults() > 0}
	for _, short := range earlier.shortfalls {
		known[short.name] = true
	}
	return slices.DeleteFunc(slices.Clone(s.shortfalls), func(short shortfall) bool { return known[short.name] })
}

func (s Step) setsSame(other Step) bool {
	return slices.EqualFunc(s.Changes, other.Changes, func(a, b schema.Change) bool { return slices.Equal(a.Path, b.Path) })
}

// withSteps adds steps, each in place of any that sets the same values.
func withSteps(steps, added []Step) []Step {
	kept := slices.DeleteFunc(slices.Clone(steps), func(old Step) bool { return slices.ContainsFunc(added, old.setsSame) })
	return append(kept, added...)
}

// Writable leaves out the steps that must be made by hand.
func Writable(steps []Step) []Step {
	return slices.DeleteFunc(slices.Clone(steps), func(step Step) bool { return step.Unwritable != nil })
}

// ChangesOf joins the changes of some steps.
func ChangesOf(steps []Step) (changes []schema.Change) {
	for _, step := range steps {
		changes = append(changes, step.Changes...)
	}
	return changes
}

// stepsOf splits a proposal, and leaves out the parts that are not to be had.
func (r *repair) stepsOf(kind Kind, p proposal) (steps []Step) {
	if len(p.parts) == 0 {
		p.parts = []proposal{p}
	}
	for _, part := range p.parts {
		step := Step{Kind: kind, Message: part.message, Changes: part.changes, Unwritable: r.unwritable(part.changes...)}
		if step.Unwritable == nil || r.advises {
			steps = append(steps, step)
		} else {
			r.metUnwritable = true
		}
	}
	return steps
}

func (r *repair) judge(steps []Step, e *engine.Engine, g gauge) *state {
	return &state{steps: steps, engine: e, unshaped: unshaped(r.Spec, e.Spec), shortfalls: slices.DeleteFunc(g.shortfalls(e), func(short shortfall) bool {
		most, waived := r.waived[short.name]
		return waived && short.excess <= most
	})}
}

// build is nil if the steps leave no valid spec, or a setting that no longer does anything.
func (r *repair) build(steps []Step, g gauge) *state {
	e, err := r.engineAfter(ChangesOf(steps), g.solver != "")
	if err != nil || leavesUnused(r.Spec, e.Spec) {
		return nil
	}
	return r.judge(steps, e, g)
}

// estimate judges several sets of steps side by side, by the gauge.
func (r *repair) estimate(sets ...[]Step) []*state {
	states, costs := make([]*state, len(sets)), make([]int64, len(sets))
	r.Each(len(sets), func(k int) {
		costs[k] = int64(len(r.Net.Hops))
		if states[k] = r.build(sets[k], r.gauge); states[k] != nil {
			costs[k] = costOf(states[k].engine)
			states[k].engine.Release()
			states[k].engine = nil
		}
	})
	for _, cost := range costs {
		r.allowance -= cost
	}
	return states
}

// verify judges steps by the full analysis and the rules. It is nil if the rules object.
func (r *repair) verify(steps []Step) *state {
	s := r.build(steps, gauge{})
	if s == nil {
		return nil
	}
	objects := r.Objects(s.engine)
	if r.allowance -= costOf(s.engine); objects || r.unwritable(ChangesOf(Writable(steps))...) != nil {
		return nil
	}
	return s
}

// chooseGauge keeps to the full analysis where the allowance pays for enough trials of it.
func (r *repair) chooseGauge(verified *state) {
	const enoughTrials = 5000
	if r.gauge = (gauge{}); float64(costOf(verified.engine)) > r.Effort*repairAllowance/enoughTrials {
		r.gauge = gaugeFor(verified.engine, verified.shortfalls)
	}
}
