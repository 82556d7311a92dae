package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/schema"
)

func cyclicDependency() checker.Rule {
	return checker.Rule{
		Name:     "cyclic-dependency",
		Summary:  "Servers depend on each other in a cycle.",
		Severity: checker.Off,
		Doc: `Flags every cycle of servers, proved stable or not, and names the flows that close it.

Some certification processes and tools accept feed-forward networks only.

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
