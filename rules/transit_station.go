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
		Summary:  "A computed route passes through what may be an end station.",
		Severity: checker.Warning,
		Doc: `Flags a node that is the source or destination of some flow and does not state
forwards, if a route that was computed from ` + "`from` and `to`" + ` passes through it, today or,
if some flow has budget.failures, after a failure. A node in the flow's via is meant.

A station with two links is a short cut that real frames may not take. Their way is then
longer than the one that the bounds are for.

Give the node forwards: false if it is an end station, or forwards: true if it has a switch.`,
		Run: func(pass *checker.Pass) {
			const most = 3
			network := pass.Network
			for n, passing := range computedTransits(network) {
				if len(passing) == 0 {
					continue
				}
				var names []string
				var related []checker.Related
				for _, i := range passing {
					flow := &network.Flows[i]
					if names = append(names, flow.Name); len(related) < most {
						message := flow.Name + " is routed through it"
						if !passesToday(network, flow, n) {
							message += " after a link has failed"
						}
						related = append(related, checker.Related{Span: flow.Span, Message: message})
					}
				}
				node := &network.Nodes[n]
				pass.Report(checker.Finding{
					Span: node.Span, Entries: entries(schema.NodeEntry, n), Related: related,
					Message: fmt.Sprintf("the shortest route of %s passes through %s, which may be an end station", wording.List(names, most), node.Name),
					Help:    fmt.Sprintf("give %s `forwards: false` to route around it, or `forwards: true` if it does forward", node.Name),
				})
			}
		},
	}
}

// computedTransits lists, for each node that may be an end station, the flows
// whose computed routes pass through it.
func computedTransits(network *schema.Network) [][]int {
	if len(network.Nodes) == 0 {
		return nil
	}
	isEnd := make([]bool, len(network.Nodes))
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			isEnd[network.Servers[path.Servers[0]].Port.From] = true
			isEnd[network.Servers[path.Servers[len(path.Servers)-1]].Port.To] = true
		}
	}
	passing := make([][]int, len(network.Nodes))
	pass := func(i, n int) {
		if flow := &network.Flows[i]; flow.Paths[0].Computed && isEnd[n] && network.Nodes[n].Forwards == nil && !slices.Contains(flow.Via, n) {
			passing[n] = append(passing[n], i)
		}
	}
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			for _, j := range path.Servers[1:] {
				pass(i, network.Servers[j].Port.From)
			}
		}
	}
	for i, nodes := range detourRoutes(network) {
		for k := 1; k < len(nodes)-1; k++ {
			pass(i, nodes[k])
		}
	}
	for n := range passing {
		slices.Sort(passing[n])
		passing[n] = slices.Compact(passing[n])
	}
	return passing
}

func passesToday(network *schema.Network, flow *schema.Flow, node int) bool {
	return slices.ContainsFunc(flow.Paths, func(path schema.Path) bool {
		return slices.ContainsFunc(path.Servers, func(j int) bool { return network.Servers[j].Port.From == node })
	})
}
