package report

import (
	"math"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/tolerance"
	"nclint/internal/wording"
)

// A limit is a budget that has no column among the flows or the servers.
type limit struct {
	Of       string  `json:"of"`
	Quantity string  `json:"quantity"`
	Bound    measure `json:"bound"`
}

func (b *builder) addLimits() {
	byKind := map[checker.TargetKind][]checker.Bound{checker.DestinationDelay: b.analysis.Deadlines, checker.NodeBacklog: b.analysis.Nodes}
	for _, goal := range checker.Budgets(b.network) {
		if all, listed := byKind[goal.Target.Kind]; listed {
			b.addLimit(goal, all[goal.Target.Index], "")
		} else if goal.Target.Kind == checker.FlowArrival {
			b.addLimit(goal, *b.analysis.Flows[goal.Target.Index].Arrival, " in its period")
		}
		if goal.Target.Kind == checker.PolicerBurst {
			b.addLimit(goal, bounds.PolicerBound(b.network, b.analysis, goal.Target), "")
		}
	}
	lost := bounds.LostWithout(b.network, b.analysis)
	for _, after := range b.analysis.Failures.Bounds {
		b.addAfterFailure(after, lost[after.Goal.Target.Flow(b.network)])
	}
	for _, after := range b.analysis.Failures.Backlogs {
		b.addAfterFailure(after, nil)
	}
}

func (b *builder) addAfterFailure(after checker.FailureBound, lostWithout []string) {
	bound := after.Bound
	note := ""
	if len(lostWithout) > 0 {
		bound = checker.Bound{Value: math.Inf(1)}
		note = ": lost without " + wording.List(lostWithout, 2)
	} else if after.Link >= 0 {
		note = ": without " + bounds.WorstLink(b.network, after)
	}
	if after.Goal.Budget != nil && !tolerance.Within(bound.Value, after.Goal.Budget.Value) {
		b.overruns[after.Goal.Target] = true
	}
	b.addLimit(after.Goal, bound, note)
}

func (b *builder) addLimit(goal checker.Goal, bound checker.Bound, note string) {
	subject := goal.Target.Subject(b.network)
	b.doc.Limits = append(b.doc.Limits, limit{
		Of: printable.Text(string(subject.Kind) + " " + subject.Name), Quantity: printable.Text(subject.Words() + note),
		Bound: b.measure(goal.Target, bound, goal.Budget),
	})
}
