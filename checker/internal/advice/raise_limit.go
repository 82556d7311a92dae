package advice

import (
	"fmt"
	"math"

	"nclint/checker/internal/engine"
	"nclint/schema"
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
	what := describeGoal(s.Spec, engine.Goal{Target: goal.Target.Intact()})
	p.message = s.describeSetting(what, goal.Budget, p)
	// Flows that keep a budget which they share need no new one.
	if subject := engine.SubjectOf(s.Spec, goal.Target); s.combines && goal.Target.OfFlow() && s.uses[goal.Budget.Span].owners > 1 {
		own := schema.Change{Path: []string{"flows", subject.Name, "budget", subject.Quantity}, Value: p.after(goal.Budget).text, Alone: true}
		if subject.Destination != "" {
			own.Path = append(own.Path[:3], "delay_to", subject.Destination)
		}
		if s.unwritable(own) == nil {
			p.changes, p.message = []schema.Change{own}, fmt.Sprintf("raise %s to %s", what, own.Value)
		}
	}
	return p, true
}
