package advice

import (
	"math"

	"nclint/checker/internal/engine"
)

// raiseBudget is the last resort. It leaves the network, and so the bound, as they are.
func (s *search) raiseBudget(m *miss) []Fix {
	var raised proposal
	if m.goal.Budget == nil || math.IsInf(m.worst.Value, 1) || !s.set(&raised, m.goal.Budget, m.worst.Value, true) {
		return nil
	}
	edits, err := s.editor.Edits(raised.changes)
	if err != nil {
		return nil
	}
	stated := engine.Goal{Target: m.goal.Target.Intact()}
	return []Fix{{Message: s.describeSetting("raise", describeGoal(s.Spec, stated), m.goal.Budget, raised), Edits: edits}}
}
