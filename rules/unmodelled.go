package rules

import "nclint/checker"

func unmodelled() checker.Rule {
	return checker.Rule{
		Name:     "unmodelled",
		Summary:  "The file has something that could change a bound, and that the bounds leave out.",
		Severity: checker.Error,
		Doc: `Flags what another tool's file, a table or a port's config states and nclint does not read
from it, such as the shapers of a WOPANet file or an unknown column. It also flags a flow of
rate and burst without min_packet in a network with an overhead, since smaller frames
pay more of it than the full-size frames that are then assumed.

The bounds hold for the network without that mechanism, and may be too low for the
real one. Convert the file and state the mechanism in the spec or, once you know that
it cannot raise a bound, ignore the finding or lower the rule's severity.`,
		Run: func(pass *checker.Pass) {
			for _, problem := range pass.Network.Unmodelled {
				pass.Report(problemFinding(problem))
			}
		},
	}
}
