package advice

import (
	"math"

	"nclint/checker/internal/engine"
)

// limitKind says whether a goal's limit is a Buffer, which can be bought, or a Budget.
func limitKind(goal engine.Goal) Kind {
	switch goal.Target.Kind {
	case engine.ServerBacklog, engine.QueueBacklog, engine.NodeBacklog:
		return Buffer
	default:
		return Budget
	}
}

// raiseLimit leaves the network, and so the bound, as they are. It needs no trial.
func (s *planner) raiseLimit(goal engine.Goal, bound float64) (p proposal, ok bool) {
	if goal.Budget == nil || math.IsInf(bound, 1) || !s.set(&p, goal.Budget, bound, true) {
		return p, false
	}
	p.message = s.describeSetting(describeGoal(s.Spec, engine.Goal{Target: goal.Target.Intact()}), goal.Budget, p)
	return p, true
}
