package rules

import "nclint/checker"

func missingOverhead() checker.Rule {
	return checker.Rule{
		Name:     "missing-overhead",
		Summary:  "A spec with links does not state the overhead of a frame.",
		Severity: checker.Warning,
		Doc: `Flags a spec of nodes and links without an overhead. Files of other tools have their
own defaults, and are not flagged.

Ethernet spends 20 bytes on each frame's preamble and gap. Without them, the bounds are
lower than a real network keeps: by a quarter for the shortest frames.

Write overhead: 20B or, if the sizes are already those on the wire, overhead: 0.`,
		Run: func(pass *checker.Pass) {
			if network := pass.Network; len(network.Links) > 0 && network.Overhead == nil && !network.Foreign {
				pass.Report(checker.Finding{
					Span: network.Links[0].Span, Subject: "network",
					Message: "the spec has links but no overhead, so the bounds leave out each frame's preamble and gap",
					Help:    "write `overhead: 20B` at the top for Ethernet, or `overhead: 0` if the sizes are those on the wire",
				})
			}
		},
	}
}
