package dtu

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/formats/jsondoc"
	"nclint/schema/internal/source"
)

// JSON is the set that the generator of test cases writes.
var JSON = foreign.Set{
	Name: "DTU JSON",
	Parts: []foreign.Part{
		{Name: topologyPart, Example: "topology.json"},
		{Name: streamsPart, Example: "streams.json"},
		{Name: routesPart, Example: "routes.json", Optional: true},
	},
	PartOf: func(file *source.File) string { return PartOfTree(treeOf(file, new(source.Report))) },
	Join:   joinTrees,
}

const unitKey = "delay_units"

func treeOf(file *source.File, report *source.Report) *document.Node {
	if !strings.HasPrefix(strings.TrimSpace(file.Text), "{") {
		return nil
	}
	if doc := jsondoc.Format.Read(file, report); doc != nil {
		return doc.Root
	}
	return nil
}

// ReportBrokenJSON reports a file that is named or starts as JSON and is none, and says whether it did.
func ReportBrokenJSON(file *source.File, report *source.Report) bool {
	meant := strings.HasSuffix(strings.ToLower(file.Name), ".json") || strings.HasPrefix(strings.TrimSpace(file.Text), "{")
	return meant && jsondoc.Format.Read(file, report) == nil
}

// PartOfTree names the part of the JSON set that a tree is, or gives "". A tree
// with a key of a spec is taken for a spec with a mistake.
func PartOfTree(root *document.Node) string {
	switch {
	case root.Get("flows") != nil || root.Get("nodes") != nil || root.Get("servers") != nil:
		return ""
	case root.Get(topologyPart) != nil || root.Get("end_systems") != nil:
		return topologyPart
	case root.Get(streamsPart) != nil:
		return streamsPart
	case root.Get(routesPart) != nil:
		return routesPart
	}
	return ""
}

func joinTrees(m *foreign.Importer, files map[string]*source.File) *document.Node {
	n := newNetwork(m, files[topologyPart])
	n.readTopology(treeOf(files[topologyPart], m.Report))
	byID := n.readStreams(treeOf(files[streamsPart], m.Report))
	if routes := files[routesPart]; routes != nil && !m.Report.Failed() {
		n.readRoutes(treeOf(routes, m.Report), byID)
	}
	return n.spec(nil)
}

// unitOf is the unit of an object's times, or of those of the file around it.
func (n *network) unitOf(objects ...object) string {
	for _, o := range objects {
		if name := o.optional(unitKey); name.Valid() {
			return n.timeUnit(name)
		}
	}
	n.Assume(objects[0].head(), fmt.Sprintf("the times of the %s are in milliseconds, as it has no %s", objects[0].noun, unitKey))
	return "ms"
}

func (n *network) readTopology(root *document.Node) {
	file := object{network: n, noun: "topology file"}
	if root.Get(topologyPart) != nil {
		file = n.object("topology file", root, topologyPart, unitKey)
		root = root.Get(topologyPart)
	}
	topology := n.object(topologyPart, root, unitKey, "default_bandwidth_mbps", "switches", "end_systems", "links")
	unit := n.unitOf(topology, file)
	for _, item := range topology.optionalList("switches") {
		n.addNode(n.object("switch", item, "id", "ports", "domain").name("id"), false)
	}
	for _, item := range topology.list("end_systems") {
		n.addNode(n.object("end system", item, "id", "ports", "domain").name("id"), true)
	}
	usual := n.Positive("default_bandwidth_mbps", topology.optional("default_bandwidth_mbps"), "Mbps")
	for _, item := range topology.list("links") {
		link := n.object("link", item, "id", "source", "destination", "sourcePort", "destinationPort", "domain", "bandwidth_mbps", "delay")
		rate := cmp.Or(n.Positive("bandwidth_mbps", link.optional("bandwidth_mbps"), "Mbps"), usual)
		if rate == nil {
			usual = foreign.Amount(link.head(), "1", "Gbps")
			rate = usual
			n.Assume(link.head(), "links that state no bandwidth are 1Gbps")
		}
		n.addDirection(link.name("source"), link.name("destination"), link.optional("sourcePort"),
			foreign.Direction{Span: item.Span, Rate: rate, Propagation: n.Optional("delay", link.optional("delay"), unit)})
	}
}

