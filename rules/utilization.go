package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/internal/longterm"
	"nclint/internal/tolerance"
	"nclint/schema"
)

func utilization() checker.Rule {
	return checker.Rule{
		Name:     "utilization",
		Summary:  "A port is nearly full.",
		Severity: checker.Warning,
		Doc: `Flags a port whose flows use more than a set share of its rate. A port at 100%
or more is flagged by local-stability instead.

Bounds rise steeply near full load, and there is no room for another flow.

Raise the port's rate, or slow or reroute one of its flows.`,
		Options: []checker.RuleOption{{Name: "max", Doc: "the highest load that is not flagged, as a fraction of the rate", Value: 0.9}},
		Run: func(pass *checker.Pass) {
			most := pass.Option("max")
			for j := range pass.Network.Servers {
				load := pass.Load(j)
				if load.Critical || load.Overloaded || tolerance.Within(load.Utilization, most) {
					continue
				}
				server := &pass.Network.Servers[j]
				rate := longterm.Rate(server)
				heaviest, related := heaviestFlows(pass, longterm.Rate(&pass.Network.Servers[j]).Format, pass.Demands(j))
				pass.Report(checker.Finding{
					Span: rate.Span, Entries: entries(schema.ServerEntry, j), Measure: load.Utilization, Related: related,
					Message: fmt.Sprintf("%s is loaded to %s, over the limit of %s (heaviest: %s)", server.Name, percent(load.Utilization), percent(most), heaviest),
					Help:    fmt.Sprintf("raise the rate to %s, or slow or reroute a flow", rate.Format(load.Rate/most)),
				})
			}
		},
	}
}
