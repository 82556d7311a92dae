// Package saihu imports Saihu's output-port networks, which are JSON.
package saihu

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/source"
)

// The keys that are modelled, or that cannot raise a bound. The network's are
// defaults for all servers and flows.
var (
	remarkKeys  = []string{"name", "id", "comment", "description"}
	unitKeys    = []string{timeUnit.key, dataUnit.key, rateUnit.key}
	serverKeys  = slices.Concat(remarkKeys, unitKeys, []string{"service_curve", "capacity", "multiplexing", "prop-delay", "switching-technique"})
	trafficKeys = slices.Concat(remarkKeys, unitKeys, []string{"arrival_curve", "max_packet_length", "min_packet_length", "deadline"})

	knownKeys = map[string][]string{
		"file":      {"network", "servers", "flows", "adjacency_matrix", "comment", "description", "$schema"},
		"network":   slices.Concat(serverKeys, trafficKeys, []string{"packetizer", "analysis_option", "analysis_options", "converted"}),
		"server":    slices.Concat(serverKeys, []string{"type", "physical_node", "port"}),
		"flow":      slices.Concat(trafficKeys, []string{"path", "path_name", "multicast", "source"}),
		"multicast": slices.Concat(remarkKeys, []string{"path"}),
	}
)

type importer struct {
	foreign.Importer
	network *document.Node
	// scheduler is the network's, and is empty if it names none.
	scheduler string
	// positions holds the servers if paths list their positions.
	positions []*document.Node
	// framed is set if the bounds depend on the sizes of packets.
	framed bool
}

// Format is Saihu's dialect of JSON.
var Format = document.Format{Holds: matches, Import: importTree, Foreign: true}

func importTree(root *document.Node, report *source.Report) *document.Document {
	m := importer{Importer: foreign.Importer{Report: report}}
	return m.Document(m.spec(root).Node)
}

// matches says whether a tree is a Saihu network. It asks for two marks, so
// that a spec which has one by mistake is told so.
func matches(root *document.Node) bool {
	for _, key := range []string{"servers", "flows"} {
		if list := root.Get(key); list != nil && list.Kind == document.List {
			hasCurve := func(item *document.Node) bool {
				return item.Get("service_curve") != nil || item.Get("arrival_curve") != nil
			}
			if root.Get("network") != nil || slices.ContainsFunc(list.Items, hasCurve) {
				return true
			}
		}
	}
	return false
}

func (m *importer) spec(root *document.Node) foreign.Mapping {
	start := root.Fields[0].KeySpan
	root = m.object("file", root)
	if network := root.Get("network"); network != nil {
		m.network = m.object("network", network)
	}
	m.readOptions()
	m.readPositions(root)
	spec := foreign.NewMapping(root.Span).Set("version", &document.Node{Kind: document.Integer, Span: start, Text: "1"})
	if name := m.network.Get("name"); name != nil {
		spec.Set("name", m.name("name", name))
	}
	file := object{Node: root, title: "the file", head: start}
	return spec.Set("servers", m.entries(file, "server", "service_curve", m.server)).
		Set("flows", m.entries(file, "flow", "arrival_curve", m.flow))
}

func (m *importer) readOptions() {
	if multiplexing := m.network.Get("multiplexing"); oneOrMany(multiplexing) != nil {
		m.scheduler = m.schedulerOf(multiplexing)
	}
	packetizer := m.network.Get("packetizer")
	m.framed = packetizer != nil && packetizer.Text != "false"
	for _, key := range []string{"analysis_option", "analysis_options"} {
		for _, option := range oneOrMany(m.network.Get(key)) {
			word := strings.ToUpper(strings.TrimSpace(option.Text))
			m.framed = m.framed || word == "PK"
			if !slices.Contains(foreign.AnalysisOptions, word) {
				m.LeaveOut(option.Span, fmt.Sprintf("%s %s is not modelled", key, wording.Quote(option.Span.Text())),
					"the bounds hold only for "+wording.Join(foreign.AnalysisOptions, "and"))
			}
		}
	}
}

// entries turns a list of named objects into a mapping by name.
func (m *importer) entries(file object, noun, curveKey string, convert func(object) foreign.Mapping) *document.Node {
	list := m.list(noun+"s", m.require(file, noun+"s", `[{"name": …}]`))
	if list.Invalid || !m.admitCopies(curveKey, list.Items) {
		return &document.Node{Invalid: true, Span: list.Span}
	}
	entries := foreign.NewMapping(list.Span)
	lines := map[string]int{}
	for _, item := range list.Items {
		o := object{Node: m.object(noun, item), title: "this " + noun, head: item.Span}
		name := o.Node
		if o.Valid() {
			name = m.name("name", m.require(o, "name", `"a"`))
		}
		if name.Invalid {
			// Any name that is used and not found could be this one.
			entries.Invalid = entries.Invalid || noun == "server"
			continue
		}
		if line, repeated := lines[name.Text]; repeated {
			m.Reject(name.Span, "duplicate name "+wording.Quote(name.Text),
				fmt.Sprintf("the %s on line %d has it too; rename or remove one of them", noun, line))
		}
		lines[name.Text] = name.Span.Line()
		o.title, o.head = noun+" "+wording.Quote(name.Text), name.Span
		entries.Declare(name, convert(o))
	}
	entries.Invalid = entries.Invalid || len(entries.Fields) == 0
	return entries.Node
}

