package rules

import (
	"nclint/checker"
	"nclint/internal/quantity"
	"nclint/schema"
)

func flowJitter() checker.Rule {
	return checker.Rule{
		Name:     "flow-jitter",
		Summary:  "A flow's jitter may exceed its budget.",
		Severity: checker.Error,
		Doc: `Flags a flow if its longest and its shortest delay to one destination may differ
by more than its budget.jitter.

The shortest delay is the sum of each link's propagation, each node's
min_latency, and the time that a frame of min_packet takes on each link, with
its padding. Whatever the spec leaves out counts as 0, which makes the jitter
look larger than it is. A paced flow's wait at its source counts as jitter.

State min_packet and min_latency, or lower the longest delay as for flow-delay.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.FlowJitter) {
				i := o.Goal.Target.Index
				flow := &pass.Network.Flows[i]
				help := explainHint(pass.Network, "flow", flow.Name, " --quantity jitter")
				switch shortest := quantity.Padded(pass.Network, flow.MinPacket); {
				case shortest == nil:
					help = "without a `min_packet`, its frames are taken to need no time on the wire; " + help
				case flow.MinPacket == nil && shortest.Value < quantity.Value(flow.MaxPacket):
					help = "without a `min_packet`, its frames are taken to be as short as " + schema.FormatBits(shortest.Value) + "; " + help
				}
				pass.Report(slowFlow(pass, o, i, flow.Name+"'s jitter"+destinationOf(pass.Network, flow, o), help))
			}
		},
	}
}
