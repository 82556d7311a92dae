package rules

import (
	"fmt"
	"math"

	"nclint/checker"
	"nclint/internal/longterm"
	"nclint/schema"
)

func localStability() checker.Rule {
	return checker.Rule{
		Name:     "local-stability",
		Summary:  "The flows of a server or a queue need all of its rate, or more.",
		Severity: checker.Error,
		Doc: `Flags a server that is overloaded (its flows' rates add up to more than its own) or
critical (to exactly its own), and names its heaviest flows. It also flags a queue
whose flows reach its idle slope, its share of a round robin or what higher queues leave,
or that the background can starve.

The queue of an overloaded server grows without end, and that of a critical one may
never empty. Budgets that are left without a bound are listed under the finding.

Raise the server's rate or the queue's share, or slow or reroute one of its flows.`,
		Run: func(pass *checker.Pass) {
			for j := range pass.Network.Servers {
				if load := pass.Load(j); load.Overloaded || load.Critical {
					pass.Report(saturation(pass, j, load))
				}
			}
			for k := range pass.Network.Queues {
				if finding, ok := queueSaturation(pass, k); ok {
					pass.Report(finding)
				}
			}
		},
	}
}

func saturation(pass *checker.Pass, j int, load checker.Load) checker.Finding {
	server := &pass.Network.Servers[j]
	rate := longterm.Rate(server)
	heaviest, related := heaviestFlows(pass, j, pass.Demands(j))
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

func queueSaturation(pass *checker.Pass, k int) (_ checker.Finding, saturated bool) {
	load, q := pass.QueueLoad(k), &pass.Network.Queues[k]
	if !load.Overloaded && !load.Critical {
		return checker.Finding{}, false
	}
	server, whole := &pass.Network.Servers[q.Server], pass.Load(q.Server)
	rate := longterm.Rate(server)
	finding, name := queueFinding(pass.Network, k)
	heaviest, related := heaviestFlows(pass, q.Server, pass.QueueDemands(k))
	finding.Span, finding.Measure, finding.Related = q.Span, load.Utilization, related
	sends, how := rate.Format(load.Rate), "over"
	if load.Critical {
		how = "all of"
	}
	switch background := server.Background; {
	case background != nil && load.Capacity == 0 && server.QueueFor(background.Priority) >= q.Priority:
		finding.Span, finding.Measure = background.MaxPacket.Span, math.Inf(1)
		finding.Message = fmt.Sprintf("%s can be starved by the background in queue %d, which has no limit", name, server.QueueFor(background.Priority))
		finding.Help = "give these flows a priority above the background's, or declare that traffic as flows"
	case q.IdleSlope != nil && load.Capacity == q.IdleSlope.Value:
		finding.Span = q.IdleSlope.Span
		finding.Message = fmt.Sprintf("the flows of %s send %s, %s its idle_slope of %s", name, q.IdleSlope.Format(load.Rate), how, q.IdleSlope)
		finding.Help = fmt.Sprintf("raise the idle_slope above %s: a shaper keeps to it however idle the link is", q.IdleSlope.Format(load.Rate))
	case whole.Overloaded || whole.Critical:
		return finding, false // The server's own finding says it all.
	case q.Quantum != nil || q.Weight > 0:
		finding.Message = fmt.Sprintf("the flows of %s send %s, %s the %s that its turns guarantee", name, sends, how, rate.Format(load.Capacity))
		finding.Help = "give it a larger quantum or weight than now, or slow or reroute a flow"
	default:
		finding.Message = fmt.Sprintf("the flows of %s send %s, %s the %s that higher queues leave", name, sends, how, rate.Format(load.Capacity))
		finding.Help = "raise the port's rate, lower the idle slopes above it, or slow or reroute a flow"
	}
	finding.Message += " (heaviest: " + heaviest + ")"
	return finding, true
}