func (m *importer) server(o object) foreign.Mapping {
	server := foreign.NewMapping(o.Span)
	capacity := m.setting(o, "capacity", rateUnit)
	m.framed = m.framed || capacity != nil
	pieces := m.curve(o, "service_curve", "latencies", timeUnit)
	for i := range pieces {
		pieces[i].rate = foreign.Capped(pieces[i].rate, capacity, o.head)
	}
	setCurve(server, "service", "latency", pieces)
	scheduler := cmp.Or(m.scheduler, foreign.Arbitrary)
	if multiplexing, own := m.inherited(o, "multiplexing"); own {
		// Saihu enforces the network's ARBITRARY on every server.
		if stated := m.schedulerOf(multiplexing); m.scheduler != foreign.Arbitrary {
			scheduler = stated
		}
	}
	server.Set("cut_through", m.cutThrough(o, len(pieces)))
	return server.Set("link_rate", capacity).Set("propagation", m.copiedTime(o, "prop-delay")).
		Set("scheduler", foreign.Word(o.head, scheduler))
}

// cutThrough is nil for a server that stores frames whole.
func (m *importer) cutThrough(server object, pieces int) *document.Node {
	technique, _ := m.inherited(server, "switching-technique")
	if technique == nil {
		return nil
	}
	header := foreign.CutThrough(technique)
	switch {
	case !slices.Contains(foreign.SwitchingTechniques, strings.ToUpper(strings.TrimSpace(technique.Text))):
		m.LeaveOut(technique.Span, fmt.Sprintf("switching-technique %s is not modelled", wording.Quote(technique.Text)),
			"the bounds hold only for "+wording.Join(foreign.SwitchingTechniques, "or"))
	case header != nil && pieces > 1:
		m.LeaveOut(technique.Span, "cut-through is not modelled with a service_curve of several pieces",
			"frames may come sooner, and overtake each other; state one rate and one latency")
		return nil
	}
	return header
}

func (m *importer) schedulerOf(multiplexing *document.Node) string {
	var stated []string
	for _, policy := range oneOrMany(multiplexing) {
		order := strings.ToLower(strings.TrimSpace(policy.Text))
		if order != foreign.FIFO && order != foreign.Arbitrary {
			order = foreign.Arbitrary
			m.LeaveOut(policy.Span, fmt.Sprintf("multiplexing %s is not modelled", wording.Quote(policy.Span.Text())),
				"the bounds are those of ARBITRARY, which holds if each server gives its service_curve whenever data waits")
		}
		stated = append(stated, order)
	}
	return foreign.Agreed(stated)
}

func (m *importer) flow(o object) foreign.Mapping {
	paths := []*document.Node{m.path(o, "path_name")}
	for _, item := range oneOrMany(o.Get("multicast")) {
		if branch := m.object("multicast", item); branch.Valid() {
			paths = append(paths, m.path(object{Node: branch, title: "this multicast", head: branch.Span}, "name"))
		}
	}
	flow := foreign.NewMapping(o.Span).SetPaths(paths)
	pieces := m.curve(o, "arrival_curve", "bursts", dataUnit)
	setCurve(flow, "arrival", "burst", pieces)

	largest := m.setting(o, "max_packet_length", dataUnit)
	if largest == nil && m.framed {
		burstiest := slices.MaxFunc(pieces, func(a, b piece) int { return cmp.Compare(foreign.Value(a.offset), foreign.Value(b.offset)) })
		largest = foreign.Derived(burstiest.offset, o.head)
	}
	return flow.Set("max_packet", largest).Set("min_packet", m.smallestPacket(o, largest)).SetDelayBudget(m.copiedTime(o, "deadline"))
}

// smallestPacket is nil for a fluid, and for a default that does not fit.
func (m *importer) smallestPacket(flow object, largest *document.Node) *document.Node {
	const key = "min_packet_length"
	stated, own := m.inherited(flow, key)
	if stated == nil {
		return nil
	}
	smallest := m.quantity(flow, key, stated, true, dataUnit)
	// A bare default has two readings if the flow has its own unit. The lower is safe.
	if !own && smallest.Valid() {
		if shared := m.setting(object{Node: m.network}, key, dataUnit); !foreign.Below(smallest, shared) {
			smallest = shared
		}
	}
	if largest != nil && !foreign.Below(largest, smallest) {
		return smallest
	}
	if own && foreign.Below(largest, smallest) && flow.Get("max_packet_length") != nil {
		m.Reject(smallest.Span, fmt.Sprintf("%s %s is above max_packet_length %s", key, foreign.Written(smallest), foreign.Written(largest)),
			"lower min_packet_length or raise max_packet_length")
	}
	return nil
}

func (m *importer) path(owner object, nameKey string) *document.Node {
	stated := m.list("path", m.require(owner, "path", `["s0", "s1"]`))
	if stated.Invalid {
		return stated
	}
	path := foreign.List(stated.Span)
	for _, server := range stated.Items {
		path.Items = append(path.Items, m.stop(server))
	}
	if name := owner.Get(nameKey); name != nil {
		path.Text = m.name(nameKey, name).Text
	}
	return path
}
