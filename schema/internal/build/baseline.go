package build

import (
	"context"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// A Baseline is a valid spec before any change. Trials of changes take from it
// what cannot have changed, as a search for fixes makes a great many. It is safe
// for concurrent use.
type Baseline struct {
	// Network has no ignores, and none of the remarks of package unused.
	Network *resolved.Network

	// topology is nil in a spec of servers.
	topology *topology
	// portOf gives the index in the topology of each server's port.
	portOf []int
	gates  map[*document.Node]*resolved.Gates
}

// NewBaseline gives nil for a document with mistakes.
func NewBaseline(doc *document.Document) *Baseline {
	report := new(source.Report)
	b := newBuilder(doc, nil, report)
	b.run(context.Background(), nil)
	if report.Failed() {
		return nil
	}
	base := &Baseline{Network: b.network, topology: b.topology, gates: b.settings.gates.known}
	for j := range b.network.Servers {
		base.portOf = append(base.portOf, b.servers.index[b.network.Servers[j].Name])
	}
	return base
}

// Trial is Network for a changed tree, which shares its unchanged nodes with the baseline's.
func (base *Baseline) Trial(ctx context.Context, doc *document.Document, report *source.Report) *resolved.Network {
	return withLints(ctx, doc, base, report)
}

// The methods below accept a nil Baseline, which has nothing to give.

// topologyFor is nil unless a root has the very nodes and links of the baseline.
func (base *Baseline) topologyFor(root *document.Node) *topology {
	if base == nil {
		return nil
	}
	before := base.Network.Doc.Root
	if root.Get("nodes") != before.Get("nodes") || root.Get("links") != before.Get("links") || root.Get("buses") != before.Get("buses") {
		return nil
	}
	return base.topology
}

// hasSameWays says whether the servers, or the nodes and links, are those of
// the baseline as far as paths go.
func (base *Baseline) hasSameWays(now *resolved.Network) bool {
	if base == nil {
		return false
	}
	before := base.Network
	if now.Topology == nil || before.Topology == nil {
		sameName := func(x, y resolved.Server) bool { return x.Name == y.Name }
		return now.Topology == before.Topology && slices.EqualFunc(now.Servers, before.Servers, sameName)
	}
	sameLink := func(x, y resolved.Link) bool {
		return slices.Equal(x.Nodes(), y.Nodes()) && x.Blocked == y.Blocked && (x.Bus == nil) == (y.Bus == nil)
	}
	sameNode := func(x, y resolved.Node) bool { return x.Key == y.Key && x.Station == y.Station }
	return slices.EqualFunc(now.Topology.Links, before.Topology.Links, sameLink) && slices.EqualFunc(now.Topology.Nodes, before.Topology.Nodes, sameNode)
}

// lendRoute gives a flow the route that it had in the baseline, if it still
// states the same one, and says whether it did.
func (base *Baseline) lendRoute(i int, flow *resolved.Flow) bool {
	if base == nil || i >= len(base.Network.Flows) {
		return false
	}
	before := &base.Network.Flows[i]
	if before.Key != flow.Key || !statesSameRoute(before.Value, flow.Value) {
		return false
	}
	flow.Routed = true
	flow.Demands = before.Demands
	flow.Paths = before.Paths
	if base.topology != nil {
		flow.Paths = base.byPorts(before.Paths)
	}
	return true
}

func statesSameRoute(a, b *document.Node) bool {
	return a == b || !slices.ContainsFunc(routeFields, func(key string) bool { return a.Get(key) != b.Get(key) })
}

// byPorts copies paths, counted by ports again, since other ports may be idle in a trial.
func (base *Baseline) byPorts(paths []resolved.Path) []resolved.Path {
	copies := slices.Clone(paths)
	for k, path := range paths {
		copies[k].Servers = make([]int, len(path.Servers))
		for hop, j := range path.Servers {
			copies[k].Servers[hop] = base.portOf[j]
		}
	}
	return copies
}
