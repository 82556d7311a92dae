package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/schema"
)

func flowBacklog() checker.Rule {
	return checker.Rule{
		Name:     "flow-backlog",
		Summary:  "A flow's backlog at some server may pass its budget.",
		Severity: checker.Error,
		Doc: `Flags a flow whose backlog bound, at the worst of its servers, is over its
budget.backlog.

That much of the flow can be queued at once, or cannot be proved not to be.

Lower its burst or those of the flows it meets, or speed up its servers.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.FlowBacklog) {
				i := o.Goal.Target.Index
				name := pass.Network.Flows[i].Name
				pass.Report(overrun(pass, o, entries(schema.FlowEntry, i),
					fmt.Sprintf("%s's backlog at %s", name, pass.Network.Servers[o.Server].Name), "budget",
					explainHint(pass.Network, "flow", name, " --quantity backlog")))
			}
		},
	}
}