// readStreams gives the streams by their ids.
func (n *network) readStreams(root *document.Node) map[string]*stream {
	const mostCopies = 1000
	file := n.object("streams file", root, streamsPart, unitKey)
	unit := n.unitOf(file)
	byID, ids, names := map[string]*stream{}, foreign.Seen{}, foreign.Seen{}
	for _, item := range file.list(streamsPart) {
		o := n.object("stream", item, "id", "source", "destinations", "type", "PCP", "size", "period", "redundancy")
		s := &stream{
			source: o.name("source"), priority: int(n.Whole("PCP", o.scalar("PCP"), foreign.HighestPCP)),
			size: n.Positive("size", o.scalar("size"), "B"),
		}
		// Only a stated null means that there is no period; a missing key may be a slip.
		if period := o.Get("period"); period == nil || period.Kind != document.Null {
			s.period = n.Positive("period", o.scalar("period"), unit)
		}
		id := o.optional("id")
		if n.First(ids, "id", id) {
			byID[id.Text] = s
		}
		if o.optional("name") == nil && id.Valid() {
			s.name = foreign.Word(id.Span, "Stream"+id.Text)
		} else {
			s.name = o.name("name")
		}
		if stated := o.optional("redundancy"); stated != nil {
			s.redundancy = foreign.Integer(stated.Span, int(n.Whole("redundancy", stated, mostCopies)))
		}
		for _, item := range o.list("destinations") {
			end := n.object("destination", item, "id", "deadline")
			s.targets = append(s.targets, &target{name: end.name("id"), deadline: n.Optional("deadline", end.optional("deadline"), unit)})
		}
		n.addStream(s, names)
	}
	return byID
}

func (n *network) readRoutes(root *document.Node, byID map[string]*stream) {
	routed := foreign.Seen{}
	for _, item := range n.object("routes file", root, routesPart, unitKey).optionalList(routesPart) {
		route := n.object("route", item, "flow_id", "paths", "min_e2e_delay")
		id := route.name("flow_id")
		if !n.First(routed, "flow_id", id) {
			continue
		}
		s := byID[id.Text]
		if s == nil {
			n.Report.Add(id.Span, "no stream has the id "+wording.Quote(id.Text), "remove the route, or give the files of one test case")
			continue
		}
		whole := true
		for _, path := range route.list("paths") {
			whole = n.addPath(s, path) && whole
		}
		for _, target := range s.targets {
			if whole && target.paths == nil {
				n.Report.Add(id.Span, fmt.Sprintf("no path of stream %s ends at its destination %s", wording.Quote(s.name.Text), wording.Quote(target.name.Text)), "add the path")
			}
		}
	}
	for _, s := range n.streams {
		if s.paths() == nil {
			n.Assume(s.name.Span, fmt.Sprintf("stream %s, which has no route, takes the shortest", s.name.Text))
		}
	}
}

// addPath gives a path to the target at which it ends, and says whether there is one.
func (n *network) addPath(s *stream, stated *document.Node) bool {
	if len(stated.Items) < 2 {
		n.Report.Add(stated.Span, "a path must be a list of two nodes or more", `write it as [{"node": "ES0"}, {"node": "SW0"}, {"node": "ES1"}]`)
		return false
	}
	path, known := foreign.List(stated.Span), true
	for _, item := range stated.Items {
		stop := n.object("hop", item, "node", "port").name("node")
		path.Items, known = append(path.Items, stop), n.known(stop) && known
	}
	first, last := path.Items[0], path.Items[len(path.Items)-1]
	at := slices.IndexFunc(s.targets, func(t *target) bool { return t.name.Text == last.Text })
	const help = "correct the path, or give the files of one test case"
	switch {
	case !known:
	case first.Text != s.source.Text:
		n.Report.Add(first.Span, fmt.Sprintf("this path starts at %s, but the source of stream %s is %s", wording.Quote(first.Text), wording.Quote(s.name.Text), wording.Quote(s.source.Text)), help)
	case at < 0:
		n.Report.Add(last.Span, fmt.Sprintf("this path ends at %s, which is no destination of stream %s", wording.Quote(last.Text), wording.Quote(s.name.Text)), help)
	default:
		s.targets[at].paths = append(s.targets[at].paths, path)
		for _, stop := range path.Items[1 : len(path.Items)-1] {
			n.nodes[n.index[stop.Text]].station = false
		}
		return true
	}
	return false
}
