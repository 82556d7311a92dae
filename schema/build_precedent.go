package schema

import (
	"context"
	"reflect"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A precedent is a network and its tree. A trial of a change takes from it what
// cannot have changed.
type precedent struct {
	network *Network
	flows   []document.Field
	gates   map[*document.Node]*Gates
	// ports gives the index that each server had while the idle ones were still there.
	ports []int
}

// precedentOf is nil if a network is not the one that a tree states.
func precedentOf(network *Network, doc *document.Document) *precedent {
	report := new(source.Report)
	b := newBuilder(doc, nil, report)
	b.addAll(context.Background(), doc)
	read, stated := b.network, *network
	// What bears on no bound may differ.
	stated.Name, stated.Ignores, stated.Unused, stated.Sources, stated.origin = read.Name, nil, read.Unused, read.Sources, nil
	if report.Failed() || !reflect.DeepEqual(read, &stated) {
		return nil
	}
	p := &precedent{network: network, flows: doc.Root.Get("flows").Fields, gates: b.gates}
	for _, server := range network.Servers {
		p.ports = append(p.ports, b.servers.index[server.Name])
	}
	return p
}

// sameWays says whether the servers, or the nodes and links, are those of the
// precedent as far as paths go.
func (b *builder) sameWays() bool {
	if b.earlier == nil || b.report.Failed() {
		return false
	}
	now, before := b.network, b.earlier.network
	if b.topology == nil {
		return slices.EqualFunc(now.Servers, before.Servers, func(x, y Server) bool { return x.Name == y.Name && y.Port == nil })
	}
	return slices.EqualFunc(now.Links, before.Links, func(x, y Link) bool { return x.Between == y.Between }) &&
		slices.EqualFunc(now.Nodes, before.Nodes, func(x, y Node) bool { return x.Name == y.Name && x.isStation() == y.isStation() })
}

// flowAt gives a flow and its tree, if it had this name at this index.
func (p *precedent) flowAt(i int, name string) (*Flow, *document.Node) {
	if p == nil || i >= len(p.flows) || p.flows[i].Key != name {
		return nil, nil
	}
	return &p.network.Flows[i], p.flows[i].Value
}

func sameRoute(a, b *document.Node) bool {
	return a == b || !slices.ContainsFunc([]string{"path", "paths", "replicas", "from", "to", "via", "avoid"}, func(key string) bool {
		return a.Get(key) != b.Get(key)
	})
}

// takeRoute copies the paths, as they are renumbered when the idle ports go.
func (b *builder) takeRoute(flow, earlier *Flow) {
	flow.Via, flow.Avoid, flow.Paths = earlier.Via, earlier.Avoid, earlier.Paths
	if b.topology != nil {
		flow.Paths = slices.Clone(earlier.Paths)
	}
	for k, path := range flow.Paths {
		if b.hops += len(path.Servers); b.topology != nil {
			flow.Paths[k].Servers = make([]int, len(path.Servers))
			for hop, j := range path.Servers {
				flow.Paths[k].Servers[hop] = b.earlier.ports[j]
			}
		}
	}
}
