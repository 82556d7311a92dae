package search

import (
	"math"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/failure"
	"nclint/checker/internal/solved"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// A goalName tells a goal from all others, in any network of one spec.
type goalName struct {
	engine.Subject
	// fault is set for a goal without a budget.
	fault bool
}

func nameOf(spec *schema.Network, goal engine.Goal) goalName {
	return goalName{engine.SubjectOf(spec, goal.Target), goal.Budget == nil}
}

// anyCycle names all unproven cycles as one, since each new route redraws them.
var anyCycle = goalName{engine.Subject{Name: "cycle"}, true}

// A shortfall is a goal that a network does not meet.
type shortfall struct {
	engine.Goal
	name goalName
	// bound is over the goal's budget, if it has one.
	bound float64
	// excess says how far off it is. It falls with progress.
	excess float64
	// hopeless says that no remedy aims at it. It must still not be brought on.
	hopeless bool
}

// A budget's excess is the logarithm of its overrun, up to unboundedExcess.
// Cycles start there and faults above, as they leave many budgets without a bound.
const (
	unboundedExcess = 6
	cycleExcess     = 6
	faultExcess     = 12
)

// isFault says that it is one of stability in the intact network.
func (s shortfall) isFault() bool { return s.Budget == nil && !s.hopeless && !s.Target.Failed() }

// shortfallsOf lists those of a network, the faults first.
func shortfallsOf(e *solved.Network, by estimator) []shortfall {
	all := stabilityShortfalls(e)
	for _, goal := range engine.Budgets(e.Spec) {
		all = appendIfOver(all, e.Spec, goal, by.bound(e, goal))
	}
	return append(all, failureShortfalls(e)...)
}

func appendIfOver(all []shortfall, spec *schema.Network, goal engine.Goal, bound float64) []shortfall {
	if tolerance.Within(bound, goal.Budget.Value) {
		return all
	}
	excess := min(math.Log(bound/goal.Budget.Value), unboundedExcess)
	return append(all, shortfall{Goal: goal, name: nameOf(spec, goal), bound: bound, excess: excess, hopeless: math.IsInf(bound, 1)})
}

func stabilityShortfalls(e *solved.Network) (all []shortfall) {
	for _, goal := range blame.Faults(e) {
		all = append(all, shortfall{Goal: goal, name: nameOf(e.Spec, goal), excess: faultExcess + excessOfLoad(blame.LoadOf(e, goal))})
	}
	for _, cycle := range e.Stability.UnprovenCycles() {
		load := 0.0
		for _, j := range cycle {
			load += e.Loads.Server(j).Utilization
		}
		all = append(all, shortfall{Goal: blame.CycleGoal(cycle), name: anyCycle, excess: cycleExcess + math.Log1p(load)})
	}
	return all
}

func excessOfLoad(load diagnosis.Load) float64 {
	if load.Capacity == 0 {
		// A starved queue has no utilization to go by, but it can lose flows. That only tips the balance.
		const rateDamping = 100
		return unboundedExcess + math.Log1p(load.Rate)/rateDamping
	}
	return math.Log1p(min(load.Utilization, math.MaxFloat32))
}

// failureShortfalls lists what does not hold after the failure of a link.
func failureShortfalls(e *solved.Network) (all []shortfall) {
	failures := e.Failures.Overruns()
	for k := range failures.Bounds {
		worst := &failures.Bounds[k]
		if worst != failures.Worst(worst.Goal.Target) {
			continue
		}
		if math.IsInf(worst.Value, 1) {
			all = append(all, unboundedAfterFailure(e.Spec, worst))
		} else {
			all = appendIfOver(all, e.Spec, worst.Goal, worst.Value)
		}
	}
	addHopeless := func(subject engine.Subject) {
		all = append(all, shortfall{name: goalName{subject, true}, excess: unboundedExcess, hopeless: true})
	}
	for _, loss := range failures.Losses {
		addHopeless(engine.Subject{Kind: schema.FlowEntry, Name: e.Spec.Flows[loss.Flow].Name, Destination: e.Spec.LinkName(loss.Link)})
	}
	for _, fault := range failures.Faults {
		addHopeless(engine.Subject{Kind: schema.LinkEntry, Name: e.Spec.LinkName(fault.Link)})
	}
	return all
}

// unboundedAfterFailure counts the faults that the failure brings on. Remedies can aim only at those.
func unboundedAfterFailure(spec *schema.Network, worst *failure.Bound) shortfall {
	faults := 0
	if failed, _ := worst.In(); failed != nil {
		faults = len(blame.Faults(solved.With(failed)))
	}
	return shortfall{Goal: worst.Goal, name: nameOf(spec, worst.Goal), bound: worst.Value, excess: unboundedExcess + float64(faults), hopeless: faults == 0}
}
