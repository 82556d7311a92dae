package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/schema"
)

func groupBacklog() checker.Rule {
	return checker.Rule{
		Name:     "group-backlog",
		Summary:  "A group's backlog may exceed its budget.",
		Severity: checker.Error,
		Doc: `Flags a group if its flows together may have more data queued at the group's
port than its budget.backlog.

Memory that these flows share may then overflow.

Make their bursts smaller, or those of the other flows at that port, or use a
faster link.`,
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
