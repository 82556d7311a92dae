package build

import (
	"fmt"
	"slices"

	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

func addCuts(network *resolved.Network, servers *names, report *source.Report) {
	root := network.Doc.Root
	cuts := root.Get("analysis").Get("cuts").ValidItems()
	if len(cuts) == 0 {
		return
	}
	arcs := arcsOf(network.Flows)
	allRouted := root.Get("flows").Valid() && !slices.ContainsFunc(network.Flows, func(flow resolved.Flow) bool { return !flow.Routed })
	for _, cut := range cuts {
		if !cut.Valid() || len(cut.Items) != 2 {
			continue
		}
		from, fromKnown := servers.find(cut.Items[0], report)
		to, toKnown := servers.find(cut.Items[1], report)
		arc := resolved.Arc{From: from, To: to}
		network.Cuts = append(network.Cuts, arc)
		if !fromKnown || !toKnown || !allRouted || arcs[arc] {
			continue
		}
		help := fmt.Sprintf("a cut names two %ss that some flow crosses in a row", servers.noun)
		if arcs[resolved.Arc{From: to, To: from}] {
			help = fmt.Sprintf("did you mean [%s, %s]?", servers.list[to], servers.list[from])
		}
		report.Add(cut.Span, fmt.Sprintf("this cut is no arc: no flow goes from %s straight to %s", servers.quoted(from), servers.quoted(to)), help)
	}
}

func arcsOf(flows []resolved.Flow) map[resolved.Arc]bool {
	arcs := map[resolved.Arc]bool{}
	for i := range flows {
		for _, path := range flows[i].Paths {
			for hop := 1; hop < len(path.Servers); hop++ {
				arcs[resolved.Arc{From: path.Servers[hop-1], To: path.Servers[hop]}] = true
			}
		}
	}
	return arcs
}
