package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/schema"
)

func unmodelled() checker.Rule {
	return checker.Rule{
		Name:     "unmodelled",
		Summary:  "The file has something that could change a bound, and that the bounds leave out.",
		Severity: checker.Error,
		Doc: `Flags what a WOPANet or Saihu file states and nclint does not model, such as gates,
credit-based shapers and unknown service policies. It also flags a flow of rate and
burst without min_packet in a network with an overhead, since smaller frames pay
more of it than the full-size frames that are then assumed.

The bounds hold for the network without that mechanism, and may be too low for the
real one. Describe its effect as a service curve or, once you know that it cannot
raise a bound, ignore the finding or lower the rule's severity.`,
		Run: func(pass *checker.Pass) {
			for _, problem := range pass.Network.Unmodelled {
				pass.Report(problemFinding(problem))
			}
			if overhead := pass.Network.Overhead; overhead != nil && overhead.Value > 0 {
				reportUncountedFrames(pass)
			}
		},
	}
}

func reportUncountedFrames(pass *checker.Pass) {
	for i, flow := range pass.Network.Flows {
		fluid := flow.MaxPacket == nil || flow.MaxPacket.Value == 0
		if flow.Period != nil || fluid || flow.MinPacket != nil && flow.MinPacket.Value > 0 {
			continue
		}
		pass.Report(checker.Finding{
			Span: flow.MaxPacket.Span, Entries: entries(schema.FlowEntry, i),
			Message: fmt.Sprintf("%s pays the overhead as if all its frames were of %s; smaller frames would pay more", flow.Name, flow.MaxPacket),
			Help:    "give the flow a min_packet above 0, equal to max_packet if all its frames have one size",
		})
	}
}
