package schema

import (
	"fmt"
	"strings"

	"nclint/internal/routing"
	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

const (
	portNoun  = "port"
	portArrow = "->"
)

// A topology is how the nodes are joined.
type topology struct {
	graph *routing.Graph
	// nodes and links are what states the network's Nodes and Links.
	nodes []document.Field
	links []*document.Node
	// stated holds the entries of the field ports.
	stated map[Port]*document.Node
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

func (b *builder) addTopology(nodes, links *document.Node) {
	b.nodes = b.declare(NodeEntry, nodes)
	b.servers = names{noun: portNoun, index: map[string]int{}}
	b.lastVisit = make([]int, len(b.nodes.list))
	b.topology = &topology{
		graph: routing.NewGraph(len(b.nodes.list)), nodes: nodes.ValidFields(),
		ports: map[[2]int]int{}, frayed: map[int]bool{}, obscure: !links.Valid(),
	}
	b.network.Servers = make([]Server, 0, 2*len(links.ValidItems()))
	for i, field := range nodes.ValidFields() {
		if strings.Contains(field.Key, portArrow) {
			b.report.Add(field.KeySpan, "a node's name cannot contain "+portArrow, "ports are named A->B; rename the node")
		}
		node := Node{
			Name: field.Key, Span: spanOf(field.KeySpan),
			ReceiveLatency: quantity(field.Value.Get("receive_latency"), units.Time), Forwards: boolean(field.Value.Get("forwards")),
			Memory: quantity(field.Value.Get("memory"), units.Size),
		}
		if b.network.Nodes = append(b.network.Nodes, node); node.isStation() {
			b.topology.graph.Block(i)
		}
	}
	for _, link := range links.ValidItems() {
		if ends, ok := b.linkEnds(link.Get("between")); ok {
			b.addLink(link, ends)
		} else {
			b.entries = append(b.entries, writtenEntry{Entry{LinkEntry, -1}, link.Span, link})
		}
	}
	b.servers.incomplete = b.topology.incomplete()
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

func (b *builder) addLink(link *document.Node, ends [2]int) {
	index, span := len(b.network.Links), spanOf(link.Span)
	b.network.Links = append(b.network.Links, Link{Between: ends, Span: span})
	b.entries = append(b.entries, writtenEntry{Entry{LinkEntry, index}, link.Span, link})
	b.topology.links = append(b.topology.links, link)
	b.topology.graph.Join(ends[0], ends[1])
	for direction, from := range ends {
		to := ends[1-direction]
		name := b.nodes.list[from] + portArrow + b.nodes.list[to]
		b.topology.ports[[2]int{from, to}] = len(b.network.Servers)
		b.servers.add(name)
		b.network.Servers = append(b.network.Servers, Server{Name: name, Span: span, Port: &Port{Link: index, From: from, To: to}})
	}
}

func (n *Node) isStation() bool { return n.Forwards != nil && !*n.Forwards }
