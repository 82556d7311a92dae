package schema

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// addUnused looks for values that change no bound. Text that an alias or a
// comprehension repeats is in use if any copy of it is.
func (b *builder) addUnused() {
	if b.report.Failed() {
		return
	}
	u := unusedFinder{builder: b}
	u.findInRoot()
	u.findInNodes()
	for j, field := range b.root.Get("servers").ValidFields() {
		u.findHiddenPieces(Entry{ServerEntry, j}, field.Value.Field("service"), len(b.network.Servers[j].Service), func(p, other int) bool {
			piece, over := b.network.Servers[j].Service[p], b.network.Servers[j].Service[other]
			return !isBelow(over.Rate, piece.Rate) && valueOf(over.Latency) <= valueOf(piece.Latency)
		})
	}
	for i, field := range b.root.Get("flows").Fields {
		u.findInFlow(i, field.Value)
	}
	for _, found := range u.found {
		if !b.used[found.value] {
			b.used[found.value] = true // One text gets one remark.
			b.network.Unused = append(b.network.Unused, found.UnusedSetting)
		}
	}
}

type unusedFinder struct {
	*builder
	found []unusedValue
}

// An unusedValue counts unless its text is in use elsewhere.
type unusedValue struct {
	UnusedSetting
	value source.Span
}

// unless remarks on a field, if it is there and does nothing. The reason
// completes "… changes no bound, as".
func (u *unusedFinder) unless(works bool, entry Entry, field *document.Field, owner, reason, help string) {
	switch {
	case field == nil:
	case works:
		u.used[field.Value.Span] = true
	// An importer makes up values of its own.
	case u.used[field.Value.Span] || saysNothing(field.Value) || u.network.Foreign && field.Value.Slot == document.Fixed:
	default:
		if u.network.Foreign {
			help = "check that this is meant"
		}
		problem := Problem{spanOf(field.KeySpan), fmt.Sprintf("%s's %s changes no bound, as %s", owner, field.Key, reason), help}
		u.found = append(u.found, unusedValue{UnusedSetting{problem, entry}, field.Value.Span})
	}
}

// saysNothing is true of a value from which nobody expects an effect.
func saysNothing(value *document.Node) bool {
	switch value.Kind {
	case document.Bool:
		return !*boolean(value)
	case document.Mapping, document.List:
		return len(value.Fields)+len(value.Items) == 0
	default:
		digits := strings.TrimRightFunc(value.Text, func(r rune) bool { return !unicode.IsDigit(r) })
		return digits != "" && strings.Trim(digits, "+0.") == "" || value.Text == string(Arbitrary)
	}
}

func (u *unusedFinder) findInRoot() {
	const owner = "the network"
	u.unless(false, Entry{}, u.root.Field("scheduler"), owner, "every server has its own", "remove it, or those that override it")
	framed := slices.ContainsFunc(u.network.Flows, func(flow Flow) bool { return flow.Period != nil || isPositive(flow.MaxPacket) })
	u.unless(framed, Entry{}, u.root.Field("overhead"), owner, "every flow is a fluid", "give the flows their real max_packet")
}

func (u *unusedFinder) findInNodes() {
	if u.topology == nil {
		return
	}
	sends, receives := make([]bool, len(u.network.Nodes)), make([]bool, len(u.network.Nodes))
	for j := range u.network.Servers {
		sends[u.network.Servers[j].Port.From] = true
	}
	for i := range u.network.Flows {
		for _, path := range u.network.Flows[i].Paths {
			receives[u.network.Servers[path.Servers[len(path.Servers)-1]].Port.To] = true
		}
	}
	for n, node := range u.topology.nodes {
		// A node without any traffic has a finding of its own.
		if !sends[n] && !receives[n] {
			continue
		}
		for k := range node.Value.Fields {
			entry, field := Entry{NodeEntry, n}, &node.Value.Fields[k]
			switch {
			case field.Key == "ignore" || field.Key == "forwards":
			case field.Key == "receive_latency":
				u.unless(receives[n], entry, field, node.Key, "no flow ends there", "for the time that it takes to forward or send, write latency")
			case sends[n]:
				u.unless(false, entry, field, node.Key, "each of its ports has its own", "remove it, or those that override it")
			case field.Key == "latency":
				u.unless(false, entry, field, node.Key, "the node only receives", "latency counts before a node sends; for the time that it takes to receive, write receive_latency")
			default:
				u.unless(false, entry, field, node.Key, "the node only receives", "it holds for the ports that a node sends on; move it to the sender, or remove it")
			}
		}
	}
}

func (u *unusedFinder) findInFlow(i int, body *document.Node) {
	flow, entry := &u.network.Flows[i], Entry{FlowEntry, i}
	if flow.Priority != 0 {
		ranked := flow.crosses(func(j int) bool { return u.network.Servers[j].Scheduler == Priority })
		u.unless(ranked, entry, body.Field("priority"), flow.Name, "no server on its way looks at priorities", "write scheduler: priority where that is how the ports send, or remove it")
	}
	if len(flow.Arrival) > 1 {
		u.findHiddenPieces(entry, body.Field("arrival"), len(flow.Arrival), func(p, other int) bool {
			return !isBelow(flow.Arrival[p].Rate, flow.Arrival[other].Rate) && !isBelow(flow.Arrival[p].Burst, flow.Arrival[other].Burst)
		})
	}
}

// findHiddenPieces remarks on each piece of a curve that another one always beats.
func (u *unusedFinder) findHiddenPieces(entry Entry, curve *document.Field, count int, beatenBy func(p, other int) bool) {
	const mostCompared = 100
	if curve == nil || u.network.Foreign || count > mostCompared {
		return
	}
	how := map[string]string{"service": "the maximum", "arrival": "the minimum"}[curve.Key]
	for p := range count {
		hidden := false
		for other := range count {
			hidden = hidden || beatenBy(p, other) && (other < p || !beatenBy(other, p))
		}
		item := curve.Value.Items[p]
		u.unless(!hidden, entry, &document.Field{Key: fmt.Sprint("piece ", p+1), KeySpan: item.Span, Value: item},
			"this "+curve.Key+" curve", "another piece always takes its place", "the curve is "+how+" of its pieces; check their values")
	}
}

func (f *Flow) crosses(matches func(server int) bool) bool {
	return slices.ContainsFunc(f.Paths, func(path Path) bool { return slices.ContainsFunc(path.Servers, matches) })
}
