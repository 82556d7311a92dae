// Package build resolves a document whose shape has been checked, and reports
// what a schema cannot see: wrong names, routes and relations between values.
// It goes on past mistakes to find the others, and passes over what depends on
// one. The network is then incomplete, and must be thrown away.
package build

import (
	"context"

	"nclint/schema/internal/document"
	"nclint/schema/internal/ignores"
	"nclint/schema/internal/portconfig"
	"nclint/schema/internal/refusals"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
	"nclint/schema/internal/unused"
)

// Network resolves a spec, with its ignores and its unused settings. The result
// counts only if the report has not failed and the context has not ended.
func Network(ctx context.Context, doc *document.Document, report *source.Report) *resolved.Network {
	return withLints(ctx, doc, nil, report)
}

func withLints(ctx context.Context, doc *document.Document, base *Baseline, report *source.Report) *resolved.Network {
	requireFlows(doc.Root, report)
	if !doc.Root.Valid() {
		return nil
	}
	b := newBuilder(doc, base, report)
	b.run(ctx, nil)
	if ctx.Err() != nil {
		return nil
	}
	network := b.network
	network.Ignores = ignores.Find(network, report)
	if !report.Failed() {
		network.Unused = append(network.Unused, unused.Settings(network)...)
		allowForDetours(ctx, network)
		network.Unused = append(network.Unused, unused.Classes(doc.Root)...)
	}
	return network
}

// requireFlows is what the schema cannot say: that a spec needs flows or tables.
func requireFlows(root *document.Node, report *source.Report) {
	if root.Valid() && root.Field("flows") == nil && root.Field("tables") == nil {
		report.Add(root.Fields[0].KeySpan, "the spec has no flows",
			"add the field, as in flows: {f1: {path: [s1], rate: 1Mbps, burst: 1500B}}")
	}
}

// A builder takes the steps that bear on the bounds, and holds what one step leaves for the next.
type builder struct {
	network *resolved.Network
	report  *source.Report
	// base is nil unless this is a trial of a change.
	base     *Baseline
	settings *settingsReader

	// In a spec of nodes and links, servers names both directions of every link.
	// Paths count by those until the idle ones are dropped.
	servers *names
	// topology is nil in a spec of servers.
	topology *topology
}

func newBuilder(doc *document.Document, base *Baseline, report *source.Report) *builder {
	return &builder{
		network:  &resolved.Network{Doc: doc},
		report:   report,
		base:     base,
		settings: &settingsReader{report: report, gates: newGateReader(base, report)},
	}
}

// run gives some flows other routes, unless those are nil.
func (b *builder) run(ctx context.Context, routes Routes) {
	b.addServersOrTopology()
	b.addFlows(ctx)
	if ctx.Err() != nil {
		return
	}
	addGroups(b.network, b.servers, b.report)
	addCuts(b.network, b.servers, b.report)
	if routes != nil && !b.report.Failed() {
		reroute(b.network, b.topology, routes)
	}
	if b.topology != nil {
		addPorts(b.network, b.topology, b.settings, b.report)
	}
	// The rest follows from all routes and settings, so a mistake in one would echo there.
	if b.topology != nil && !b.report.Failed() {
		portconfig.Check(b.network, b.report)
	}
	if !b.report.Failed() {
		addQueues(b.network, b.report)
	}
	if !b.report.Failed() {
		refusals.Buses(b.network, b.report)
	}
	if !b.report.Failed() {
		refusals.Regulators(b.network, b.report)
	}
}

func (b *builder) addServersOrTopology() {
	root := b.network.Doc.Root
	hasLinks := root.Get("nodes") != nil || root.Get("links") != nil || root.Get("buses") != nil
	switch {
	case hasLinks && root.Get("servers") != nil:
		// Paths could mean either, so no name in them can be called wrong.
		b.servers = &names{incomplete: true}
	case hasLinks:
		b.topology = b.base.topologyFor(root)
		if b.topology == nil {
			b.topology = readTopology(root, b.report)
		}
		b.servers = b.topology.portNames
		b.network.Topology = &b.topology.Topology
	default:
		b.servers = addServers(b.network, b.settings, b.report)
	}
}

func (b *builder) addFlows(ctx context.Context) {
	reader := flowReader{
		network: b.network,
		report:  b.report,
		servers: b.servers,
		router:  newRouter(b.servers, b.topology, b.report),
		traffic: newTrafficCheck(b.network, b.report),
	}
	if !b.report.Failed() && b.base.hasSameWays(b.network) {
		reader.base = b.base
	}
	reader.addAll(ctx)
	b.network.Ties = reader.router.ties
}
