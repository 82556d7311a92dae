package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func unusedSetting() checker.Rule {
	return checker.Rule{
		Name:     "unused-setting",
		Summary:  "A setting does not have the effect that it seems to have.",
		Severity: checker.Warning,
		Doc: `Flags a setting that has no effect on the bounds, or not the one that it seems
to have:

- the latency or the buffer of a node that only receives;
- a priority that no port on the flow's route looks at;
- a default that is overridden everywhere;
- in a table, a row of totals or a repeated header, which is not read, and a flow
  that is commented out, which is;
- a piece of an arrival or service curve that never counts;
- offsets that nclint cannot use although the spec has a clock (the finding says
  why);
- a queue's entry with nothing but a buffer, which replaces the whole inherited
  entry and so drops its idle_slope or other mechanism;
- the buffer of a port with background traffic. That traffic is not counted
  against it, so each queue with flows needs a buffer of its own.

The spec then does not say what you meant, and the bounds may be too low.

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
					Message: "not all offsets of gates and flows are used, since " + reason,
					Help:    "those bounds hold for any phases, and so may be a cycle too high at each gated port",
				})
			}
		},
	}
}
