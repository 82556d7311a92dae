package remedy

import (
	"fmt"
	"math"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/engine"
	"nclint/schema"
)

// LimitKind says whether a goal's limit is a Buffer, which can be bought, a setting like that of a Shaper, or a Budget.
func LimitKind(goal engine.Goal) Kind {
	switch goal.Target.Intact().Kind {
	case engine.ServerBacklog, engine.QueueBacklog, engine.NodeBacklog:
		return Buffer
	case engine.PolicerBurst:
		return Shaper
	default:
		return Budget
	}
}

// RaiseLimit sets a goal's budget or buffer to its bound. That leaves the network,
// and so the bound, as they are: it needs no trial, and is not in the list of remedies.
func (p Planner) RaiseLimit(goal engine.Goal, bound float64) (raised Proposal, ok bool) {
	n := p.network
	if goal.Target.OnDetour() {
		// Only the network after the failure has the limit.
		failed, target := blame.Locate(n.Network, goal.Target)
		if failed == nil {
			return raised, false
		}
		return p.On(failed, n.made).RaiseLimit(engine.Goal{Target: target, Budget: goal.Budget}, bound)
	}
	if goal.Target.Kind == engine.PolicerBurst && n.Outruns(goal.Target) {
		return p.raisePolicedRate(goal.Target)
	}
	if goal.Budget == nil || math.IsInf(bound, 1) || !n.text.set(&raised, goal.Budget, bound, true) {
		return raised, false
	}
	limit := raised.after(goal.Budget)
	what := blame.DescribeGoal(n.Spec, engine.Goal{Target: goal.Target.Intact()})
	raised.Message = n.text.describeChange(what, goal.Budget, limit)
	// Flows that keep a budget which they share need no new one.
	if n.combines && goal.Target.OfFlow() && n.text.uses[goal.Budget.Span].owners > 1 {
		own := schema.Change{Path: pathToOwnBudget(n.Spec, goal.Target), Value: limit.text, Alone: true}
		if n.text.canWrite(own) {
			raised.Changes = []schema.Change{own}
			raised.Message = fmt.Sprintf("raise %s to %s", what, limit.text)
		}
	}
	return raised, true
}

func pathToOwnBudget(spec *schema.Network, ofFlow engine.Target) []string {
	subject := engine.SubjectOf(spec, ofFlow)
	if ofFlow.Intact().Kind == engine.FlowArrival {
		return []string{"flows", subject.Name, "budget", "arrive_by"}
	}
	if ofFlow.Intact().Kind == engine.PolicerBurst {
		return pathToPolicer(subject, "burst")
	}
	if subject.Destination != "" {
		return []string{"flows", subject.Name, "budget", "delay_to", subject.Destination}
	}
	return []string{"flows", subject.Name, "budget", subject.Quantity}
}
