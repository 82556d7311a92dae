package yang

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"nclint/schema/internal/deployed"
	"nclint/schema/internal/source"
)

const (
	second  = 1_000_000_000
	allOpen = 1<<classes - 1
)

// The extension of a cycle counts only while one list gives way to another.
var gateNodes = strings.Fields(`gate-enabled queue-max-sdu-table admin-gate-states oper-gate-states admin-control-list oper-control-list
	admin-control-list-length oper-control-list-length admin-cycle-time oper-cycle-time admin-cycle-time-extension oper-cycle-time-extension
	admin-base-time oper-base-time config-change config-change-time tick-granularity current-time config-pending config-change-error
	supported-list-max supported-cycle-max supported-interval-max`)

func (r *reader) readGates(table *node) {
	r.expect(table, gateNodes...)
	enabled, requested, running := r.only(table, "gate-enabled"), r.readList(table, "admin"), r.readList(table, "oper")
	if enabled != nil && enabled.text != "true" && enabled.text != "false" {
		r.report.Add(enabled.value, "gate-enabled must be true or false", "write it in lower case")
	}
	switch {
	case enabled.word() != "true":
		if requested != nil {
			r.Unused = append(r.Unused, source.Problem{Span: requested.Span, Message: "this gate control list changes no bound, as gate-enabled is not true", Help: "enable the gates, or remove the list"})
		}
	case running != nil:
		if r.Gates = running; requested != nil && !sameGates(requested, running) {
			r.differs(table.get("admin-control-list"), table.get("oper-control-list"))
		}
	case requested != nil:
		if r.Gates = requested; table.get("oper-control-list") != nil {
			r.Fault(table.get("oper-control-list").at, "read the config again once the device has taken the change", "no list is running yet; the bounds are for admin-control-list")
		}
	default:
		// Without a list, the gates stay as they start.
		if states := cmp.Or(table.get("oper-gate-states"), table.get("admin-gate-states")); states != nil && r.number(states, allOpen).Value != allOpen {
			entry := deployed.Entry{Span: states.value, Mask: uint64(r.number(states, allOpen).Value), For: deployed.Number{Value: second, Span: states.value}}
			r.Gates = &deployed.Gates{Span: states.at, Entries: []deployed.Entry{entry}, Base: new(big.Int), BaseSpan: states.at}
		}
	}
}

func sameGates(a, b *deployed.Gates) bool {
	apart := new(big.Int).Sub(a.Base, b.Base)
	same := func(x, y deployed.Entry) bool {
		return x.Mask == y.Mask && x.For.Value == y.For.Value && x.Request == y.Request
	}
	return slices.EqualFunc(a.Entries, b.Entries, same) && apart.Mod(apart, big.NewInt(max(a.Cycle(), 1))).Sign() == 0
}

// readList reads the schedule of the kind admin or oper. It is nil without entries.
func (r *reader) readList(table *node, kind string) *deployed.Gates {
	lists := table.all(kind + "-control-list")
	entries := r.readEntries(lists)
	if len(entries) == 0 {
		return nil
	}
	if length := table.get(kind + "-control-list-length"); length != nil && r.number(length, math.MaxUint32).Value != int64(len(entries)) {
		r.Fault(length.value, "correct the length, or the list", "%s is %s, but the list has %d entries, and the bounds are for them all", length.name, length.text, len(entries))
	}
	gates := &deployed.Gates{Span: lists[0].at, Entries: entries, Base: new(big.Int), BaseSpan: lists[0].at}
	if kind == "admin" {
		r.checkSupport(table, gates)
	}
	if base := r.only(table, kind+"-base-time"); base != nil {
		r.expect(base, "seconds", "nanoseconds", "fractional-seconds")
		fraction := r.optional(base, "nanoseconds", math.MaxUint32) + r.optional(base, "fractional-seconds", math.MaxUint32)
		gates.Base.SetInt64(r.optional(base, "seconds", math.MaxInt64)).Mul(gates.Base, big.NewInt(second)).Add(gates.Base, big.NewInt(fraction))
		gates.BaseSpan = base.at
	}
	stated := r.only(table, kind+"-cycle-time")
	switch cycle, whole := r.nanoseconds(stated); {
	case cycle > deployed.LongestTime:
		r.report.Add(stated.at, "this cycle is longer than the limit of 100 s", "it is numerator / denominator seconds")
	case cycle > 0:
		if gates.FitTo(cycle); !whole {
			r.LeaveOut(stated.at, "choose a cycle that is", "this cycle is not a whole number of nanoseconds; the bounds are for one of %d ns", cycle)
		}
	}
	if most, _ := r.nanoseconds(table.get("supported-cycle-max")); kind == "admin" && most > 0 && gates.Cycle() > most {
		r.Fault(cmp.Or(stated, lists[0]).at, "shorten it, or the device will refuse the list", "the cycle of %d ns is longer than the supported-cycle-max of %d ns", gates.Cycle(), most)
	}
	return gates
}

