package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/schema"
)

func flowBacklog() checker.Rule {
	return checker.Rule{
		Name:     "flow-backlog",
		Summary:  "A flow's backlog at some port may exceed its budget.",
		Severity: checker.Error,
		Doc: `Flags a flow if more of its data than its budget.backlog may be queued at one
port. The finding names the worst port on its route.

Memory that was set aside for the flow may then overflow.

Make the bursts of this flow smaller, or those of the flows that share its
ports, or use faster links.`,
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
