package schema

import (
	"fmt"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/routing"
	"nclint/schema/internal/units"
)

const (
	portNoun  = "port"
	portArrow = "->"
)

// A topology is how the nodes are joined.
type topology struct {
	graph *routing.Graph
	// ports gives the server from one node to another.
	ports map[[2]int]int
	// frayed holds the nodes at one end of a link whose other end is wrong.
	frayed map[int]bool
	// obscure is set if a mistake hides both ends of some link.
	obscure bool
}

// mayJoin says whether a link with a mistake could be meant to join two nodes.
func (t *topology) mayJoin(a, b int) bool { return t.obscure || t.frayed[a] || t.frayed[b] }

func (t *topology) incomplete() bool { return t.obscure || len(t.frayed) > 0 }

func (b *builder) addTopology(nodes, links *document.Node, fallback Scheduler) {
	b.nodes = b.declare(NodeEntry, nodes)
	b.servers = names{noun: portNoun, index: map[string]int{}}
	b.lastVisit = make([]int, len(b.nodes.list))
	b.topology = &topology{
		graph: routing.NewGraph(len(b.nodes.list)),
		ports: map[[2]int]int{}, frayed: map[int]bool{}, obscure: !links.Valid(),
	}
	b.network.Servers = make([]Server, 0, 2*len(links.ValidItems()))
	senders := make([]sender, len(b.nodes.list))
	for i, field := range nodes.ValidFields() {
		if strings.Contains(field.Key, portArrow) {
			b.report.Add(field.KeySpan, "a node's name cannot contain "+portArrow, "ports are named A->B; rename the node")
		}
		b.network.Nodes = append(b.network.Nodes, Node{Name: field.Key, Span: spanOf(field.KeySpan)})
		senders[i] = sender{
			latency:   quantity(field.Value.Get("latency"), units.Time),
			buffer:    quantity(field.Value.Get("buffer"), units.Size),
			scheduler: scheduler(field.Value, fallback),
		}
	}
	for _, link := range links.ValidItems() {
		if ends, ok := b.linkEnds(link.Get("between")); ok {
			b.addLink(link, ends, senders)
		} else {
			b.entries = append(b.entries, writtenEntry{Entry{LinkEntry, -1}, link.Span, link})
		}
	}
	b.servers.incomplete = b.topology.incomplete()
}

// A sender is what a node gives to its ports.
type sender struct {
	latency, buffer *Quantity
	scheduler       Scheduler
}

func (b *builder) linkEnds(between *document.Node) (ends [2]int, ok bool) {
	var known []int
	for _, name := range between.ValidItems() {
		if node, ok := b.resolve(name, &b.nodes); ok {
			known = append(known, node)
		}
	}
	switch {
	case len(known) == 0:
		b.topology.obscure = true
		return ends, false
	case len(known) == 1:
		b.topology.frayed[known[0]] = true
		return ends, false
	case known[0] == known[1]:
		b.topology.frayed[known[0]] = true
		b.report.Add(between.Span, fmt.Sprintf("this link joins %s to itself", wording.Quote(b.nodes.list[known[0]])),
			"name two different nodes")
		return ends, false
	}
	ends = [2]int(known)
	if earlier, repeated := b.topology.ports[ends]; repeated {
		b.report.Add(between.Span,
			fmt.Sprintf("%s and %s are already linked", wording.Quote(b.nodes.list[ends[0]]), wording.Quote(b.nodes.list[ends[1]])),
			fmt.Sprintf("the link on line %d carries both directions; remove one of the two", b.network.Servers[earlier].Span.Line))
		return ends, false
	}
	return ends, true
}

func (b *builder) addLink(link *document.Node, ends [2]int, senders []sender) {
	index, span := len(b.network.Links), spanOf(link.Span)
	b.network.Links = append(b.network.Links, Link{Between: ends, Span: span})
	b.entries = append(b.entries, writtenEntry{Entry{LinkEntry, index}, link.Span, link})
	b.topology.graph.Join(ends[0], ends[1])

	rate, propagation := quantity(link.Get("rate"), units.Rate), quantity(link.Get("propagation"), units.Time)
	for direction, from := range ends {
		to := ends[1-direction]
		name := b.nodes.list[from] + portArrow + b.nodes.list[to]
		b.topology.ports[[2]int{from, to}] = len(b.network.Servers)
		b.servers.add(name)
		b.network.Servers = append(b.network.Servers, Server{
			Name:        name,
			Span:        span,
			Service:     []RateLatency{{rate, senders[from].latency}},
			Scheduler:   senders[from].scheduler,
			Buffer:      senders[from].buffer,
			LinkRate:    rate,
			Propagation: propagation,
			Port:        &Port{Link: index, From: from, To: to},
		})
	}
}

// dropIdlePorts keeps the ports that carry traffic, and renumbers them.
func (b *builder) dropIdlePorts() {
	network := b.network
	busy := make([]bool, len(network.Servers))
	for server := range network.hops {
		busy[*server] = true
	}
	renumbered := make([]int, len(busy))
	kept := network.Servers[:0]
	for i, server := range network.Servers {
		if busy[i] {
			renumbered[i] = len(kept)
			kept = append(kept, server)
		}
	}
	network.Servers = kept
	for server := range network.hops {
		*server = renumbered[*server]
	}
	for i, group := range network.Groups {
		network.Groups[i].At = renumbered[group.At]
	}
	for i, cut := range network.Cuts {
		network.Cuts[i] = Arc{renumbered[cut.From], renumbered[cut.To]}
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
