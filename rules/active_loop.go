package rules

import (
	"fmt"
	"slices"

	"nclint/checker"
	"nclint/internal/loops"
	"nclint/internal/wording"
	"nclint/schema"
)

func activeLoop() checker.Rule {
	return checker.Rule{
		Name:     "active-loop",
		Summary:  "Computed routes use every link of a loop.",
		Severity: checker.Warning,
		Doc: `Flags a loop of links if the routes that nclint computed, for flows with from
and to, together use all of them. A loop through a node with forwards: false
does not count. Loops that share a link give one finding.

RSTP and MRP keep one link of every loop out of use. The frames that nclint sends
over that link really go the long way round, so the bounds are too low.

Write blocked: true on the link that your network blocks. If its routes are set
flow by flow, write routing: static at the top of the spec.`,
		Run: func(pass *checker.Pass) {
			seen := make([]bool, len(pass.Network.Links))
			for _, loop := range loops.Active(pass.Network) {
				if !slices.ContainsFunc(loop, func(l int) bool { return seen[l] }) {
					pass.Report(loopFinding(pass.Network, loop))
				}
				for _, l := range loop {
					seen[l] = true
				}
			}
		},
	}
}

func loopFinding(network *schema.Network, loop []int) checker.Finding {
	const mostNamed = 8
	names := make([]string, len(loop))
	for k, l := range loop {
		names[k] = network.LinkName(l)
	}
	return checker.Finding{
		Span:    network.Links[loop[0]].Span,
		Entries: entries(schema.LinkEntry, loop...),
		Subject: "loop " + slices.Min(names),
		Message: fmt.Sprintf("the computed routes use every link of the loop %s, but RSTP or MRP would block one", wording.List(names, mostNamed)),
		Help:    "write `blocked: true` on the link that is blocked, or `routing: static` at the top if routes are set flow by flow",
	}
}
