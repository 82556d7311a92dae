package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/internal/longterm"
	"nclint/schema"
)

func localStability() checker.Rule {
	return checker.Rule{
		Name:     "local-stability",
		Summary:  "A server's flows need all of its rate, or more.",
		Severity: checker.Error,
		Doc: `Flags a server that is overloaded (its flows' rates add up to more than its own) or
critical (to exactly its own), and names its heaviest flows.

The queue of an overloaded server grows without end, and that of a critical one may
never empty. Budgets that are left without a bound are listed under the finding.

Raise the server's rate, or slow or reroute one of its flows.`,
		Run: func(pass *checker.Pass) {
			for j := range pass.Network.Servers {
				if load := pass.Load(j); load.Overloaded || load.Critical {
					pass.Report(saturation(pass, j, load))
				}
			}
		},
	}
}

func saturation(pass *checker.Pass, j int, load checker.Load) checker.Finding {
	server := &pass.Network.Servers[j]
	rate := longterm.Rate(server)
	heaviest, related := heaviestFlows(pass, j)
	message := fmt.Sprintf("%s is overloaded: its flows send %s, over its rate of %s", server.Name, rate.Format(load.Rate), rate)
	if load.Critical {
		message = fmt.Sprintf("%s is critical: its flows send exactly its rate of %s, so its queue may never empty", server.Name, rate)
	}
	return checker.Finding{
		Span: rate.Span, Entries: entries(schema.ServerEntry, j), Measure: load.Utilization, Related: related,
		Message: fmt.Sprintf("%s (heaviest: %s)", message, heaviest),
		Help:    fmt.Sprintf("raise the rate above %s, or slow or reroute a flow", rate.Format(load.Rate)),
		Goal:    &checker.Goal{Target: checker.Target{Kind: checker.ServerBacklog, Index: j}},
	}
}
