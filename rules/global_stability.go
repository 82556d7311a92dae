package rules

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker"
	"nclint/internal/longterm"
	"nclint/schema"
)

func globalStability() checker.Rule {
	return checker.Rule{
		Name:     "global-stability",
		Summary:  "No method proves a cycle of servers stable.",
		Severity: checker.Error,
		Doc: `Flags servers that feed each other in a cycle for which no method finds bounds, and
names the flows that close it.

Around a cycle, bursts can grow with every turn although each server is below its
rate. The methods' conditions are only sufficient, so the cycle is unproven rather
than unstable. Budgets that are left without a bound are listed under the finding.
Where a config allows only one method, the rule also flags a port that this method
cannot cross.

Lower the load on the cycle, reroute the flows that close it, or state the servers'
scheduler and link rates if you know them.`,
		Run: func(pass *checker.Pass) {
			if uncrossed := pass.Uncrossed(); len(uncrossed) > 0 {
				pass.Report(checker.Finding{
					Span: pass.Network.Servers[uncrossed[0]].Span, Entries: entries(schema.ServerEntry, uncrossed...), Subject: "method",
					Message: fmt.Sprintf("method %s gives no bounds at or after %s", pass.Method(), serverNames(pass.Network, uncrossed)),
					Help:    "it needs ports that never idle while a frame waits, and no replicas that meet; use method best or tfa",
				})
			}
			for _, cycle := range pass.UnprovenCycles() {
				busiest := slices.MaxFunc(cycle, func(a, b int) int { return cmp.Compare(pass.Load(a).Utilization, pass.Load(b).Utilization) })
				server, load := &pass.Network.Servers[busiest], pass.Load(busiest).Utilization
				closing, related := closingFlows(pass, cycle)
				help := "lower the load on the cycle, or reroute the flows that close it"
				if pass.Method() != checker.Best && pass.ProvedByBest(cycle) {
					help = fmt.Sprintf("only method %s is allowed to try, and method best proves it; allow that, or %s", pass.Method(), help)
				} else if server.Scheduler == schema.Arbitrary {
					help += "; if the servers are FIFO or strict priority, saying so with `scheduler` may give a proof"
				}
				pass.Report(checker.Finding{
					Span: longterm.Rate(server).Span, Entries: entries(schema.ServerEntry, cycle...),
					Subject: cycleSubject(pass.Network, cycle), Measure: load, Related: related, Help: help,
					Message: fmt.Sprintf("the cycle through %s is not proved stable; it is closed by %s, and %s is its busiest server, at %s",
						serverNames(pass.Network, cycle), closing, server.Name, percent(load)),
					Goal: &checker.Goal{Target: checker.Target{Kind: checker.ServerBacklog, Index: cycle[0]}},
				})
			}
		},
	}
}
