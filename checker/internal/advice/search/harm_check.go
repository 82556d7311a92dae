package search

import (
	"fmt"
	"slices"
	"sync"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/advice/variant"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/failure"
	"nclint/checker/internal/solved"
	"nclint/internal/serving"
	"nclint/internal/tolerance"
	"nclint/internal/wording"
	"nclint/schema"
)

// mostHarmsNamed is how many a fix lists before it counts the rest.
const mostHarmsNamed = 3

// A harmCheck words what a fix does to the goals that it is not for.
type harmCheck struct {
	before *solved.Network
	rigour rigour
	// met lists the goals that hold now, and so could be broken.
	met func() []metGoal
	// unbounded lists the goals that have no bound now.
	unbounded func() []engine.Goal
}

// A metGoal comes with the cheapest solver that shows it met, if trials are to ask just that.
type metGoal struct {
	engine.Goal
	shownBy engine.SolverKey
}

func newHarmCheck(e *solved.Network, r rigour) *harmCheck {
	return &harmCheck{
		before: e,
		rigour: r,
		met:    sync.OnceValue(func() []metGoal { return metGoals(e, r) }),
		unbounded: sync.OnceValue(func() []engine.Goal {
			return slices.DeleteFunc(engine.Budgets(e.Spec), func(goal engine.Goal) bool { return e.Bounded(goal.Target) })
		}),
	}
}

func metGoals(e *solved.Network, r rigour) (met []metGoal) {
	var cheap []engine.SolverKey
	if !r.allMethods {
		cheap = e.Solvers.Screening()
	}
	for _, goal := range engine.Budgets(e.Spec) {
		if !e.Meets(goal) {
			continue
		}
		held := metGoal{Goal: goal}
		if k := slices.IndexFunc(cheap, func(key engine.SolverKey) bool { return meetsBy(key, e.Spec, e, goal) }); k >= 0 {
			held.shownBy = cheap[k]
		}
		met = append(met, held)
	}
	for _, goal := range failure.Budgets(e.Spec) {
		if r.triesFailures && e.Meets(goal) {
			met = append(met, metGoal{Goal: goal})
		}
	}
	return met
}

// note ends the message of a fix with the worst that it does, and is empty if it does no harm.
func (h *harmCheck) note(changed *solved.Network, p *remedy.Proposal) string {
	budgets, sure := h.brokenBudgets(changed)
	broken := slices.Concat(budgets, h.newFaults(changed, p), h.newLosses(changed), h.newOverflows(changed))
	if len(broken) > 0 {
		verb := "breaks"
		if !sure {
			verb = "may break"
		}
		return fmt.Sprintf("; this %s %s", verb, wording.List(broken, mostHarmsNamed))
	}
	if hasUnprovenCycle(changed) && !hasUnprovenCycle(h.before) {
		return "; a cycle is then not proved stable"
	}
	if unshaped := variant.Unshaped(h.before.Spec, changed.Spec); len(unshaped) > 0 {
		return variant.UnshapedNote(h.before.Spec, unshaped[0])
	}
	if variant.LeavesUnused(h.before.Spec, changed.Spec) {
		return "; a setting is then left unused"
	}
	return ""
}

// brokenBudgets names those that held before or are new, and fail. sure says that all methods were asked about them.
func (h *harmCheck) brokenBudgets(changed *solved.Network) (broken []string, sure bool) {
	sure = true
	for _, held := range h.met() {
		if kept, askedAll := h.keeps(changed, held); !kept {
			broken = append(broken, blame.DescribeGoal(h.before.Spec, held.Goal))
			sure = sure && askedAll
		}
	}
	for _, goal := range engine.Budgets(changed.Spec) {
		if _, existed := variant.SameGoal(changed.Spec, h.before.Spec, goal); !existed && !changed.Meets(goal) {
			broken = append(broken, blame.DescribeGoal(changed.Spec, goal))
		}
	}
	return broken, sure
}

