package yang

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"nclint/schema/internal/deployed"
)

// The nodes of 802.1Qci that are read, or that bear on no bound.
var (
	filterNodes = strings.Fields(`stream-filter-instance-id wildcard stream-handle priority-spec max-sdu-size stream-gate-ref
		stream-blocked-due-to-oversize-frame-enabled stream-blocked-due-to-oversize-frame flow-meter-ref flow-meter-enable
		matching-frames-count passing-frames-count not-passing-frames-count red-frames-count passing-sdu-count not-passing-sdu-count`)
	meterNodes = strings.Fields(`flow-meter-instance-id committed-information-rate committed-burst-size excess-information-rate
		excess-burst-size coupling-flag color-mode drop-on-yellow mark-all-frames-red-enable mark-all-frames-red`)
	streamGateNodes = strings.Fields(`stream-gate-instance-id gate-enable admin-gate-states oper-gate-state admin-ipv oper-ipv`)
	// passiveIdentities are the nodes of 802.1CB that give frames a handle, and change none.
	passiveIdentities = strings.Fields(`index handle in-facing out-facing
		null-stream-identification smac-vlan-stream-identification ip-stream-identification`)
	priorityNames = strings.Fields(`zero one two three four five six seven`)
)

// readBridges reads the filters of each component, and names what else could hold or drop frames.
func (r *reader) readBridges(n *node) {
	r.readFilters(n)
	for _, child := range n.children {
		switch child.name {
		case "stream-filters", "stream-gates", "flow-meters":
		case "schedulers", "scheduler-groups":
			if len(child.children) > 0 {
				r.leaveOut(child)
			}
		default:
			r.readBridges(child)
		}
	}
}

// entries lists those of one table of a component, and names any other node beside them but its limits.
func (r *reader) entries(component *node, container, table string) (entries []*node) {
	for _, n := range component.all(container) {
		for _, child := range n.children {
			switch {
			case child.name == table && !child.removed && !n.removed:
				entries = append(entries, child)
			case !strings.HasPrefix(child.name, "max-") && !strings.HasPrefix(child.name, "supported-"):
				r.leaveOut(child)
			}
		}
	}
	return entries
}

func (r *reader) readFilters(component *node) {
	for _, gate := range r.entries(component, "stream-gates", "stream-gate-instance-table") {
		if !isAlwaysOpen(gate) {
			r.LeaveOut(gate.at, "if it drops frames or changes their priority, state that in the spec; then ignore this finding", "this stream gate is not read, and may change a bound")
		}
	}
	meters := r.entries(component, "flow-meters", "flow-meter-instance-table")
	filters := r.entries(component, "stream-filters", "stream-filter-instance-table")
	for _, filter := range filters {
		r.expect(filter, filterNodes...)
		if blocked := filter.get("stream-blocked-due-to-oversize-frame"); blocked.word() == "true" {
			r.leaveOut(blocked)
		}
		if meterOf(filter) != "" {
			r.readMeter(filter, filters, meters)
		} else if size := filter.get("max-sdu-size"); size != nil && size.text != "0" {
			r.leaveOut(size)
		}
	}
}

func isAlwaysOpen(gate *node) bool {
	isPlain := func(n *node) bool {
		return slices.Contains(streamGateNodes, n.name) && (n.name == "stream-gate-instance-id" || slices.Contains([]string{"true", "false", "open", "null"}, n.word()))
	}
	return !slices.ContainsFunc(gate.children, func(n *node) bool { return !isPlain(n) })
}

// meterOf is the number of a filter's meter, and empty if it has none in use.
func meterOf(filter *node) string {
	if filter.get("flow-meter-enable").word() == "false" {
		return ""
	}
	return filter.get("flow-meter-ref").word()
}

// readMeter never fails: a meter that is more than one bucket for one stream is left out.
func (r *reader) readMeter(filter *node, filters, meters []*node) {
	id := meterOf(filter)
	leaveOut := func(at *node, reason string) {
		r.LeaveOut(at.at, "see that it passes all frames, as with `nclint analyze --meters`; then ignore this finding", "flow meter %s is not read, as %s", id, reason)
	}
	k := slices.IndexFunc(meters, func(meter *node) bool { return meter.get("flow-meter-instance-id").word() == id })
	if k < 0 {
		leaveOut(filter.get("flow-meter-ref"), "the file does not state it")
		return
	}
	meter := meters[k]
	r.expect(meter, meterNodes...)
	read, whole := meterFrom(filter, meter)
	switch {
	case slices.ContainsFunc(filters, func(other *node) bool { return other != filter && meterOf(other) == id }):
		leaveOut(meter, "several filters share it")
	case !whole:
		leaveOut(meter, "it or its filter lacks a value, or has one that is not valid")
	case meter.get("color-mode").word() == "color-aware":
		leaveOut(meter, "it is color-aware")
	case meter.get("mark-all-frames-red").word() == "true":
		leaveOut(meter, "it marks all frames red")
	case meter.get("drop-on-yellow").word() != "true" && !slices.Contains([]string{"", "0"}, meter.get("excess-burst-size").word()):
		leaveOut(meter, "it passes yellow frames from a second bucket")
	default:
		r.Meters = append(r.Meters, read)
	}
}

func meterFrom(filter, meter *node) (read deployed.Meter, whole bool) {
	whole = true
	number := func(leaf *node, most int64) deployed.Number {
		value, err := strconv.ParseInt(leaf.word(), 10, 64)
		if err != nil || value < 0 || value > most {
			whole = false
			return deployed.Number{}
		}
		return deployed.Number{Value: value, Span: leaf.value, Literal: leaf.value.Text() == leaf.text}
	}
	read = deployed.Meter{
		Span:  filter.at,
		Rate:  number(meter.get("committed-information-rate"), maxRate),
		Burst: number(meter.get("committed-burst-size"), math.MaxUint32),
	}
	if size := filter.get("max-sdu-size"); size != nil {
		read.MaxPayload = number(size, math.MaxUint32).Value
	}
	if filter.get("wildcard") == nil {
		read.Handle = new(int(number(filter.get("stream-handle"), math.MaxUint32).Value))
	}
	if priority := filter.get("priority-spec").word(); priority != "wildcard" {
		read.Priority = new(slices.Index(priorityNames, priority))
		whole = whole && *read.Priority >= 0
	}
	return read, whole
}
