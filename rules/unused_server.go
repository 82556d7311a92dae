package rules

import (
	"fmt"
	"iter"
	"slices"

	"nclint/checker"
	"nclint/internal/loops"
	"nclint/schema"
)

func unusedServer() checker.Rule {
	return checker.Rule{
		Name:     "unused-server",
		Summary:  "No flow crosses a server, a link or a node.",
		Severity: checker.Warning,
		Doc: `Flags a link, a node or an entry of servers that no flow crosses. A link counts
as used if it carries traffic in one direction. If some flow has
budget.failures, so does a link that only a detour takes. A blocked link is not
flagged, and nor is the rest of its loop.

A flow may be missing from the spec, or a path may skip a hop. The bounds are
then too low.

Add the missing flow or hop, or remove what is unused. If a link is a ring's spare
cable, keep it and write blocked: true.`,
		Run: func(pass *checker.Pass) {
			network := pass.Network
			used := usedEntries(network)
			onLoop, standingBy := loopEntries(network)
			report := func(kind schema.EntryKind, index int, span schema.Span, what string) {
				entry := schema.Entry{Kind: kind, Index: index}
				if used[entry] || standingBy[entry] {
					return
				}
				help := "add it to the paths that cross it, or remove it"
				if onLoop[entry] {
					help = keepSpare
				}
				pass.Report(checker.Finding{Span: span, Entries: entries(kind, index), Message: "no flow crosses " + what, Help: help})
			}
			for j, server := range network.Servers {
				report(schema.ServerEntry, j, server.Span, "server "+server.Name)
			}
			for n, node := range network.Nodes {
				report(schema.NodeEntry, n, node.Span, "node "+node.Name)
			}
			for l, link := range network.Links {
				if link.Bus != nil {
					report(schema.LinkEntry, l, link.Span, "bus "+link.Bus.Name)
					continue
				}
				report(schema.LinkEntry, l, link.Span,
					fmt.Sprintf("the link between %s and %s", network.Nodes[link.Between[0]].Name, network.Nodes[link.Between[1]].Name))
			}
		},
	}
}

const keepSpare = "it is part of a loop, and may be the spare way; write `blocked: true` on the link that stands by, or add the flows that cross it"

// loopEntries gives the links and nodes that lie on a loop, and those that stand by for a failure: a blocked link and its loop.
func loopEntries(network *schema.Network) (onLoop, standingBy map[schema.Entry]bool) {
	onLoop = map[schema.Entry]bool{}
	standingBy = map[schema.Entry]bool{}
	mark := func(set map[schema.Entry]bool, links ...int) {
		for _, l := range links {
			set[schema.Entry{Kind: schema.LinkEntry, Index: l}] = true
			for _, node := range network.Links[l].Nodes() {
				set[schema.Entry{Kind: schema.NodeEntry, Index: node}] = true
			}
		}
	}
	for _, loop := range loops.All(network) {
		mark(onLoop, loop...)
		if network.Links[loop[0]].Blocked {
			mark(standingBy, loop...)
		}
	}
	for l, link := range network.Links {
		if link.Blocked {
			mark(standingBy, l)
		}
	}
	return onLoop, standingBy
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
		used[schema.Entry{Kind: schema.ServerEntry, Index: j}] = crossed[j] || network.BusOf(j) != nil
		if port := server.Port; port != nil {
			used[schema.Entry{Kind: schema.LinkEntry, Index: port.Link}] = true
			// A node on a bus takes its turns even if it has no flows.
			for _, node := range network.Links[port.Link].Nodes() {
				used[schema.Entry{Kind: schema.NodeEntry, Index: node}] = true
			}
		}
	}
	links := map[[2]int]int{}
	for l, link := range network.Links {
		for _, from := range link.Nodes() {
			for _, to := range link.Nodes() {
				links[[2]int{from, to}] = l
			}
		}
	}
	for _, nodes := range detourRoutes(network) {
		for k, node := range nodes[1:] {
			used[schema.Entry{Kind: schema.LinkEntry, Index: links[[2]int{nodes[k], node}]}] = true
			used[schema.Entry{Kind: schema.NodeEntry, Index: node}] = true
		}
	}
	return used
}

// detourRoutes yields each route that a flow may have after a failure, with the flow.
func detourRoutes(network *schema.Network) iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		for _, outage := range network.Outages() {
			for _, detour := range outage.Detours {
				for _, nodes := range slices.Concat(detour.Choices...) {
					if !yield(detour.Flow, nodes) {
						return
					}
				}
			}
		}
	}
}