// keeps says whether a goal that is met stays so, and whether all methods were asked.
func (h *harmCheck) keeps(changed *solved.Network, held metGoal) (kept, askedAll bool) {
	spec := h.before.Spec
	goal := held.Goal
	standIn, hasStandIn := h.before.Solvers.StandIn()
	switch {
	case held.shownBy != "":
		return meetsBy(held.shownBy, spec, changed, goal) || hasStandIn && meetsBy(standIn, spec, changed, goal), false
	case h.rigour.skipsPrograms && !goal.Target.Failed():
		// Trials cannot afford the programs that show it met, so what counts is whether it gets worse without them.
		asBefore := h.before.BoundBy(standIn, goal.Target) * (1 + tolerance.Relative)
		goal.Budget = &schema.Quantity{Value: max(goal.Budget.Value, asBefore)}
		return meetsBy(standIn, spec, changed, goal) || meets(spec, changed, goal), false
	default:
		return meets(spec, changed, goal), true
	}
}

// newFaults names the servers and queues that a change leaves behind, or further behind.
func (h *harmCheck) newFaults(changed *solved.Network, p *remedy.Proposal) (broken []string) {
	for _, goal := range blame.Faults(changed) {
		if h.isOldFault(changed, goal, p) {
			continue
		}
		name := changed.Spec.Servers[engine.ServerOf(changed.Spec, goal.Target)].Name
		if goal.Target.Kind == engine.QueueBacklog {
			name = fmt.Sprintf("queue %d of %s", changed.Spec.Queues[goal.Target.Index].Priority, name)
		}
		broken = append(broken, name)
	}
	return broken
}

// isOldFault says that a fault of a changed network was there before, and no less grave.
func (h *harmCheck) isOldFault(changed *solved.Network, goal engine.Goal, p *remedy.Proposal) bool {
	old, existed := variant.SameGoal(changed.Spec, h.before.Spec, goal)
	if !existed || !blame.HasFault(h.before, old) {
		return false
	}
	if goal.Target.Kind == engine.QueueBacklog {
		// A queue that fails by the same value is one with the finding, and should be mended with it.
		q := &h.before.Spec.Queues[old.Target.Index]
		isSet := func(shaper serving.Setting) bool { return p.Sets(shaper.Quantity(q)) }
		if slices.ContainsFunc(serving.Shapers(q), isSet) {
			return false
		}
	}
	return blame.LoadOf(changed, goal).Utilization <= blame.LoadOf(h.before, old).Utilization
}

// newLosses names the flows that no longer get round a failed link.
func (h *harmCheck) newLosses(changed *solved.Network) (broken []string) {
	if !h.rigour.triesFailures {
		return nil
	}
	spec := h.before.Spec
	for _, loss := range changed.Failures.Overruns().Losses {
		if !slices.Contains(h.before.Failures.Overruns().Losses, loss) {
			broken = append(broken, spec.Flows[loss.Flow].Name+"'s way round "+spec.LinkName(loss.Link))
		}
	}
	return broken
}

// newOverflows names the buffers, memories and groups that no longer hold after a failure.
func (h *harmCheck) newOverflows(changed *solved.Network) (broken []string) {
	if !h.rigour.triesFailures {
		return nil
	}
	for _, goal := range changed.Failures.Overruns().Backlogs() {
		if meets(changed.Spec, h.before, goal) {
			broken = append(broken, blame.DescribeGoal(changed.Spec, goal))
		}
	}
	return broken
}

// uncoveredNote names the budgets that get a bound from a change, but one that is too high.
func (h *harmCheck) uncoveredNote(changed *solved.Network) string {
	var broken []string
	for _, goal := range h.unbounded() {
		same, exists := variant.SameGoal(h.before.Spec, changed.Spec, goal)
		if exists && changed.Bounded(same.Target) && !changed.Meets(same) {
			broken = append(broken, blame.DescribeGoal(h.before.Spec, goal))
		}
	}
	if len(broken) == 0 {
		return ""
	}
	return "; the network then still breaks " + wording.List(broken, mostHarmsNamed)
}

func hasUnprovenCycle(e *solved.Network) bool {
	return e.Loads.LocallyStable() && len(e.Faults.OverfullSlots()) == 0 && len(e.Stability.UnprovenCycles()) > 0
}
