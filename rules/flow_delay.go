package rules

import (
	"slices"

	"nclint/checker"
	"nclint/schema"
)

func flowDelay() checker.Rule {
	return checker.Rule{
		Name:     "flow-delay",
		Summary:  "A flow's delay may pass its budget.",
		Severity: checker.Error,
		Doc: `Flags a flow whose delay bound, from its source to the worst of its destinations, is
over its budget.delay, or whose bound to one destination is over its budget.delay_to.

Some of its data can be that late, or cannot be proved not to be.

Raise the flow's priority, give it another route, pace the bursts that the finding
names, or speed up its links. Stating the scheduler often lowers the bound by itself.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.FlowDelay) {
				i := o.Goal.Target.Index
				flow := &pass.Network.Flows[i]
				help := schedulerHint(pass.Network, flow, flow.Paths[o.Path]) + explainHint(pass.Network, "flow", flow.Name, "")
				pass.Report(overrun(pass, o, entries(schema.FlowEntry, i), flow.Name+"'s delay"+destinationOf(flow, o), "budget", help))
			}
			for _, o := range pass.Overruns(checker.DestinationDelay) {
				deadline := pass.Network.Deadlines[o.Goal.Target.Index]
				flow := &pass.Network.Flows[deadline.Flow]
				help := schedulerHint(pass.Network, flow, flow.Paths[o.Path]) + explainHint(pass.Network, "flow", flow.Name, " --to "+shellWord(deadline.Destination))
				finding := overrun(pass, o, entries(schema.FlowEntry, deadline.Flow), flow.Name+"'s delay to "+deadline.Destination, "budget", help)
				finding.Subject = "flow " + flow.Name + " to " + deadline.Destination
				pass.Report(finding)
			}
		},
	}
}

// schedulerHint names what would help, and is not among the fixes.
func schedulerHint(network *schema.Network, flow *schema.Flow, path schema.Path) string {
	prioritized := slices.ContainsFunc(path.Servers, func(j int) bool { return network.Servers[j].Scheduler == schema.Priority })
	switch {
	case !prioritized && flow.Priority != 0:
		return "its priority has no effect, as no server on its way has `scheduler: priority`; "
	case prioritized && flow.Priority == 0 && flow.PrioritySpan == (schema.Span{}):
		return "a `priority` above 0 would put it ahead of other flows; "
	default:
		return ""
	}
}
