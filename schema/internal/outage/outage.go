// Package outage finds where flows go once a link has failed.
package outage

import (
	"slices"

	"nclint/internal/routing"
	"nclint/schema/internal/resolved"
)

// maxChoices is the most ways that a Detour lists.
const maxChoices = 16

// An Outage is what the failure of one link does to the routes.
type Outage struct {
	Link    int
	Detours []Detour
}

// A Detour converts to a schema.Detour, which describes its fields.
type Detour struct {
	Flow     int
	Lost     bool
	Choices  [][][]int
	Unlisted bool
}

// All has an Outage for each link that carries traffic, in order, and one for each
// blocked link that could take its place. It reads only the topology, the servers'
// ports and the flows' ways, and nothing of the tree.
func All(network *resolved.Network) []Outage {
	graph := network.Topology.NewGraph()
	blocked := blockedLinks(network.Topology)
	var outages []Outage
	for l, flows := range flowsByLink(network) {
		link := network.Topology.Links[l]
		if link.Blocked || len(flows)+len(blocked) == 0 {
			continue
		}
		rest := graph.Without(link.Nodes()...)
		graphs := healed(graph, rest, link, blocked)
		if len(graphs) == 0 && len(flows) > 0 {
			failed := failure{network: network, link: l, rest: rest}
			outages = append(outages, Outage{Link: l, Detours: failed.detours(flows)})
		}
		for _, opened := range graphs {
			failed := failure{network: network, link: l, rest: opened, hasOpened: true}
			if moved := failed.withShortCuts(flows); len(moved) > 0 {
				outages = append(outages, Outage{Link: l, Detours: failed.detours(moved)})
			}
		}
	}
	return outages
}

func flowsByLink(network *resolved.Network) [][]int {
	flows := make([][]int, len(network.Topology.Links))
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			for _, j := range path.Servers {
				link := network.Servers[j].Port.Link
				if len(flows[link]) == 0 || flows[link][len(flows[link])-1] != i {
					flows[link] = append(flows[link], i)
				}
			}
		}
	}
	return flows
}

// A failure is a network that has lost one link.
type failure struct {
	network *resolved.Network
	link    int
	rest    *routing.Graph
	// hasOpened says that a blocked link is among the rest.
	hasOpened bool
}

// withShortCuts adds to some flows those that the opened link may give a shorter route.
func (f failure) withShortCuts(flows []int) []int {
	all := slices.Clone(flows)
	for i := range f.network.Flows {
		flow := &f.network.Flows[i]
		mayMove := func(path resolved.Path) bool {
			routes, complete := f.shortCuts(flow, path)
			return len(routes) > 0 || !complete
		}
		if slices.ContainsFunc(flow.Paths, mayMove) {
			all = append(all, i)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// shortCuts gives the routes that are shorter than a path, now that a link has opened.
func (f failure) shortCuts(flow *resolved.Flow, path resolved.Path) (routes [][]int, complete bool) {
	if !f.hasOpened || !path.Computed {
		return nil, true
	}
	nodes := f.network.NodesOf(path)
	routes, complete = f.shortest(flow, nodes)
	return slices.DeleteFunc(routes, func(route []int) bool { return len(route) >= len(nodes) }), complete
}

// shortest gives the routes that are left between the ends of one. What a flow prefers does not bind now.
func (f failure) shortest(flow *resolved.Flow, old []int) (routes [][]int, complete bool) {
	demands := flow.RouteDemands()
	demands.Prefer = nil
	return f.rest.Routes(old[0], old[len(old)-1], demands, maxChoices+1)
}

func (f failure) detours(flows []int) []Detour {
	var detours []Detour
	for _, i := range flows {
		flow := &f.network.Flows[i]
		switch {
		case !flow.Replicated:
			detours = append(detours, f.detour(i))
		case !f.leavesCopies(flow):
			detours = append(detours, Detour{Flow: i, Lost: true})
		}
	}
	return detours
}

// leavesCopies says that a replica still gets to each destination, if only by parts of several paths.
func (f failure) leavesCopies(flow *resolved.Flow) bool {
	before := resolved.Predecessors(flow.Paths, func(j int) *resolved.Port { return f.network.Servers[j].Port })
	works := func(j int) bool { return f.network.Servers[j].Port.Link != f.link }
	ends := map[string][]int{}
	for _, path := range flow.Paths {
		ends[path.Destination] = append(ends[path.Destination], path.Servers[len(path.Servers)-1])
	}
	for _, last := range ends {
		if !routing.Upstream(before, last, works)[routing.Source] {
			return false
		}
	}
	return true
}

// crossing is the place on a path at which it crosses the failed link, or -1.
func (f failure) crossing(path resolved.Path) int {
	return slices.IndexFunc(path.Servers, func(j int) bool { return f.network.Servers[j].Port.Link == f.link })
}

func (f failure) detour(i int) Detour {
	flow := &f.network.Flows[i]
	detour := Detour{Flow: i, Choices: [][][]int{nil}}
	for _, path := range flow.Paths {
		routes, lost, complete := f.routesFor(flow, path)
		var choices [][][]int
		for _, choice := range detour.Choices {
			for _, route := range routes {
				choices = append(choices, append(slices.Clip(choice), route))
			}
		}
		detour.Choices = choices[:min(len(choices), maxChoices)]
		detour.Lost = detour.Lost || lost
		detour.Unlisted = detour.Unlisted || !complete || len(choices) > maxChoices
	}
	return detour
}

// routesFor gives what may take the place of a path. Without any way round, that
// is its part before the failed link; it counts as lost if the search was complete.
func (f failure) routesFor(flow *resolved.Flow, path resolved.Path) (routes [][]int, lost, complete bool) {
	nodes := f.network.NodesOf(path)
	at := f.crossing(path)
	if at < 0 {
		// A route that still works may be kept, even if there is a shorter one now.
		routes, complete = f.shortCuts(flow, path)
		return append(routes, nodes), false, complete
	}
	complete = true
	if path.Computed {
		routes, complete = f.shortest(flow, nodes)
	}
	if len(routes) == 0 {
		return [][]int{nodes[:at+1]}, complete, complete
	}
	return routes, false, complete
}
