package advice

import (
	"fmt"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
	"nclint/internal/wording"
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
			harm := s.harm(changed)
			t.Message, t.harmful = t.Message+harm, harm != ""
		}
		if m.goal.Budget == nil {
			t.Message += s.uncovered(changed)
		}
	}
	t.work = compileCost*int64(len(s.Net.Hops)+len(s.Net.Servers)) + changed.Work()
	return t
}

// harm says what a change breaks that held before.
func (s *search) harm(changed *engine.Engine) string {
	verb := "breaks"
	var broken []string
	for _, held := range s.met() {
		if held.shownBy != "" && !s.shows(changed, held.shownBy, held.Goal) {
			verb, broken = "may break", append(broken, describeGoal(s.Spec, held.Goal))
		} else if held.shownBy == "" && !s.meets(changed, held.Goal) {
			broken = append(broken, describeGoal(s.Spec, held.Goal))
		}
	}
	for k, q := range changed.Spec.Queues {
		goal := engine.Goal{Target: engine.Target{Kind: engine.QueueBacklog, Index: k}, Budget: q.Buffer}
		old, existed := s.Spec.FindQueue(q.Server, q.Priority)
		if !existed && q.Buffer != nil && !changed.Meets(goal) {
			broken = append(broken, describeGoal(changed.Spec, goal))
		}
		if changed.QueueFails(k) && (!existed || !s.QueueFails(old)) {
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
