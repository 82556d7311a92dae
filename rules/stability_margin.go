package rules

import (
	"fmt"
	"math"

	"nclint/checker"
	"nclint/internal/longterm"
	"nclint/schema"
)

func stabilityMargin() checker.Rule {
	return checker.Rule{
		Name:     "stability-margin",
		Summary:  "The network has too little room for its traffic to grow.",
		Severity: checker.Off,
		Doc: `Flags a network that is proved stable today, but not once the rate of every flow
is multiplied by a factor, such as 1.2 for 20% more traffic. The finding says
how far the rates can grow, and which port or cycle gives way first. Flows with
an offset on a clock keep their schedule, and grow by sending larger frames.

Where ports feed each other in a cycle, the proof can fail long before any port
is full. Rule utilization alone then does not show how much room is left.

Use faster links where the finding points, or slow or reroute the flows there.`,
		Options: []checker.RuleOption{{Name: "factor", Doc: "the factor by which all rates must be able to grow", Value: 1.2}},
		Run: func(pass *checker.Pass) {
			factor := pass.Option("factor")
			if factor <= 1 || pass.StableAt(factor) || !pass.StableAt(1) {
				return
			}
			limit := pass.StabilityLimit()
			server := &pass.Network.Servers[limit.Target.Index]
			servers, what := []int{limit.Target.Index}, server.Name+" is full"
			help := fmt.Sprintf("raise the rate there by about %s, or slow or reroute flows", percent(factor/limit.Factor-1))
			// A Limit is within 0.2% of the true one.
			if limit.Cycle == nil && pass.Load(limit.Target.Index).Utilization*limit.Factor < 0.997 {
				what = "a queue of " + server.Name + " cannot keep up"
				help = "`nclint explain` names the queue; give it a larger share of the port, or slow or reroute its flows"
			}
			if limit.Cycle != nil {
				servers, what = limit.Cycle, fmt.Sprintf("the cycle through %s is no longer proved stable", serverNames(pass.Network, limit.Cycle))
			}
			pass.Report(checker.Finding{
				Span: longterm.Rate(server).Span, Entries: entries(schema.ServerEntry, servers...), Subject: "network", Measure: 1 / limit.Factor,
				Message: fmt.Sprintf("rates can grow by a factor of %g, short of the required %g; past that, %s", math.Floor(limit.Factor*1e3)/1e3, factor, what),
				Help:    help,
			})
		},
	}
}
