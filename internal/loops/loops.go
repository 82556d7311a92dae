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
	onBus := map[attachment]bool{}
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			if !path.Computed {
				continue
			}
			for k, j := range path.Servers {
				l := network.Servers[j].Port.Link
				used[l] = true
				if network.Links[l].Bus != nil {
					nodes := network.NodesOf(path)
					onBus[attachment{l, nodes[k]}] = true
					onBus[attachment{l, nodes[k+1]}] = true
				}
			}
		}
	}
	isStation := func(node int) bool {
		forwards := network.Nodes[node].Forwards
		return forwards != nil && !*forwards
	}
	var bridged []int
	for l, link := range network.Links {
		if used[l] && (link.Bus != nil || !slices.ContainsFunc(link.Between[:], isStation)) {
			bridged = append(bridged, l)
		}
	}
	return among(network, bridged, func(at attachment) bool { return onBus[at] && !isStation(at.node) })
}

// An attachment is where a node meets a bus.
type attachment struct{ link, node int }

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
	return among(network, append(open, blocked...), func(attachment) bool { return true })
}

// among is routing.Loops for some of a network's links. A bus is a star of the attachments that count.
func among(network *schema.Network, links []int, counts func(attachment) bool) [][]int {
	ends := make([][2]int, 0, len(links))
	owners := make([]int, 0, len(links))
	points := len(network.Nodes)
	for _, l := range links {
		link := network.Links[l]
		if link.Bus == nil {
			ends = append(ends, link.Between)
			owners = append(owners, l)
			continue
		}
		for _, node := range link.Bus.Nodes {
			if counts(attachment{l, node}) {
				ends = append(ends, [2]int{points, node})
				owners = append(owners, l)
			}
		}
		points++
	}
	loops := routing.Loops(points, ends)
	for n, loop := range loops {
		for at, k := range loop {
			loop[at] = owners[k]
		}
		// A loop comes onto a bus and leaves it, and may begin in between.
		loop = slices.Compact(loop)
		if last := len(loop) - 1; loop[last] == loop[0] {
			loop = loop[:last]
		}
		loops[n] = loop
	}
	return loops
}
