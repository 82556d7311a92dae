package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func flowJitter() checker.Rule {
	return checker.Rule{
		Name:     "flow-jitter",
		Summary:  "A flow's delays may differ by more than its budget.",
		Severity: checker.Error,
		Doc: `Flags a flow whose greatest delay to some destination, less its least delay there, is
over its budget.jitter.

The least delay counts propagation, min_latency, and the time that min_packet takes on
each link. What is not stated counts as 0.

State min_packet and min_latency, or lower the flow's greatest delay.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.FlowJitter) {
				i := o.Goal.Target.Index
				flow := &pass.Network.Flows[i]
				help := explainHint(pass.Network, "flow", flow.Name, " --quantity jitter")
				if flow.MinPacket == nil {
					help = "without a `min_packet`, its frames are taken to need no time on the wire; " + help
				}
				pass.Report(overrun(pass, o, entries(schema.FlowEntry, i), flow.Name+"'s jitter"+destinationOf(flow, o), "budget", help))
			}
		},
	}
}
