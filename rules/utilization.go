package rules

import (
	"fmt"
	"slices"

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

It also flags a queue whose flows need all that its idle slope reserves. Its
bounds hold, but a talker whose clock runs fast would fill it without end.

Bounds rise steeply near full load, and there is no room for another flow.

Raise the port's rate or the idle slope, or slow or reroute a flow.`,
		Options: []checker.RuleOption{{Name: "max", Doc: "the highest load that is not flagged, as a fraction of the rate", Value: 0.9}},
		Run: func(pass *checker.Pass) {
			most := pass.Option("max")
			for j := range pass.Network.Servers {
				load := pass.Load(j)
				if load.Critical || load.Overloaded || tolerance.Within(load.Utilization, most) {
					continue
				}
				if pass.Network.BusOf(j) != nil {
					pass.Report(busLoad(pass, j, load, "is loaded over the limit of "+percent(most)))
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
			for k := range pass.Network.Queues {
				if load := pass.QueueLoad(k); usesWholeSlope(pass, k, load) && !tolerance.Within(load.Utilization, most) {
					pass.Report(exactReservation(pass, k, load))
				}
			}
		},
	}
}

// usesWholeSlope leaves out the queues that local-stability flags.
func usesWholeSlope(pass *checker.Pass, k int, load checker.Load) bool {
	if pass.Network.Queues[k].IdleSlope == nil || load.Critical || load.Overloaded || !tolerance.Within(1, load.Utilization) {
		return false
	}
	return !slices.ContainsFunc(pass.UnprovenQueues(), func(q checker.UnprovenQueue) bool { return q.Queue == k })
}

func exactReservation(pass *checker.Pass, k int, load checker.Load) checker.Finding {
	slope := pass.Network.Queues[k].IdleSlope
	finding, name := queueFinding(pass.Network, k)
	heaviest, related := heaviestFlows(pass, slope.Format, pass.QueueDemands(k))
	finding.Goal = nil // The queue has no fault.
	finding.Span = slope.Span
	finding.Measure = load.Utilization
	finding.Related = related
	finding.Message = fmt.Sprintf("the flows of %s send all that its idle_slope of %s reserves, so nothing is spare (heaviest: %s)", name, slope, heaviest)
	finding.Help = "the bounds hold only while no talker is faster than it states, not even by the drift of its clock; raise the idle_slope a little"
	return finding
}
