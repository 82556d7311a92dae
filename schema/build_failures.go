package schema

import (
	"context"
	"maps"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

func (b *builder) checkFailures(flow *Flow, budget *document.Node) {
	if flow.Budget.Failures > 0 && b.topology == nil && !b.servers.incomplete {
		b.report.Add(budget.Field("failures").KeySpan, "failures needs a spec of nodes and links", "a spec of servers has no links that could fail; remove it")
	}
}

// buildRerouted is build for a valid spec, with other routes for some flows.
func buildRerouted(ctx context.Context, doc *document.Document, report *source.Report, routes map[int][][]int) *builder {
	b := newBuilder(doc, nil, report)
	b.rerouted = routes
	b.addAll(ctx, doc)
	return b
}

// reroute comes before the idle ports are dropped. The routes of a flow stand for its paths in turn.
func (b *builder) reroute() {
	network := b.network
	for i, routes := range b.rerouted {
		flow := &network.Flows[i]
		paths := make([]Path, len(routes))
		for k, nodes := range routes {
			old := flow.Paths[k%len(flow.Paths)]
			paths[k] = Path{Destination: b.nodes.list[nodes[len(nodes)-1]], Span: old.Span, Computed: old.Computed}
			for hop, node := range nodes[1:] {
				paths[k].Servers = append(paths[k].Servers, b.topology.ports[[2]int{nodes[hop], node}])
			}
		}
		flow.Paths = paths
		maps.DeleteFunc(flow.PriorityAt, func(at, _ int) bool { return !flow.crosses(func(j int) bool { return j == at }) })
	}
	if network.Groups = nil; len(network.Cuts) > 0 {
		arcs := b.arcs()
		network.Cuts = slices.DeleteFunc(network.Cuts, func(cut Arc) bool { return !arcs[cut] })
	}
}

// spareUnused takes back the remarks on values that count after a failure, and
// adds those on the settings of ports that only a detour uses.
func (b *builder) spareUnused(ctx context.Context, doc *document.Document) {
	network := b.network
	if len(network.Unused) == 0 || b.report.Failed() || !network.mindsFailures() {
		return
	}
	routes := map[int][][]int{}
	for _, outage := range network.Outages() {
		for _, detour := range outage.Detours {
			paths := network.Flows[detour.Flow].Paths
			if routes[detour.Flow] == nil {
				for _, path := range paths {
					routes[detour.Flow] = append(routes[detour.Flow], network.nodesOf(path))
				}
			}
			for k, nodes := range slices.Concat(detour.Choices...) {
				if b.nodes.list[nodes[len(nodes)-1]] == paths[k%len(paths)].Destination {
					routes[detour.Flow] = append(routes[detour.Flow], nodes)
				}
			}
		}
	}
	all := buildRerouted(ctx, doc, new(source.Report), routes)
	if ctx.Err() != nil {
		return
	}
	// What is refused on a detour is for the check of that failure to say.
	refused := all.report.Failed()
	all.report = new(source.Report)
	all.addUnused()
	stillUnused := map[Span]bool{}
	for _, unused := range all.network.Unused {
		stillUnused[unused.Span] = true
	}
	network.Unused = slices.DeleteFunc(network.Unused, func(unused UnusedSetting) bool { return !stillUnused[unused.Span] })
	for _, unused := range network.Unused {
		delete(stillUnused, unused.Span)
	}
	for _, unused := range all.network.Unused {
		if !refused && stillUnused[unused.Span] {
			network.Unused = append(network.Unused, UnusedSetting{unused.Problem, network.sameEntry(all.network, unused.Entry)})
		}
	}
}

// sameEntry takes an entry of a rerouted network. A port that is idle here is known by its link.
func (n *Network) sameEntry(rerouted *Network, entry Entry) Entry {
	if entry.Kind != ServerEntry {
		return entry
	}
	port := rerouted.Servers[entry.Index].Port
	if j := slices.IndexFunc(n.Servers, func(server Server) bool { return *server.Port == *port }); j >= 0 {
		return Entry{ServerEntry, j}
	}
	return Entry{LinkEntry, port.Link}
}
