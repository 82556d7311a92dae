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
		Summary:  "Ports feed each other in a cycle that is not proved stable.",
		Severity: checker.Error,
		Doc: `Flags ports that feed each other in a cycle, as in a ring of switches, if nclint
cannot prove that their queues stay bounded. The finding names the flows that
close the cycle, and lists the budgets that cannot be checked until this is
mended.

Frames that wait at one port reach the next in a larger burst. In a cycle, this
comes back to the first port, so bursts can keep growing although no port is
overloaded. The finding says that there is no proof; the real network may still
be stable.

If a config allows only one method of analysis, the rule also flags the ports
that this method cannot handle, such as those with ats or cqf.

Lower the load on the cycle, give its shapers more room, or reroute the flows
that close it. Stating the scheduler and the link rates may be enough for a
proof.`,
		Run: func(pass *checker.Pass) {
			if uncrossed := pass.Uncrossed(); len(uncrossed) > 0 {
				pass.Report(checker.Finding{
					Span: pass.Network.Servers[uncrossed[0]].Span, Entries: entries(schema.ServerEntry, uncrossed...), Subject: "method",
					Message: fmt.Sprintf("method %s gives no bounds at or after %s", pass.Method(), serverNames(pass.Network, uncrossed)),
					Help:    "it needs queues that are sure of a steady rate above their load, and no replicas that meet; use method best or tfa",
				})
			}
			for _, cycle := range pass.UnprovenCycles() {
				busiest := slices.MaxFunc(cycle, func(a, b int) int { return cmp.Compare(pass.Load(a).Utilization, pass.Load(b).Utilization) })
				if len(pass.ClosingFlows(cycle)) == 0 && pass.Network.BusOf(busiest) != nil {
					pass.Report(unprovenBus(pass, cycle, busiest))
					continue
				}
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
