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

// All has an Outage for each link that carries traffic, in order. It reads only
// the topology, the servers' ports and the flows' ways, and nothing of the tree.
func All(network *resolved.Network) []Outage {
	graph := network.Topology.NewGraph()
	var outages []Outage
	for link, flows := range flowsByLink(network) {
		if len(flows) == 0 {
			continue
		}
		ends := network.Topology.Links[link].Between
		failed := failure{network: network, link: link, rest: graph.Without(ends[0], ends[1])}
		outages = append(outages, Outage{Link: link, Detours: failed.detours(flows)})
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
}

func (f failure) detours(flows []int) []Detour {
	survives := func(path resolved.Path) bool { return f.crossing(path) < 0 }
	var detours []Detour
	for _, i := range flows {
		flow := &f.network.Flows[i]
		switch {
		case !flow.Replicated:
			detours = append(detours, f.detour(i))
		case !slices.ContainsFunc(flow.Paths, survives):
			detours = append(detours, Detour{Flow: i, Lost: true})
		}
	}
	return detours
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
		// A shortest route stays so without a link that it does not cross.
		return [][]int{nodes}, false, true
	}
	complete = true
	if path.Computed {
		routes, complete = f.rest.Routes(nodes[0], nodes[len(nodes)-1], flow.Via(), flow.Avoid(), maxChoices+1)
	}
	if len(routes) == 0 {
		return [][]int{nodes[:at+1]}, complete, complete
	}
	return routes, false, complete
}
