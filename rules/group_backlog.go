package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/schema"
)

func groupBacklog() checker.Rule {
	return checker.Rule{
		Name:     "group-backlog",
		Summary:  "A group's backlog may pass its budget.",
		Severity: checker.Error,
		Doc: `Flags a group whose flows, together, have a backlog bound at its server that is over
its budget.backlog.

A queue that they share may overflow.

Lower the members' bursts or those of the flows they meet, or speed up the server.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.GroupBacklog) {
				g := o.Goal.Target.Index
				name := pass.Network.Groups[g].Name
				pass.Report(overrun(pass, o, entries(schema.GroupEntry, g),
					fmt.Sprintf("group %s's backlog at %s", name, pass.Network.Servers[o.Server].Name), "budget",
					explainHint(pass.Network, "group", name, "")))
			}
		},
	}
}
