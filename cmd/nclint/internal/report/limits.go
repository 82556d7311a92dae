package report

import (
	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
)

// A limit is a budget that has no column among the flows or the servers.
type limit struct {
	Of       string  `json:"of"`
	Quantity string  `json:"quantity"`
	Bound    measure `json:"bound"`
}

func (b *builder) addLimits() {
	bounds := map[checker.TargetKind][]checker.Bound{checker.DestinationDelay: b.analysis.Deadlines, checker.NodeBacklog: b.analysis.Nodes}
	for _, goal := range checker.Budgets(b.network) {
		if all, listed := bounds[goal.Target.Kind]; listed {
			b.addLimit(goal, all[goal.Target.Index], "")
		}
	}
}

func (b *builder) addLimit(goal checker.Goal, bound checker.Bound, note string) {
	subject := goal.Target.Subject(b.network)
	b.doc.Limits = append(b.doc.Limits, limit{
		Of: printable.Text(string(subject.Kind) + " " + subject.Name), Quantity: printable.Text(subject.Words() + note),
		Bound: b.measure(goal.Target, bound, goal.Budget),
	})
}