// nanoseconds reads a fraction of seconds, and rounds up. It is 0 for none.
func (r *reader) nanoseconds(fraction *node) (count int64, whole bool) {
	if fraction == nil {
		return 0, true
	}
	if fraction.text != "" {
		r.report.Add(fraction.value, fraction.name+" must be a numerator and a denominator", "give it as a fraction of seconds")
	}
	r.expect(fraction, "numerator", "denominator")
	numerator := r.optional(fraction, "numerator", math.MaxUint32) * second
	if numerator == 0 {
		return 0, true
	}
	denominator := r.required(fraction, "denominator", math.MaxUint32)
	if denominator.Value == 0 {
		r.report.Add(denominator.Span, "the denominator must be above zero", "the time is numerator / denominator seconds")
		return 0, true
	}
	return (numerator + denominator.Value - 1) / denominator.Value, numerator%denominator.Value == 0
}

func (r *reader) readEntries(lists []*node) []deployed.Entry {
	var written []*node
	for _, list := range lists {
		// In the early drafts, the list itself is repeated.
		if list.get("index") != nil {
			written = append(written, list)
		} else {
			r.expect(list, "gate-control-entry")
			written = append(written, list.all("gate-control-entry")...)
		}
	}
	indexes, seen := map[*node]int64{}, map[int64]bool{}
	for _, entry := range written {
		index := r.required(entry, "index", math.MaxUint32)
		if seen[index.Value] {
			r.report.Add(index.Span, fmt.Sprintf("index %d is given twice", index.Value), "give each entry an index of its own")
		}
		indexes[entry], seen[index.Value] = index.Value, true
	}
	slices.SortStableFunc(written, func(a, b *node) int { return cmp.Compare(indexes[a], indexes[b]) })
	entries := make([]deployed.Entry, len(written))
	for k, entry := range written {
		r.expect(entry, "index", "operation-name", "gate-states-value", "time-interval-value", "sgs-params", "shm-params", "srm-params")
		values := cmp.Or(entry.get("sgs-params", "shm-params", "srm-params"), entry)
		length := r.required(values, "time-interval-value", math.MaxUint32)
		entries[k] = deployed.Entry{Span: length.Span, Mask: uint64(r.required(values, "gate-states-value", allOpen).Value), For: length}
		r.readOperation(entry, &entries[k])
	}
	return entries
}

// readOperation goes by the name or, in an early draft without one, by the kind of parameters.
func (r *reader) readOperation(written *node, entry *deployed.Entry) {
	name := written.get("operation-name")
	if name == nil {
		if hold := written.get("shm-params"); hold != nil {
			entry.Request = deployed.Hold
			entry.RequestSpan = hold.at
		} else if written.get("srm-params") != nil {
			entry.Request = deployed.Release
		}
		return
	}
	entry.RequestSpan = name.value
	switch name.word() {
	case "set-gate-states":
	case "set-and-hold-mac":
		entry.Request = deployed.Hold
	case "set-and-release-mac":
		entry.Request = deployed.Release
	default:
		r.LeaveOut(name.value, "write set-gate-states, set-and-hold-mac or set-and-release-mac", "this operation is taken for set-gate-states; whatever else it does is not modelled")
	}
}

// checkSupport holds a list against the limits that the file gives for the device.
func (r *reader) checkSupport(table *node, gates *deployed.Gates) {
	if most := r.optional(table, "supported-list-max", math.MaxUint32); most > 0 && int64(len(gates.Entries)) > most {
		r.Fault(gates.Span, "join entries, or the device will refuse the list", "the list has %d entries, more than the supported-list-max of %d", len(gates.Entries), most)
	}
	most := r.optional(table, "supported-interval-max", math.MaxUint32)
	for _, entry := range gates.Entries {
		if most > 0 && entry.For.Value > most {
			r.Fault(entry.For.Span, "split the entry, or the device will refuse the list", "this entry of %d ns is longer than the supported-interval-max of %d ns", entry.For.Value, most)
		}
	}
}
