package advice

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/internal/tolerance"
	"nclint/internal/wording"
	"nclint/schema"
)

// A trial is what came of analysing a changed network.
type trial struct {
	Fix
	kind    Kind
	rank    int
	harmful bool
	// cleared are the misses that are gone.
	cleared []*miss
	work    int64
}

// compare puts harmless before harmful, cheap before dear, and small before large.
func (t *trial) compare(other *trial) int {
	return cmp.Or(falseLast(!t.harmful, !other.harmful), t.rank-other.rank, len(t.Edits)-len(other.Edits))
}

// try analyses the next change for a miss.
func (s *search) try(m *miss) *trial {
	r := m.remedies[0]
	proposed, ok := r.step(m.bisection.next)
	t := &trial{kind: r.kind, rank: r.rank(), work: int64(len(s.Net.Flows))}
	if !ok {
		return t
	}
	edits, err := s.editor.Edits(proposed.changes)
	if err != nil {
		return t
	}
	changed, err := s.engineAfter(proposed.changes, s.quick)
	if err != nil {
		return t
	}
	defer changed.Release()
	// A flow that is moved to where it cannot be served has gained nothing.
	if m.clearedIn(changed) && (r.kind != Priority && r.kind != Route || len(s.newFaults(changed, proposed)) == 0) {
		t.Fix, t.cleared = Fix{Message: proposed.message, Edits: edits}, []*miss{m}
		for _, other := range s.misses {
			if other != m && m.onlySolver != "" && other.onlySolver == m.onlySolver && other.clearedIn(changed) {
				t.cleared = append(t.cleared, other)
			}
		}
		if !r.harmless || s.Clocked() {
			harm := s.harm(changed, proposed)
			t.Message, t.harmful = t.Message+harm, harm != ""
		}
		if m.goal.Budget == nil {
			t.Message += s.uncovered(changed)
		}
	}
	t.work = costOf(changed)
	return t
}

// costOf is the work of building a network and of solving it so far.
func costOf(e *engine.Engine) int64 {
	const compileCost = 300
	size := len(e.Net.Hops) + len(e.Net.Servers)
	for j := range e.Spec.Servers {
		if gates := e.Spec.Servers[j].Gates; gates != nil {
			size += len(gates.Entries)
		}
	}
	return compileCost*int64(size) + e.Work()
}

// harm says what a change breaks that held before.
func (s *search) harm(changed *engine.Engine, p proposal) string {
	verb := "breaks"
	var broken []string
	for _, held := range s.met() {
		if kept, sure := s.keeps(changed, held); !kept {
			if broken = append(broken, describeGoal(s.Spec, held.Goal)); !sure {
				verb = "may break"
			}
		}
	}
	for _, goal := range engine.Budgets(changed.Spec) {
		if _, existed := counterpart(changed.Spec, s.Spec, goal); !existed && !changed.Meets(goal) {
			broken = append(broken, describeGoal(changed.Spec, goal))
		}
	}
	broken = append(broken, s.newFaults(changed, p)...)
	if s.triesFailures {
		for _, loss := range changed.FailureOverruns().Losses {
			if !slices.Contains(s.FailureOverruns().Losses, loss) {
				broken = append(broken, s.Spec.Flows[loss.Flow].Name+"'s way round "+s.Spec.LinkName(loss.Link))
			}
		}
	}
	switch left := unshaped(s.Spec, changed.Spec); {
	case len(broken) > 0:
		return fmt.Sprintf("; this %s %s", verb, wording.List(broken, 3))
	case hasUnprovenCycle(changed) && !hasUnprovenCycle(s.Engine):
		return "; a cycle is then not proved stable"
	case len(left) > 0:
		return unshapedNote(s.Spec, left[0])
	case leavesUnused(s.Spec, changed.Spec):
		return "; a setting is then left unused"
	default:
		return ""
	}
}

// keeps says whether a goal that is met stays so, and whether all methods were asked.
func (s *search) keeps(changed *engine.Engine, held metGoal) (kept, sure bool) {
	switch standIn, exists := s.StandIn(); {
	case held.shownBy != "":
		return s.shows(changed, held.shownBy, held.Goal) || exists && s.shows(changed, standIn, held.Goal), false
	case s.quick:
		// Trials cannot afford the programs that show it met, so what counts is whether it gets worse without them.
		held.Budget = &schema.Quantity{Value: max(held.Budget.Value, s.BoundBy(standIn, held.Target)*(1+tolerance.Relative))}
		return s.shows(changed, standIn, held.Goal) || s.meets(changed, held.Goal), false
	default:
		return s.meets(changed, held.Goal), true
	}
}

// uncovered names the budgets that get a bound from a change, but one that is too high.
func (s *search) uncovered(changed *engine.Engine) string {
	var broken []string
	for _, goal := range s.unbounded() {
		if same, exists := counterpart(s.Spec, changed.Spec, goal); exists && changed.Bounded(same.Target) && !changed.Meets(same) {
			broken = append(broken, describeGoal(s.Spec, goal))
		}
	}
	if len(broken) == 0 {
		return ""
	}
	return "; the network then still breaks " + wording.List(broken, 3)
}

func hasUnprovenCycle(e *engine.Engine) bool {
	return e.LocallyStable() && len(e.OverfullSlots()) == 0 && len(e.UnprovenCycles()) > 0
}

// newFaults names the servers and queues that a change leaves behind, or further behind.
func (s *search) newFaults(changed *engine.Engine, p proposal) (broken []string) {
	for _, goal := range faults(changed) {
		old, existed := counterpart(changed.Spec, s.Spec, goal)
		name := changed.Spec.Servers[engine.ServerOf(changed.Spec, goal.Target)].Name
		known := existed && hasFault(s.Engine, old) && loadOf(changed, goal).Utilization <= loadOf(s.Engine, old).Utilization
		if goal.Target.Kind == engine.QueueBacklog {
			name = fmt.Sprintf("queue %d of %s", changed.Spec.Queues[goal.Target.Index].Priority, name)
			// A queue that fails by the same value is one with the finding, and should be mended with it.
			known = known && !p.sets(s.Spec.Queues[old.Target.Index].Slot, s.Spec.Queues[old.Target.Index].IdleSlope)
		}
		if !known {
			broken = append(broken, name)
		}
	}
	return broken
}
