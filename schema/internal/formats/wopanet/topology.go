package wopanet

import (
	"fmt"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

const arrow = "->"

// A link has the direction that it is written in, and then the reverse.
type link struct {
	*element
	ways [2]*direction
}

// A direction is one way along a link.
type direction struct {
	link     *link
	from, to *element
	// socket is the attribute that names the sender's port, or nil.
	socket   *document.Node
	reversed bool
	used     bool
	// port is set, if the direction is used, once all flows are read.
	port *port
}

func nameOf(node *element) string { return node.Get("name").Text }

func (m *importer) readNodes() {
	for _, e := range m.root.Children {
		if e.Name != "station" && e.Name != "switch" {
			continue
		}
		name := m.require("name", "S1", e)
		if !m.declare(name, e, m.nodeNamed) {
			continue
		}
		if strings.Contains(name.Text, arrow) {
			m.Reject(name.Span, fmt.Sprintf("the name of a %s cannot contain %s", e.Name, arrow), "ports are named A->B; rename it")
		}
		m.nodes, m.nodeNames = append(m.nodes, e), append(m.nodeNames, name.Text)
	}
}

// node finds the station or switch that an attribute names, or gives nil.
func (m *importer) node(name *document.Node) *element {
	if name.Invalid {
		return nil
	}
	node := m.nodeNamed[name.Text]
	if node == nil {
		help := "add a <station> or a <switch> of that name"
		if guess, ok := m.Report.Closest(name.Text, m.nodeNames); ok {
			help = wording.DidYouMean(guess)
		}
		m.Reject(name.Span, "unknown station or switch "+wording.Quote(name.Text), help)
	}
	return node
}

func (m *importer) readLinks() {
	for _, e := range childrenOf(m.root, "link") {
		switch from, to := m.node(m.require("from", "A", e)), m.node(m.require("to", "B", e)); {
		case from == nil || to == nil:
			m.frayed = true
		case from == to:
			m.frayed = true
			m.Reject(e.Get("to").Span, fmt.Sprintf("%s joins %s to itself", describe(e), describe(to)), "name two different nodes")
		default:
			m.addLink(e, from, to)
		}
	}
}

func (m *importer) addLink(e, from, to *element) {
	// Saihu's links run one way, so its files give a cable as two.
	earlier := m.directions[[2]*element{from, to}]
	if earlier != nil && repeats(e, earlier.link.element) {
		return
	}
	if earlier != nil && (!m.saihu || !earlier.reversed) {
		m.LeaveOut(e.Span, fmt.Sprintf("a second link between %s and %s is not modelled", wording.Quote(nameOf(from)), wording.Quote(nameOf(to))),
			fmt.Sprintf("a path does not say which one it takes; the bounds put all traffic on the link on line %d", earlier.link.Tag.Line()))
		return
	}
	l := &link{element: e}
	l.ways = [2]*direction{
		{link: l, from: from, to: to, socket: e.Get("fromPort")},
		{link: l, from: to, to: from, socket: e.Get("toPort"), reversed: true},
	}
	m.links = append(m.links, l)
	m.directions[[2]*element{from, to}] = l.ways[0]
	if earlier == nil {
		m.directions[[2]*element{to, from}] = l.ways[1]
	}
}

// fitsLinks says whether a spec's nodes and links can state the network: each
// link has one rate and a port at either end, and the rest is set by nodes.
func (m *importer) fitsLinks(ports []*port) bool {
	if m.saihu {
		return false
	}
	for _, p := range ports {
		if len(p.ways) > 1 {
			return false
		}
	}
	for _, l := range m.links {
		if m.capacity(l.ways[0]) == nil || m.capacity(l.ways[0]) != m.capacity(l.ways[1]) {
			return false
		}
		if m.propagation(l.ways[0]) != m.propagation(l.ways[1]) || m.latency(l.element) != nil || m.schedulers[l.element] != "" {
			return false
		}
		if l.Get("switching-technique") != nil {
			return false
		}
	}
	return true
}

func (m *importer) specNodes() *document.Node {
	nodes := foreign.NewMapping(m.root.Span)
	for _, node := range m.nodes {
		entry := foreign.NewMapping(node.Span).
			Set("latency", m.latency(node, m.network)).
			Set("scheduler", foreign.Word(node.Tag, m.scheduler(node, m.network)))
		if node.Name == "switch" || m.forwarders[node] {
			entry.Set("cut_through", cutThrough(node, m.network))
		}
		// This keeps routes that are added to a conversion out of stations.
		if node.Name == "station" && !m.forwarders[node] {
			entry.Set("forwards", &document.Node{Kind: document.Bool, Span: node.Tag, Text: "false"})
		}
		nodes.Declare(node.Get("name"), entry)
	}
	return nodes.Node
}

func (m *importer) specLinks() *document.Node {
	links := foreign.List(m.root.Span)
	for _, l := range m.links {
		links.Items = append(links.Items, foreign.NewMapping(l.Span).
			Set("between", foreign.List(l.Tag, l.Get("from"), l.Get("to"))).
			Set("rate", m.capacity(l.ways[0])).Set("propagation", m.propagation(l.ways[0])).Node)
	}
	return links
}
