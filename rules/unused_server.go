package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/schema"
)

func unusedServer() checker.Rule {
	return checker.Rule{
		Name:     "unused-server",
		Summary:  "No flow crosses a server, a link or a node.",
		Severity: checker.Warning,
		Doc: `Flags a server that no flow crosses, and a link or a node that carries nothing. A link
that is idle in one direction only is in use.

A flow may be missing, or a path may skip a hop, and then the bounds are too low.

Add it to the paths that cross it, or remove it.`,
		Run: func(pass *checker.Pass) {
			network := pass.Network
			used := usedEntries(network)
			report := func(kind schema.EntryKind, index int, span schema.Span, what string) {
				if !used[schema.Entry{Kind: kind, Index: index}] {
					pass.Report(checker.Finding{
						Span: span, Entries: entries(kind, index),
						Message: "no flow crosses " + what, Help: "add it to the paths that cross it, or remove it",
					})
				}
			}
			for j, server := range network.Servers {
				report(schema.ServerEntry, j, server.Span, "server "+server.Name)
			}
			for n, node := range network.Nodes {
				report(schema.NodeEntry, n, node.Span, "node "+node.Name)
			}
			for l, link := range network.Links {
				report(schema.LinkEntry, l, link.Span,
					fmt.Sprintf("the link between %s and %s", network.Nodes[link.Between[0]].Name, network.Nodes[link.Between[1]].Name))
			}
		},
	}
}

func usedEntries(network *schema.Network) map[schema.Entry]bool {
	crossed := make([]bool, len(network.Servers))
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			for _, j := range path.Servers {
				crossed[j] = true
			}
		}
	}
	used := map[schema.Entry]bool{}
	for j, server := range network.Servers {
		used[schema.Entry{Kind: schema.ServerEntry, Index: j}] = crossed[j]
		if port := server.Port; port != nil {
			used[schema.Entry{Kind: schema.LinkEntry, Index: port.Link}] = true
			used[schema.Entry{Kind: schema.NodeEntry, Index: port.From}] = true
			used[schema.Entry{Kind: schema.NodeEntry, Index: port.To}] = true
		}
	}
	return used
}
