package rules

import (
	"fmt"
	"slices"

	"nclint/checker"
	"nclint/internal/wording"
	"nclint/schema"
)

func transitStation() checker.Rule {
	return checker.Rule{
		Name:     "transit-station",
		Summary:  "A computed route crosses what may be an end station.",
		Severity: checker.Warning,
		Doc: `Flags a node that looks like an end station, if a route that nclint computed for
a flow with from and to crosses it. A node looks like one if some flow starts or
ends there, and it does not state forwards. A node in the flow's via is not
flagged. If some flow has budget.failures, the routes after a link failure count
too.

A station with two links looks like a short cut, but it may not forward frames.
The real frames then take a longer route than the one that the bounds are for.

Give the node forwards: false if it is an end station, or forwards: true if it
has a switch inside.`,
		Run: func(pass *checker.Pass) {
			const most = 3
			network := pass.Network
			for n, crossing := range computedTransits(network) {
				if len(crossing) == 0 {
					continue
				}
				var names []string
				var related []checker.Related
				for _, i := range crossing {
					flow := &network.Flows[i]
					if names = append(names, flow.Name); len(related) < most {
						message := flow.Name + " is routed through it"
						if !crossesToday(network, flow, n) {
							message += " after a link has failed"
						}
						related = append(related, checker.Related{Span: flow.Span, Message: message})
					}
				}
				node := &network.Nodes[n]
				pass.Report(checker.Finding{
					Span: node.Span, Entries: entries(schema.NodeEntry, n), Related: related,
					Message: fmt.Sprintf("the shortest route of %s crosses %s, which may be an end station", wording.List(names, most), node.Name),
					Help:    fmt.Sprintf("give %s `forwards: false` to route around it, or `forwards: true` if it does forward", node.Name),
				})
			}
		},
	}
}

// computedTransits lists, for each node that may be an end station, the flows
// whose computed routes cross it.
func computedTransits(network *schema.Network) [][]int {
	if len(network.Nodes) == 0 {
		return nil
	}
	isEnd := make([]bool, len(network.Nodes))
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			isEnd[network.Servers[path.Servers[0]].Port.From] = true
			isEnd[network.EndOf(path)] = true
		}
	}
	crossing := make([][]int, len(network.Nodes))
	cross := func(i, n int) {
		if flow := &network.Flows[i]; flow.Paths[0].Computed && isEnd[n] && network.Nodes[n].Forwards == nil && !slices.Contains(flow.Via, n) {
			crossing[n] = append(crossing[n], i)
		}
	}
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			for _, j := range path.Servers[1:] {
				cross(i, network.Servers[j].Port.From)
			}
		}
	}
	for i, nodes := range detourRoutes(network) {
		for k := 1; k < len(nodes)-1; k++ {
			cross(i, nodes[k])
		}
	}
	for n := range crossing {
		slices.Sort(crossing[n])
		crossing[n] = slices.Compact(crossing[n])
	}
	return crossing
}

func crossesToday(network *schema.Network, flow *schema.Flow, node int) bool {
	return slices.ContainsFunc(flow.Paths, func(path schema.Path) bool {
		return slices.ContainsFunc(path.Servers, func(j int) bool { return network.Servers[j].Port.From == node })
	})
}
