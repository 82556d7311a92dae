package schema

import (
	"slices"

	"nclint/internal/routing"
)

// maxChoices is the most ways that a Detour lists.
const maxChoices = 16

// An Outage is what the failure of one link does to the routes.
type Outage struct {
	// Link indexes Network.Links.
	Link int
	// Detours are in order of flow. Replicas have one only if no copy is left:
	// their bounds allow for the loss of any.
	Detours []Detour
}

// A Detour is where a flow that crossed a failed link goes instead.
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

// Outages has one for each link that carries traffic, in order. It is empty
// unless some flow has a budget for failures.
func (n *Network) Outages() []Outage {
	if !n.mindsFailures() {
		return nil
	}
	graph := routing.NewGraph(len(n.Nodes))
	for k := range n.Nodes {
		if n.Nodes[k].isStation() {
			graph.Block(k)
		}
	}
	for _, link := range n.Links {
		graph.Join(link.Between[0], link.Between[1])
	}
	var outages []Outage
	for link, flows := range n.flowsByLink() {
		if len(flows) == 0 {
			continue
		}
		outage, rest := Outage{Link: link}, graph.Without(n.Links[link].Between[0], n.Links[link].Between[1])
		for _, i := range flows {
			if flow := &n.Flows[i]; !flow.Replicated {
				outage.Detours = append(outage.Detours, n.detour(i, link, rest))
			} else if !slices.ContainsFunc(flow.Paths, func(path Path) bool { return n.crossing(path, link) < 0 }) {
				outage.Detours = append(outage.Detours, Detour{Flow: i, Lost: true})
			}
		}
		outages = append(outages, outage)
	}
	return outages
}

func (n *Network) mindsFailures() bool {
	return slices.ContainsFunc(n.Flows, func(flow Flow) bool { return flow.Budget.Failures > 0 })
}

func (n *Network) flowsByLink() [][]int {
	flows := make([][]int, len(n.Links))
	for i := range n.Flows {
		for _, path := range n.Flows[i].Paths {
			for _, j := range path.Servers {
				if link := n.Servers[j].Port.Link; len(flows[link]) == 0 || flows[link][len(flows[link])-1] != i {
					flows[link] = append(flows[link], i)
				}
			}
		}
	}
	return flows
}

// crossing is the place on a path at which it crosses a link, or -1.
func (n *Network) crossing(path Path, link int) int {
	return slices.IndexFunc(path.Servers, func(j int) bool { return n.Servers[j].Port.Link == link })
}

func (n *Network) nodesOf(path Path) []int {
	nodes := []int{n.Servers[path.Servers[0]].Port.From}
	for _, j := range path.Servers {
		nodes = append(nodes, n.Servers[j].Port.To)
	}
	return nodes
}

// detour leaves the other paths alone: a shortest route stays so without a link that it does not cross.
func (n *Network) detour(i, link int, rest *routing.Graph) Detour {
	flow, detour := &n.Flows[i], Detour{Flow: i, Choices: [][][]int{nil}}
	for _, path := range flow.Paths {
		nodes := n.nodesOf(path)
		routes := [][]int{nodes}
		if at := n.crossing(path, link); at >= 0 {
			var found [][]int
			complete := true
			if path.Computed {
				found, complete = rest.Routes(nodes[0], nodes[len(nodes)-1], flow.Via, flow.Avoid, maxChoices+1)
			}
			if routes, detour.Unlisted = found, detour.Unlisted || !complete; len(found) == 0 {
				routes, detour.Lost = [][]int{nodes[:at+1]}, detour.Lost || complete
			}
		}
		var choices [][][]int
		for _, choice := range detour.Choices {
			for _, route := range routes {
				choices = append(choices, append(slices.Clip(choice), route))
			}
		}
		detour.Choices, detour.Unlisted = choices[:min(len(choices), maxChoices)], detour.Unlisted || len(choices) > maxChoices
	}
	return detour
}
