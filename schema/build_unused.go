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
	u.findInServers()
	u.findInBuffers()
	u.findInDeadlines()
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
	for _, key := range []string{"scheduler", "queues", "gates", "background", "priority_map"} {
		u.findInSetting(Entry{}, u.root.Field(key), owner)
	}
	timed := slices.ContainsFunc(u.network.Queues, func(q Queue) bool { return q.Slot != nil }) ||
		slices.ContainsFunc(u.network.Flows, func(flow Flow) bool { return flow.Offset != nil }) || len(u.gates) > 0
	u.unless(timed, Entry{}, u.root.Field("clock"), owner, "nothing is timed by it", "it counts for cqf, gates and the offsets of flows")
	if u.network.Precision == nil {
		u.findInGateOffsets()
	}
	framed := slices.ContainsFunc(u.network.Flows, func(flow Flow) bool { return flow.Period != nil || isPositive(flow.MaxPacket) })
	u.unless(framed, Entry{}, u.root.Field("overhead"), owner, "every flow is a fluid", "give the flows their real max_packet")
}

// findInGateOffsets names the first one, as one clock is the cure for all.
func (u *unusedFinder) findInGateOffsets() {
	for j, server := range u.network.Servers {
		if server.Gates != nil && isPositive(server.Gates.Offset) {
			offset := u.nearest(u.levelsOf(j), "gates").Field("offset")
			u.unless(false, Entry{ServerEntry, j}, offset, server.Name, "the spec has no clock", needsClock)
			return
		}
	}
}

const needsClock = "say at the top how well the nodes agree on the time, as in clock: {precision: 1us}"

func (u *unusedFinder) findInFlow(i int, body *document.Node) {
	flow, entry := &u.network.Flows[i], Entry{FlowEntry, i}
	if flow.Priority != 0 {
		ranked := flow.crosses(func(j int) bool {
			_, changed := flow.PriorityAt[j]
			return u.network.Servers[j].Scheduler == Priority && !changed
		})
		u.unless(ranked, entry, body.Field("priority"), flow.Name, "no server on its way looks at it", "write scheduler: priority where that is how the ports send, or remove it")
	}
	if flow.PriorityAt != nil {
		ranked := true
		for j := range flow.PriorityAt {
			ranked = ranked && u.network.Servers[j].Scheduler == Priority
		}
		u.unless(ranked, entry, body.Field("priority_at"), flow.Name, "it names a server that does not look at priorities", "write scheduler: priority there, or remove the name")
	}
	if flow.Offset != nil {
		u.unless(u.network.Precision != nil, entry, body.Field("offset"), flow.Name, "the spec has no clock", needsClock)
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
