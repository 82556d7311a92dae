package tsnkit

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/foreign/sheet"
	"nclint/schema/internal/source"
)

type node struct {
	number     int
	span       source.Span
	neighbours map[int]bool
	// processing holds the t_proc of each link by which a stream passes through.
	processing []*document.Node
	talks      bool
}

// name follows tsnkit, for which a node with one neighbour is an end station.
func (n *node) name() string {
	if len(n.neighbours) == 1 {
		return "es" + strconv.Itoa(n.number)
	}
	return "sw" + strconv.Itoa(n.number)
}

// A link is one direction.
type link struct {
	span                          source.Span
	from, to                      *node
	queues                        int64
	rate, processing, propagation *document.Node
	cycle                         int64
	windows                       []window
	// firstUse is where a route first takes the link, if one does.
	firstUse *source.Span
}

func (l *link) String() string { return fmt.Sprintf("(%d, %d)", l.from.number, l.to.number) }

func (l *link) hop() foreign.Hop { return foreign.Hop{From: l.from.name(), To: l.to.name()} }

func (m *importer) endsOf(row sheet.Record) (ends [2]int, cell *document.Node, ok bool) {
	const example = `"(0, 1)"`
	numbers, cell := m.numbers(row, "link", example)
	if len(numbers) == len(ends) && numbers[0] != numbers[1] {
		return [2]int(numbers), cell, true
	}
	if numbers != nil {
		m.Report.Add(cell.Span, fmt.Sprintf("link %s does not join two nodes", wording.Quote(cell.Text)), "write it as "+example)
	}
	return ends, cell, false
}

// linkOf gives nil, and reports why, if a row names no link of the topology.
func (m *importer) linkOf(row sheet.Record) *link {
	ends, cell, ok := m.endsOf(row)
	if !ok {
		return nil
	}
	if m.byEnds[ends] == nil {
		m.Report.Add(cell.Span, fmt.Sprintf("link %s is not in %s", cell.Text, m.files[topoPart].Name), mixedUp)
	}
	return m.byEnds[ends]
}

func (m *importer) readTopology() {
	seen, doubted := foreign.Seen{}, map[string]bool{}
	for _, row := range m.rows(topoPart) {
		ends, cell, ok := m.endsOf(row)
		if !ok {
			continue
		}
		for i, number := range ends {
			if m.nodes[number] == nil {
				m.nodes[number] = &node{number: number, span: cell.Span, neighbours: map[int]bool{}}
			}
			m.nodes[number].neighbours[ends[1-i]] = true
		}
		l := &link{
			span: row.Span, from: m.nodes[ends[0]], to: m.nodes[ends[1]], queues: row.Whole("q_num", highestNumber),
			rate: m.rateOf(row, doubted), processing: row.Quantity("t_proc", "ns"), propagation: row.Quantity("t_prop", "ns"),
		}
		if m.First(seen, "link", foreign.Word(cell.Span, l.String())) {
			m.links, m.byEnds[ends] = append(m.links, l), l
		}
	}
}

// rateOf reads bits in a nanosecond, as tsnkit computes. It warns of the values
// that an error message of older versions gave as slower rates.
func (m *importer) rateOf(row sheet.Record, doubted map[string]bool) *document.Node {
	rate := row.Positive("rate", "Gbps")
	number, err := strconv.ParseFloat(rate.Text, 64)
	slower, twofold := map[float64]string{10: "100Mbps", 100: "10Mbps", 1000: "1Mbps"}[number]
	if err == nil && twofold && rate.Unit == "Gbps" && !doubted[slower] {
		doubted[slower] = true
		m.Assume(rate.Span, fmt.Sprintf("rate %g is %gGbps, as tsnkit computes it, and not %s, as its older versions call it", number, number, slower))
	}
	return rate
}

func (m *importer) nodeEntries(start source.Span) *document.Node {
	nodes := foreign.NewMapping(start)
	for _, number := range slices.Sorted(maps.Keys(m.nodes)) {
		n := m.nodes[number]
		entry := foreign.NewMapping(n.span)
		if len(n.neighbours) == 1 {
			entry.Set("forwards", foreign.Bool(n.span, false))
		} else if n.processing != nil {
			m.addLatency(entry, n)
		}
		nodes.Declare(foreign.Word(n.span, n.name()), entry)
	}
	return nodes.Node
}

// addLatency covers both the link that a frame comes by and the one that it
// leaves by, as the files do not say whose t_proc counts.
func (m *importer) addLatency(entry foreign.Mapping, n *node) {
	least, most := n.processing[0], n.processing[0]
	for _, time := range n.processing {
		if foreign.Below(time, least) {
			least = time
		} else if foreign.Below(most, time) {
			most = time
		}
	}
	if n.talks {
		least = nanoseconds(n.span, 0)
		entry.Set("forwards", foreign.Bool(n.span, true))
	}
	if entry.Set("latency", most); foreign.Value(least) > 0 {
		entry.Set("min_latency", least)
	}
	if foreign.Below(least, most) {
		entry.Set("reorders", foreign.Bool(n.span, true))
		m.Assume(most.Span, fmt.Sprintf("%s adds any latency from %s to %s, as its streams differ in that", n.name(), foreign.Written(least), foreign.Written(most)))
	}
}

func (m *importer) addLinks(spec foreign.Mapping) {
	var links foreign.Links
	for _, l := range m.links {
		links.Add(foreign.Direction{Hop: l.hop(), Span: l.span, Rate: l.rate, Propagation: l.propagation})
		switch {
		case l.firstUse == nil:
		case l.windows == nil:
			m.Report.Add(*l.firstUse, fmt.Sprintf("link %s has no window in %s", l, m.files[gclPart].Name), mixedUp)
		default:
			links.Port(l.hop()).Set("gates", l.gates())
		}
	}
	links.AddTo(spec)
}
