package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func unusedSetting() checker.Rule {
	return checker.Rule{
		Name:     "unused-setting",
		Summary:  "A value changes no bound, though its author would think so.",
		Severity: checker.Warning,
		Doc: `Flags a value that has no effect, such as the latency or buffer of a node that only
receives, a priority that no server on the flow's way looks at, a default that is
overridden everywhere, or a piece of a curve that never counts. It also says when
offsets are not used although there is a clock, and why.

It flags two buffers that mislead. A queue's entry with nothing but a buffer replaces
an inherited idle_slope or other mechanism. The background does not count against a
port's buffer, so each queue with flows there needs a buffer of its own.

The spec then says less than its author thinks, and the bounds may be too low.

Move the value to where it counts, or remove it. The help line says how.`,
		Run: func(pass *checker.Pass) {
			for _, unused := range pass.Network.Unused {
				finding := problemFinding(unused.Problem)
				finding.Entries = []schema.Entry{unused.Entry}
				pass.Report(finding)
			}
			if reason := pass.Unclocked(); reason != "" {
				pass.Report(checker.Finding{
					Span: pass.Network.Precision.Span, Entries: []schema.Entry{{}}, Subject: "clock",
					Message: "the offsets of gates and flows are not used, since " + reason,
					Help:    "those bounds hold for any phases, and so may be a cycle too high at each gated port",
				})
			}
		},
	}
}
