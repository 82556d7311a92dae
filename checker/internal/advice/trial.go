package advice

import (
	"fmt"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
	"nclint/internal/tolerance"
	"nclint/internal/wording"
	"nclint/schema"
)

// A trial is what came of analysing a changed network.
type trial struct {
	Fix
	harmful bool
	// cleared are the misses that are gone.
	cleared []*miss
	work    int64
}

// try analyses the next change for a miss.
func (s *search) try(m *miss) *trial {
	const compileCost = 300
	r := m.remedies[0]
	proposed, ok := r.step(m.bisection.next)
	t := &trial{work: int64(len(s.Net.Flows))}
	if !ok {
		return t
	}
	changed, err := s.apply(proposed)
	if err != nil {
		return t
	}
	defer changed.Release()
	if m.clearedIn(changed) {
		edits, _ := s.editor.Edits(proposed.changes) // They have just been tried.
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
	size := len(s.Net.Hops) + len(s.Net.Servers)
	for j := range s.Spec.Servers {
		if gates := s.Spec.Servers[j].Gates; gates != nil {
			size += len(gates.Entries)
		}
	}
	t.work = compileCost*int64(size) + changed.Work()
	return t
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
	for k, q := range changed.Spec.Queues {
		goal := engine.Goal{Target: engine.Target{Kind: engine.QueueBacklog, Index: k}, Budget: q.Buffer}
		old, existed := s.Spec.FindQueue(q.Server, q.Priority)
		if !existed && q.Buffer != nil && !changed.Meets(goal) {
			broken = append(broken, describeGoal(changed.Spec, goal))
		}
		// A queue that fails by the same value is one with the finding, and should be mended with it.
		if changed.QueueFails(k) && (!existed || !s.QueueFails(old) || p.sets(s.Spec.Queues[old].Slot, s.Spec.Queues[old].IdleSlope)) {
			broken = append(broken, fmt.Sprintf("queue %d of %s", q.Priority, changed.Spec.Servers[q.Server].Name))
		}
	}
	switch {
	case len(broken) > 0:
		return fmt.Sprintf("; this %s %s", verb, wording.List(broken, 3))
	case hasUnprovenCycle(changed) && !hasUnprovenCycle(s.Engine):
		return "; a cycle is then not proved stable"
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
		if same, exists := s.counterpart(changed, goal); exists && changed.Bounded(same.Target) && !changed.Meets(same) {
			broken = append(broken, describeGoal(s.Spec, goal))
		}
	}
	if len(broken) == 0 {
		return ""
	}
	return "; the network then still breaks " + wording.List(broken, 3)
}

func hasUnprovenCycle(e *engine.Engine) bool {
	return e.LocallyStable() && len(e.OverfullSlots()) == 0 && e.FirstUnstable() != model.None
}
