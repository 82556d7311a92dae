package rules

import (
	"slices"

	"nclint/checker"
	"nclint/internal/wording"
	"nclint/schema"
)

func flowDelay() checker.Rule {
	return checker.Rule{
		Name:     "flow-delay",
		Summary:  "A flow's delay may exceed its budget.",
		Severity: checker.Error,
		Doc: `Flags a flow that may take longer than its budget.delay to get from its source
to any of its destinations, or longer than its budget.delay_to for one
destination.

A frame can then miss its deadline, or at least nclint cannot prove that none
does.

Raise the flow's priority, give it another route, or use faster links. Or pace
the bursts that the finding names: send fewer frames at a time, more often. If
the spec states no scheduler, nclint assumes the worst order of sending, so
stating it often lowers the bound.

At a port with gates, a frame that misses its window waits for the next, often
for a whole cycle. Widen the window, or move the offset of the gates or of the
flow. Offsets count only if the spec has a clock; without one, a frame may miss
its window at every gated port.

A queue with an idle_slope is drained at that rate, however idle the link is.
Raise the slope, at the cost of the queues below it.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.FlowDelay) {
				i := o.Goal.Target.Index
				flow := &pass.Network.Flows[i]
				help := schedulerHint(pass.Network, flow, flow.Paths[o.Path]) + explainHint(pass.Network, "flow", flow.Name, "")
				pass.Report(slowFlow(pass, o, i, flow.Name+"'s delay"+destinationOf(pass.Network, flow, o), help))
			}
			for _, o := range pass.Overruns(checker.DestinationDelay) {
				deadline := pass.Network.Deadlines[o.Goal.Target.Index]
				flow := &pass.Network.Flows[deadline.Flow]
				help := schedulerHint(pass.Network, flow, flow.Paths[o.Path]) + explainHint(pass.Network, "flow", flow.Name, " --to "+wording.ShellWord(deadline.Destination))
				finding := slowFlow(pass, o, deadline.Flow, flow.Name+"'s delay to "+deadline.Destination, help)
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
