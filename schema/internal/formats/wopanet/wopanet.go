// Package wopanet imports WOPANet XML, in the dialect of AFDX networks and in
// that of Saihu and xTFA. Attributes of the two may be mixed.
package wopanet

import (
	"fmt"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/source"
	"nclint/schema/internal/xmldoc"
)

type element = xmldoc.Element

type importer struct {
	foreign.Importer
	root, network *element

	nodes     []*element
	nodeNames []string
	nodeNamed map[string]*element
	links     []*link
	// directions holds the way from one node to the next.
	directions map[[2]*element]*direction
	// frayed is set if a mistake hides an end of some link.
	frayed bool
	flows  []*flow
	// forwarders are the nodes in the middle of some path.
	forwarders map[*element]bool
	// router is nil until a target needs it.
	router *router

	// schedulers holds what each element says of the order of sending.
	schedulers map[*element]string
	// saihu is set in a file that states service rates.
	saihu bool
	// overheadShared is set if the spec states the overhead once for all flows.
	overheadShared bool
}

// Format is WOPANet XML.
var Format = document.Format{Extensions: []string{".xml"}, Resembles: resembles, Read: read, Foreign: true}

// resembles leaves YAML's merge key alone.
func resembles(text string) bool {
	return strings.HasPrefix(text, "<") && !strings.HasPrefix(text, "<<")
}

func read(file *source.File, report *source.Report) *document.Document {
	tree := xmldoc.Read(file, report)
	if tree == nil {
		return nil
	}
	if tree.Root.Name != "elements" {
		report.Add(tree.Root.Tag, fmt.Sprintf("this is no WOPANet network: its root is <%s>, not <elements>", tree.Root.Name),
			"the only XML that nclint reads is WOPANet's")
		return nil
	}
	m := importer{
		Importer: foreign.Importer{Report: report}, root: tree.Root,
		nodeNamed: map[string]*element{}, directions: map[[2]*element]*direction{},
		forwarders: map[*element]bool{}, schedulers: map[*element]string{},
	}
	m.audit(m.root)
	m.findNetwork()
	m.readNodes()
	m.readLinks()
	m.readFlows()
	m.overheadShared = m.sharesOverhead()
	spec := m.spec()
	if report.Failed() {
		return nil
	}
	doc := m.Document(spec.Node)
	doc.Directives = tree.Directives
	return doc
}

func (m *importer) findNetwork() {
	m.network = &element{Tag: m.root.Tag}
	for i, network := range childrenOf(m.root, "network") {
		if i == 0 {
			m.network = network
		} else {
			m.Reject(network.Tag, "there is a second <network>", fmt.Sprintf("merge it with the one on line %d", m.network.Tag.Line()))
		}
	}
}

// spec states the network as nodes and links if they can say all of it, and
// port by port otherwise.
func (m *importer) spec() foreign.Mapping {
	spec := foreign.NewMapping(m.root.Span).
		Set("version", &document.Node{Kind: document.Integer, Span: m.network.Tag, Text: "1"}).
		Set("name", m.network.Get("name")).
		Set("overhead", m.specOverhead())
	pathOf := nodePath
	if ports := m.ports(); m.fitsLinks(ports) {
		spec.Set("nodes", m.specNodes()).Set("links", m.specLinks())
	} else {
		spec.Set("servers", m.specServers(ports))
		pathOf = m.portPath
	}
	flows := foreign.NewMapping(m.root.Span)
	for _, flow := range m.flows {
		var paths []*document.Node
		for _, target := range flow.targets {
			paths = append(paths, pathOf(target))
		}
		entry := foreign.NewMapping(flow.Span).SetPaths(paths)
		m.setTraffic(entry, flow.element)
		flows.Declare(flow.name, entry)
	}
	return spec.Set("flows", flows.Node)
}

func childrenOf(parent *element, name string) []*element {
	var children []*element
	for _, child := range parent.Children {
		if child.Name == name {
			children = append(children, child)
		}
	}
	return children
}

// inherited is an attribute of the first element that has it.
func inherited(name string, nearestFirst ...*element) *document.Node {
	for _, e := range nearestFirst {
		if value := e.Get(name); value != nil {
			return value
		}
	}
	return nil
}

// require gives an attribute of an element, or of one that it inherits from.
func (m *importer) require(name, example string, owner *element, fallbacks ...*element) *document.Node {
	if value := owner.Get(name); value != nil {
		return value
	}
	if value := inherited(name, fallbacks...); value != nil {
		return value
	}
	help := fmt.Sprintf("add it, as in %s=%q", name, example)
	if slip, ok := m.Report.Closest(name, unknownAttributes(owner)); ok {
		help = fmt.Sprintf("is %s a slip for it?", wording.Quote(slip))
	}
	return m.Reject(owner.Tag, fmt.Sprintf("%s has no %s", describe(owner), name), help)
}

// describe names an element, as in `switch "S1"`.
func describe(e *element) string {
	if name := e.Get("name"); name != nil && name.Text != "" {
		return e.Name + " " + wording.Quote(name.Text)
	}
	return "this <" + e.Name + ">"
}

// declare checks the name of a node or a flow, and adds it to the others.
func (m *importer) declare(name *document.Node, e *element, others map[string]*element) bool {
	switch earlier := others[name.Text]; {
	case name.Invalid:
	case name.Text == "":
		m.Reject(e.Tag, describe(e)+" has an empty name", "give it a name")
	case earlier != nil:
		m.Reject(name.Span, "duplicate name "+wording.Quote(name.Text),
			fmt.Sprintf("the %s on line %d has it too; rename or remove one of them", earlier.Name, earlier.Tag.Line()))
	default:
		others[name.Text] = e
		return true
	}
	return false
}
