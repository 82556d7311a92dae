package build

import (
	"context"
	"maps"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/outage"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
	"nclint/schema/internal/unused"
)

// Routes holds, by flow, the lists of nodes that take the place of its paths.
// They stand for those in turn, and may go through them several times.
type Routes map[int][][]int

// Rerouted resolves a valid spec with other routes for some flows. The network
// has no ignores, and none of the remarks of package unused.
func Rerouted(ctx context.Context, doc *document.Document, routes Routes, report *source.Report) *resolved.Network {
	b := newBuilder(doc, nil, report)
	b.run(ctx, routes)
	return b.network
}

// reroute comes before the idle ports are dropped, as a detour may use them.
func reroute(network *resolved.Network, t *topology, routes Routes) {
	for i, ways := range routes {
		flow := &network.Flows[i]
		paths := make([]resolved.Path, len(ways))
		for k, nodes := range ways {
			paths[k] = flow.Paths[k%len(flow.Paths)]
			paths[k].Servers = t.portsAlong(nodes)
			paths[k].Destination = t.Nodes[nodes[len(nodes)-1]].Key
		}
		flow.Paths = paths
		maps.DeleteFunc(flow.PriorityAt, func(at, _ int) bool { return !flow.Crosses(at) })
	}
	for g := range network.Groups {
		group := &network.Groups[g]
		group.Flows = slices.DeleteFunc(group.Flows, func(i int) bool { return !network.Flows[i].Crosses(group.At) })
	}
	network.Groups = slices.DeleteFunc(network.Groups, func(group resolved.Group) bool { return len(group.Flows) == 0 })
	if len(network.Cuts) > 0 {
		arcs := arcsOf(network.Flows)
		network.Cuts = slices.DeleteFunc(network.Cuts, func(cut resolved.Arc) bool { return !arcs[cut] })
	}
}

// allowForDetours revises the remarks on unused settings by what counts after a failure.
func allowForDetours(ctx context.Context, network *resolved.Network) {
	if len(network.Unused) == 0 || !network.MindsFailures {
		return
	}
	report := new(source.Report)
	detoured := Rerouted(ctx, network.Doc, allRoutes(network), report)
	if ctx.Err() != nil {
		return
	}
	detoured.Unused = append(detoured.Unused, unused.Settings(detoured)...)
	network.Unused = unused.InBoth(network, detoured)
	// What is refused on a detour is for the check of that failure to say.
	if !report.Failed() {
		network.Unused = append(network.Unused, unused.OnlyOnDetours(network, detoured)...)
	}
}

// allRoutes gives each flow that a failure can move its own routes, and all detours that arrive.
func allRoutes(network *resolved.Network) Routes {
	routes := Routes{}
	for _, failed := range outage.All(network) {
		for _, detour := range failed.Detours {
			i := detour.Flow
			paths := network.Flows[i].Paths
			if routes[i] == nil {
				for _, path := range paths {
					routes[i] = append(routes[i], network.NodesOf(path))
				}
			}
			for k, nodes := range slices.Concat(detour.Choices...) {
				end := network.Topology.Nodes[nodes[len(nodes)-1]]
				if end.Key == paths[k%len(paths)].Destination {
					routes[i] = append(routes[i], nodes)
				}
			}
		}
	}
	return routes
}
