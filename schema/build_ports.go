package schema

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

// finishPorts keeps the ports that carry traffic, and gives them their settings.
func (b *builder) finishPorts(stated *document.Node) {
	network := b.network
	b.topology.stated = map[Port]*document.Node{}
	for _, field := range stated.ValidFields() {
		if j, known := b.resolve(keyOf(field), &b.servers); known {
			b.topology.stated[*network.Servers[j].Port] = field.Value
		}
	}
	busy := make([]bool, len(network.Servers))
	for server := range network.hops {
		busy[*server] = true
	}
	for j := range network.Servers {
		if busy[j] {
			b.setPort(&network.Servers[j], b.levelsOf(j))
		}
	}
	// After a mistake, something may refer to a port that is idle.
	if !b.report.Failed() {
		network.keepServers(busy)
	}
	if stated == nil {
		return
	}
	kept := map[string]int{}
	for j := range network.Servers {
		kept[network.Servers[j].Name] = j
	}
	for _, field := range stated.ValidFields() {
		if j, ok := kept[field.Key]; ok {
			b.entries = append(b.entries, writtenEntry{Entry{ServerEntry, j}, field.KeySpan, field.Value})
		}
	}
}

func (b *builder) setPort(server *Server, from levels) {
	server.LinkRate = quantity(b.nearest(from, "rate"), units.Rate)
	server.Service = []RateLatency{{server.LinkRate, quantity(b.nearest(from, "latency"), units.Time)}}
	server.Propagation = quantity(b.nearest(from, "propagation"), units.Time)
	b.inherit(server, from)
}

// keepServers drops the other servers, and renumbers what refers to these.
func (n *Network) keepServers(keep []bool) {
	renumbered := make([]int, len(keep))
	kept := n.Servers[:0]
	for j := range n.Servers {
		if keep[j] {
			renumbered[j] = len(kept)
			kept = append(kept, n.Servers[j])
		}
	}
	n.Servers = kept
	for server := range n.hops {
		*server = renumbered[*server]
	}
	for i := range n.Flows {
		if old := n.Flows[i].PriorityAt; old != nil {
			n.Flows[i].PriorityAt = make(map[int]int, len(old))
			for j, priority := range old {
				n.Flows[i].PriorityAt[renumbered[j]] = priority
			}
		}
	}
	for g, group := range n.Groups {
		n.Groups[g].At = renumbered[group.At]
	}
	for k, cut := range n.Cuts {
		n.Cuts[k] = Arc{renumbered[cut.From], renumbered[cut.To]}
	}
}

// hops yields each server of each path.
func (n *Network) hops(yield func(server *int) bool) {
	for i := range n.Flows {
		for _, path := range n.Flows[i].Paths {
			for hop := range path.Servers {
				if !yield(&path.Servers[hop]) {
					return
				}
			}
		}
	}
}
