package rules

import "nclint/checker"

func unmodelled() checker.Rule {
	return checker.Rule{
		Name:     "unmodelled",
		Summary:  "The bounds leave out something that could change them.",
		Severity: checker.Error,
		Doc: `Flags what nclint finds in an input but leaves out of the bounds, such as the
shapers in a WOPANet file, an unknown column in a table, or an unknown qdisc in
a port's tc script.

It also flags a flow that has a rate and a burst but no min_packet, if the spec
has an overhead. nclint then assumes full-size frames, but small frames spend
more of the link on overhead.

The bounds hold for the network as nclint read it, and may be too low for the
real one.

State what is missing in the spec; ` + "`nclint convert`" + ` turns another tool's file into
one. If you know that it cannot raise a bound, ignore the finding or lower the
rule's severity.`,
		Run: func(pass *checker.Pass) {
			for _, problem := range pass.Network.Unmodelled {
				pass.Report(problemFinding(problem))
			}
		},
	}
}
