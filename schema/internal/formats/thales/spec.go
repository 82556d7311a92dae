package thales

import (
	"fmt"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

// spec has the nodes and links that the paths cross.
func (m *importer) spec() foreign.Mapping {
	start := m.streams[0].name.Span
	nodes, flows := foreign.NewMapping(start), foreign.NewMapping(start)
	var links foreign.Links
	var stops []*document.Node
	passed := map[string]bool{}
	for _, s := range m.streams {
		path := m.pathOf(s)
		flows.Declare(s.name, m.flow(s, path))
		for i, stop := range path.Items {
			if _, known := passed[stop.Text]; !known {
				stops = append(stops, stop)
			}
			passed[stop.Text] = passed[stop.Text] || i > 0 && i < len(path.Items)-1
		}
		for i, hop := range foreign.HopsOf(path) {
			if links.Find(hop) == nil && hop.From != hop.To {
				links.Add(foreign.Direction{Hop: hop, Span: m.file.Span(int(path.Items[i].Span.Start), int(path.Items[i+1].Span.End)), Rate: m.rate})
			}
		}
	}
	for _, stop := range stops {
		entry := foreign.NewMapping(stop.Span)
		if !passed[stop.Text] {
			entry.Set("forwards", foreign.Bool(stop.Span, false))
		}
		nodes.Declare(stop, entry)
	}
	spec := foreign.PrioritySpec(start, overhead).Set("nodes", nodes.Node)
	links.AddTo(spec)
	return spec.Set("flows", flows.Node)
}

// required reports a key that a stream lacks, and gives an invalid node for it.
func (m *importer) required(s *stream, key, example string) *document.Node {
	if value := s.values[key]; value != nil {
		return value
	}
	return m.Reject(s.name.Span, fmt.Sprintf("stream %s has no %s", wording.Quote(s.name.Text), key), fmt.Sprintf("add a line such as NAME.%s = %s", key, example))
}

func (m *importer) pathOf(s *stream) *document.Node {
	stated := m.required(s, "path", "ES1 SW1 ES2")
	if !stated.Valid() {
		return stated
	}
	path := foreign.List(stated.Span, words(stated.Span)...)
	switch source := s.values["source"]; {
	case len(path.Items) < 2 || strings.ContainsAny(stated.Text, ",;"):
		return m.Reject(path.Span, fmt.Sprintf("the path of stream %s is not two nodes or more, parted by spaces", wording.Quote(s.name.Text)), "write it as ES1 SW1 ES2")
	case source != nil && source.Text != path.Items[0].Text:
		m.Report.Add(source.Span, fmt.Sprintf("the source of stream %s is %s, but its path starts at %s", wording.Quote(s.name.Text), wording.Quote(source.Text), wording.Quote(path.Items[0].Text)),
			"correct the source or the path")
	}
	return path
}

// writable marks a value that a fix may replace.
func writable(value *document.Node) *document.Node {
	if value.Valid() {
		value.Slot = document.NumberSlot
	}
	return value
}

func (m *importer) flow(s *stream, path *document.Node) foreign.Mapping {
	period := m.Positive("period", writable(m.required(s, "period", "800000")), m.timeUnit)
	largest := m.Positive("maxFrameSize", writable(m.required(s, "maxFrameSize", "1500")), m.sizeUnit)
	smallest := m.Optional("minFrameSize", writable(s.values["minFrameSize"]), m.sizeUnit)
	if foreign.Below(largest, smallest) {
		m.Report.Add(smallest.Span, fmt.Sprintf("minFrameSize %s is above maxFrameSize %s", smallest.Text, largest.Text), "correct one of them")
	}
	flow := foreign.NewMapping(s.name.Span).Set("path", path).Set("period", period).Set("max_packet", largest).Set("min_packet", smallest)
	stated := m.required(s, "trafficClass", "TC7")
	if !stated.Valid() {
		return flow
	}
	digit := strings.TrimPrefix(strings.ToUpper(stated.Text), "TC")
	if len(digit) != 1 || digit[0] < '0' || digit[0] > '0'+foreign.HighestPCP {
		m.Report.Add(stated.Span, "unknown trafficClass "+wording.Quote(stated.Text), "use TC0 to TC7")
		return flow
	}
	// No fix may change the class, since the budgets would change with it.
	class := int(digit[0] - '0')
	if flow.Set("priority", foreign.Integer(stated.Span, class)); !period.Valid() {
		return flow
	}
	budget := foreign.NewMapping(s.name.Span).
		Set("delay", m.budget("deadline", s, period, m.deadlines[class])).Set("jitter", m.budget("jitter", s, period, m.jitters[class]))
	if len(budget.Fields) > 0 {
		flow.Set("budget", budget.Node)
	}
	return flow
}
