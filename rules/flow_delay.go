package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func flowDelay() checker.Rule {
	return checker.Rule{
		Name:     "flow-delay",
		Summary:  "A flow's delay may pass its budget.",
		Severity: checker.Error,
		Doc: `Flags a flow whose delay bound, from its source to the worst of its destinations, is
over its budget.delay.

Some of its data can be that late, or cannot be proved not to be.

Lower the bursts or latencies that the finding names, raise the flow's priority, or
speed up its servers. Stating the scheduler often lowers the bound by itself.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.FlowDelay) {
				i := o.Goal.Target.Index
				flow := &pass.Network.Flows[i]
				quantity := flow.Name + "'s delay"
				if len(flow.Paths) > 1 {
					quantity += " to " + flow.Paths[o.Path].Destination
				}
				pass.Report(overrun(o, entries(schema.FlowEntry, i), quantity, "budget", explainHint(pass.Network, "flow", flow.Name, "")))
			}
		},
	}
}
