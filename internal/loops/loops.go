// Package loops finds the loops among a network's links, which a bridged network must break.
package loops

import (
	"slices"

	"nclint/internal/routing"
	"nclint/schema"
)

// Active lists the loops whose every link some computed route uses, each by its
// links. With static routing there are none. An end station closes no loop.
func Active(network *schema.Network) [][]int {
	if network.StaticRouting || len(network.Links) == 0 {
		return nil
	}
	used := make([]bool, len(network.Links))
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			if !path.Computed {
				continue
			}
			for _, j := range path.Servers {
				used[network.Servers[j].Port.Link] = true
			}
		}
	}
	isStation := func(node int) bool {
		forwards := network.Nodes[node].Forwards
		return forwards != nil && !*forwards
	}
	var bridged []int
	for l, link := range network.Links {
		if used[l] && !slices.ContainsFunc(link.Between[:], isStation) {
			bridged = append(bridged, l)
		}
	}
	return among(network, bridged)
}

// Closes says that a change of routes has brought on an Active loop.
func Closes(before, after *schema.Network) bool {
	now := Active(after)
	if len(now) == 0 {
		return false
	}
	looped := make([]bool, len(after.Links))
	for _, l := range slices.Concat(Active(before)...) {
		looped[l] = true
	}
	return slices.ContainsFunc(slices.Concat(now...), func(l int) bool { return !looped[l] })
}

// All lists loops that together hold every link which lies on any. One that
// has a blocked link starts with such a link.
func All(network *schema.Network) [][]int {
	var open, blocked []int
	for l, link := range network.Links {
		if link.Blocked {
			blocked = append(blocked, l)
		} else {
			open = append(open, l)
		}
	}
	return among(network, append(open, blocked...))
}

// among is routing.Loops for some of a network's links.
func among(network *schema.Network, links []int) [][]int {
	ends := make([][2]int, len(links))
	for k, l := range links {
		ends[k] = network.Links[l].Between
	}
	loops := routing.Loops(len(network.Nodes), ends)
	for _, loop := range loops {
		for at, k := range loop {
			loop[at] = links[k]
		}
	}
	return loops
}
