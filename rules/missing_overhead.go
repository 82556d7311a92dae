package rules

import "nclint/checker"

func missingOverhead() checker.Rule {
	return checker.Rule{
		Name:     "missing-overhead",
		Summary:  "A spec with links does not state the overhead of a frame.",
		Severity: checker.Warning,
		Doc: `Flags a spec that has links but no overhead. Files of other tools have their own
defaults, and are not flagged.

Ethernet spends 20 bytes on each frame's preamble and inter-frame gap. Without
them the bounds are too low: by about a quarter for frames of 64 bytes.

Write overhead: 20B at the top of the spec, or overhead: 0 if your frame sizes
already include those bytes.`,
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
