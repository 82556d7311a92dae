package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func missingBudget() checker.Rule {
	return checker.Rule{
		Name:     "missing-budget",
		Summary:  "A flow or a group has no budget.",
		Severity: checker.Off,
		Doc: `Flags a flow or a group that has no budget.

Its delay or its backlog can then get worse without any finding.

Give it a budget. ` + "`nclint analyze`" + ` prints its present bounds.`,
		Run: func(pass *checker.Pass) {
			hasDeadline := map[int]bool{}
			for _, deadline := range pass.Network.Deadlines {
				hasDeadline[deadline.Flow] = true
			}
			for i, flow := range pass.Network.Flows {
				if flow.Budget == (schema.Budget{}) && !hasDeadline[i] {
					pass.Report(checker.Finding{
						Span: flow.Span, Entries: entries(schema.FlowEntry, i),
						Message: "flow " + flow.Name + " has no budget", Help: "add `budget` with a `delay`, a `backlog` or both",
					})
				}
			}
			for g, group := range pass.Network.Groups {
				if group.Budget == (schema.Budget{}) {
					pass.Report(checker.Finding{
						Span: group.Span, Entries: entries(schema.GroupEntry, g),
						Message: "group " + group.Name + " has no budget", Help: "add `budget` with a `backlog`",
					})
				}
			}
		},
	}
}
