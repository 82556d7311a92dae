// Package dtu imports the test cases of the Technical University of Denmark,
// which are sets of CSV files or of JSON files.
package dtu

import (
	"fmt"
	"strings"

	"nclint/internal/routing"
	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/source"
)

// The parts of the sets.
const (
	topologyPart = "topology"
	streamsPart  = "streams"
	routesPart   = "routes"
	configPart   = "config"
)

// A network is what both sets state.
type network struct {
	*foreign.Importer
	// start is where the topology starts.
	start   source.Span
	nodes   []node
	names   []string
	index   map[string]int
	seen    foreign.Seen
	links   foreign.Links
	joined  [][2]int
	sockets map[socket]string
	graph   *routing.Graph
	streams []*stream
	// tied are the names of the streams that have several shortest routes.
	tied []*document.Node
}

type node struct {
	name *document.Node
	// station is set for an end system that no stated route crosses.
	station bool
}

// A socket is a numbered port of a node.
type socket struct{ node, port string }

func newNetwork(m *foreign.Importer, topology *source.File) *network {
	return &network{Importer: m, start: topology.Character(0), index: map[string]int{}, seen: foreign.Seen{}, sockets: map[socket]string{}}
}

func (n *network) addNode(name *document.Node, station bool) {
	if n.First(n.seen, "device", name) {
		n.index[name.Text] = len(n.nodes)
		n.nodes, n.names = append(n.nodes, node{name, station}), append(n.names, name.Text)
	}
}

// known reports a name that is no device.
func (n *network) known(name *document.Node) bool {
	if !name.Valid() {
		return false
	}
	_, known := n.index[name.Text]
	if !known {
		help := "add it to " + n.start.File.Name + ", or give the files of one test case"
		if guess, ok := n.Report.Closest(name.Text, n.names); ok {
			help = wording.DidYouMean(guess)
		}
		n.Report.Add(name.Span, "unknown device "+wording.Quote(name.Text), help)
	}
	return known
}

// addDirection takes one direction of a link. The port that it leaves by may be nil.
func (n *network) addDirection(from, to, port *document.Node, direction foreign.Direction) {
	if fromKnown, toKnown := n.known(from), n.known(to); !fromKnown || !toKnown {
		return
	}
	direction.Hop = foreign.Hop{From: from.Text, To: to.Text}
	at := socket{node: from.Text}
	if port.Valid() {
		at.port = port.Text
	}
	other, taken := n.sockets[at]
	if earlier := n.links.Find(direction.Hop); earlier != nil {
		same := foreign.Value(earlier.Rate) == foreign.Value(direction.Rate) && foreign.Value(earlier.Propagation) == foreign.Value(direction.Propagation)
		if !same || other != to.Text {
			ends := []string{wording.Quote(min(from.Text, to.Text)), wording.Quote(max(from.Text, to.Text))}
			n.LeaveOut(direction.Span, "a second link between "+wording.Join(ends, "and")+" is not modelled", "all traffic is taken to use the first")
		}
		return
	}
	if taken && at.port != "" {
		n.LeaveOut(direction.Span, fmt.Sprintf("port %s of %s also leads to %s, and links that share a port are not modelled", wording.Quote(at.port), wording.Quote(from.Text), wording.Quote(other)),
			"each link is taken to have a port of its own")
	}
	n.sockets[at] = to.Text
	if n.links.Find(direction.Back()) == nil {
		n.joined = append(n.joined, [2]int{n.index[from.Text], n.index[to.Text]})
	}
	n.links.Add(direction)
}

// route gives a stream without paths the shortest ones, and says whether no others are as short.
func (n *network) route(s *stream) (unique bool) {
	if n.graph == nil {
		n.graph = routing.NewGraph(len(n.nodes))
		for _, ends := range n.joined {
			n.graph.Join(ends[0], ends[1])
		}
		for i, node := range n.nodes {
			if node.station {
				n.graph.Block(i)
			}
		}
	}
	unique = true
	for _, target := range s.targets {
		routes := n.graph.Shortest(n.index[s.source.Text], n.index[target.name.Text], 2)
		if len(routes) == 0 {
			n.Report.Add(target.name.Span, fmt.Sprintf("there is no route from %s to %s", wording.Quote(s.source.Text), wording.Quote(target.name.Text)),
				"add the links that join them; no route passes through an end system")
			continue
		}
		path := foreign.List(target.name.Span)
		for _, stop := range routes[0] {
			path.Items = append(path.Items, foreign.Word(target.name.Span, n.names[stop]))
		}
		target.paths, unique = []*document.Node{path}, unique && len(routes) == 1
	}
	if !unique {
		n.tied = append(n.tied, s.name)
	}
	return unique
}

// checkDirections names each direction that a path takes and the topology lacks.
func (n *network) checkDirections(path *document.Node) {
	for i, hop := range foreign.HopsOf(path) {
		switch back := n.links.Find(hop.Back()); {
		case n.links.Find(hop) != nil:
		case back == nil:
			n.Report.Add(path.Items[i+1].Span, fmt.Sprintf("no link joins %s and %s", wording.Quote(hop.From), wording.Quote(hop.To)),
				"correct the path, or give the files of one test case")
		default:
			n.Assume(back.Span, fmt.Sprintf("%s, which the topology lacks, is like %s", hop, back.Hop))
			forth := *back
			forth.Hop = hop
			n.links.Add(forth)
		}
	}
}

// spec gives nil if there has been a mistake.
func (n *network) spec(queues *document.Node) *document.Node {
	if n.Report.Failed() {
		return nil
	}
	n.Assume(n.start, "ports are strict priority, switches add no latency, and sizes include all overhead")
	flows := n.flows()
	if len(n.tied) > 0 {
		var names []string
		for _, name := range n.tied {
			names = append(names, name.Text)
		}
		const mostNamed = 3
		n.Assume(n.tied[0].Span, "the route of "+wording.List(names, mostNamed)+" is the one chosen here, of several that are as short")
	}
	nodes := foreign.NewMapping(n.start)
	for _, node := range n.nodes {
		entry := foreign.NewMapping(node.name.Span)
		if node.station {
			entry.Set("forwards", foreign.Bool(node.name.Span, false))
		}
		nodes.Declare(node.name, entry)
	}
	spec := foreign.PrioritySpec(n.start, "0").Set("queues", queues).Set("nodes", nodes.Node)
	n.links.AddTo(spec)
	return spec.Set("flows", flows.Node).Node
}

// timeUnit reads a name such as MICRO_SECOND, and reports any other.
func (n *network) timeUnit(name *document.Node) string {
	word := strings.NewReplacer("_", "", " ", "", "-", "").Replace(strings.ToLower(name.Text))
	switch word {
	case "s", "ms", "us", "µs", "ns":
		return word
	}
	unit, known := map[string]string{"second": "s", "millisecond": "ms", "microsecond": "us", "nanosecond": "ns"}[strings.TrimSuffix(word, "s")]
	if !known {
		n.Report.Add(name.Span, "unknown unit of time "+wording.Quote(name.Text), "use SECOND, MILLI_SECOND, MICRO_SECOND or NANO_SECOND")
		return "s"
	}
	return unit
}
