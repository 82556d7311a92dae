package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/schema"
)

func cyclicDependency() checker.Rule {
	return checker.Rule{
		Name:     "cyclic-dependency",
		Summary:  "Ports feed each other in a cycle.",
		Severity: checker.Off,
		Doc: `Flags ports that feed each other in a cycle, even one that is proved stable, and
names the flows that close it. A ring of cables is such a cycle only if the
routes of its flows overlap all the way round.

Turn this rule on if your certification process, or another tool, accepts only
networks without cycles (feed-forward networks).

Reroute the flows that close the cycle.`,
		Run: func(pass *checker.Pass) {
			for _, cycle := range pass.Cycles() {
				closing, related := closingFlows(pass, cycle)
				pass.Report(checker.Finding{
					Span: related[0].Span, Related: related[1:], Subject: cycleSubject(pass.Network, cycle),
					Entries: append(entries(schema.ServerEntry, cycle...), entries(schema.FlowEntry, pass.ClosingFlows(cycle)...)...),
					Message: fmt.Sprintf("%s depend on each other in a cycle", serverNames(pass.Network, cycle)),
					Help:    "reroute " + closing,
				})
			}
		},
	}
}
