package schema

import (
	"slices"

	"nclint/internal/routing"
	"nclint/schema/internal/document"
	"nclint/schema/internal/outage"
	"nclint/schema/internal/resolved"
)

// An Outage is what the failure of one link does to the routes.
type Outage struct {
	// Link indexes Network.Links.
	Link int
	// Detours are in order of flow. Replicas have one only if some destination gets no copy:
	// their bounds allow for the loss of any.
	Detours []Detour
}

// A Detour is where a flow that crossed a failed link goes instead. A blocked
// link that opens may give other flows one too.
type Detour struct {
	Flow int
	// Lost says that it no longer gets to some destination.
	Lost bool
	// Choices has several where routes tie. Each gives, for each of the flow's
	// Paths, its nodes. One that is lost ends at the failed link, since the ports
	// before that may still carry it. Replicas have none.
	Choices [][][]int
	// Unlisted says that there are, or may be, more choices than these.
	Unlisted bool
}

// Outages has one for each link that carries traffic, in order. Where one of
// several blocked links may take a link's place, it has one for each of those. It is
// empty unless some flow has a budget for failures.
func (n *Network) Outages() []Outage {
	if !slices.ContainsFunc(n.Flows, func(flow Flow) bool { return flow.Budget.Failures > 0 }) {
		return nil
	}
	return exportAll(outage.All(importWays(n)), exportOutage)
}

func exportOutage(from outage.Outage) Outage {
	return Outage{Link: from.Link, Detours: exportAll(from.Detours, func(detour outage.Detour) Detour { return Detour(detour) })}
}

// importWays gives as much of a network as package outage reads. It does not go
// by the spec's tree, since a program may have made or altered the network.
func importWays(n *Network) *resolved.Network {
	ways := &resolved.Network{
		Topology: &resolved.Topology{Nodes: make([]resolved.Node, len(n.Nodes)), Links: make([]resolved.Link, len(n.Links))},
		Servers:  make([]resolved.Server, len(n.Servers)),
		Flows:    make([]resolved.Flow, len(n.Flows)),
	}
	for k, node := range n.Nodes {
		ways.Topology.Nodes[k].Field = &document.Field{Key: node.Name}
		ways.Topology.Nodes[k].Station = node.Forwards != nil && !*node.Forwards
	}
	for k, link := range n.Links {
		ways.Topology.Links[k] = resolved.Link{Between: link.Between, Blocked: link.Blocked}
		if link.Bus != nil {
			ways.Topology.Links[k].Bus = &resolved.Bus{Nodes: link.Bus.Nodes}
		}
	}
	for j := range n.Servers {
		ways.Servers[j].Port = (*resolved.Port)(n.Servers[j].Port)
	}
	for i := range n.Flows {
		flow := &n.Flows[i]
		demands := &routing.Demands{Via: flow.Via, Avoid: flow.Avoid}
		ways.Flows[i] = resolved.Flow{Paths: importPaths(flow.Paths), Demands: demands, Replicated: flow.Replicated}
	}
	return ways
}

// importPaths leaves out the spans.
func importPaths(paths []Path) []resolved.Path {
	imported := make([]resolved.Path, len(paths))
	for k, path := range paths {
		imported[k] = resolved.Path{Servers: path.Servers, Destination: path.Destination, Computed: path.Computed}
	}
	return imported
}
