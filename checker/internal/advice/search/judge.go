package search

import (
	"math"
	"slices"

	"nclint/checker/internal/advice/variant"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// A judge says what state some steps of a repair lead to: roughly and cheaply, or for sure.
type judge struct {
	*search
	// objects is RepairOptions.Objects.
	objects func(*solved.Network) bool
	// waived are the goals that fail and were not reported, each with the excess that it may reach.
	waived map[goalName]float64
	// estimator judges trials. It is a cheap one where the full analysis costs more than affordable.
	estimator  estimator
	affordable float64
}

// enoughTrials is how many of them an allowance must pay for, for the full analysis to judge them.
const enoughTrials = 5000

func newJudge(s *search, options RepairOptions) *judge {
	return &judge{search: s, objects: options.Objects, waived: waivers(s.Network, options.Reported), affordable: options.allowance() / enoughTrials}
}

// waivedGrowth is the factor by which an overrun that was accepted may grow. It is no licence for a far larger one.
const waivedGrowth = 1.25

func waivers(e *solved.Network, reported []engine.Goal) map[goalName]float64 {
	waived := map[goalName]float64{}
	for _, short := range shortfallsOf(e, fullAnalysis) {
		if slices.ContainsFunc(reported, func(goal engine.Goal) bool { return standsFor(e.Spec, goal, short) }) {
			continue
		}
		if short.Budget != nil {
			waived[short.name] = short.excess + math.Log(waivedGrowth)
		} else if short.isFault() {
			waived[short.name] = short.excess + tolerance.Relative
		}
	}
	return waived
}

// standsFor says that a finding's goal reports a shortfall. Of a server's faults, one may be reported for all.
func standsFor(spec *schema.Network, goal engine.Goal, short shortfall) bool {
	if goal.Budget == nil && short.isFault() {
		return short.name == anyCycle || engine.ServerOf(spec, goal.Target) == engine.ServerOf(spec, short.Target)
	}
	return goal.Target == short.Target && goal.Budget != nil && short.Budget != nil
}

// chooseEstimator sets how trials near a verified state are judged.
func (j *judge) chooseEstimator(verified *state) {
	j.estimator = fullAnalysis
	if float64(variant.Cost(verified.engine)) > j.affordable {
		j.estimator = cheapEstimator(verified.engine, verified.shortfalls)
	}
}

// stateOf judges the network to which some steps have led.
func (j *judge) stateOf(steps []Step, e *solved.Network, by estimator) *state {
	shortfalls := slices.DeleteFunc(shortfallsOf(e, by), func(short shortfall) bool {
		most, waived := j.waived[short.name]
		return waived && short.excess <= most
	})
	return &state{steps: steps, engine: e, shortfalls: shortfalls, unshaped: variant.Unshaped(j.Spec, e.Spec)}
}

// stateAfter builds and judges a network. It is nil if the steps leave no valid spec, or a setting that no longer does anything.
func (j *judge) stateAfter(steps []Step, by estimator) *state {
	e := j.build(ChangesOf(steps), by.isCheap())
	if e == nil || variant.LeavesUnused(j.Spec, e.Spec) {
		return nil
	}
	return j.stateOf(steps, e, by)
}

// estimate judges several sets of steps side by side, by the estimator.
func (j *judge) estimate(sets ...[]Step) []*state {
	states := make([]*state, len(sets))
	j.runTrials(len(sets), len(j.Net.Hops), func(k int) *solved.Network {
		s := j.stateAfter(sets[k], j.estimator)
		if s == nil {
			return nil
		}
		judged := s.engine
		s.engine = nil
		states[k] = s
		return judged
	})
	return states
}

// verify judges steps by the full analysis and the rules. It is nil if the rules object.
func (j *judge) verify(steps []Step) *state {
	s := j.stateAfter(steps, fullAnalysis)
	if s == nil {
		return nil
	}
	objected := j.objects(s.engine)
	j.allowance -= variant.Cost(s.engine)
	if objected || j.whyUnwritable(ChangesOf(Writable(steps))) != nil {
		return nil
	}
	return s
}
