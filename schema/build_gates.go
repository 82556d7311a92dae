package schema

import (
	"fmt"
	"math"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

// Schedules are worked out in whole picoseconds, which a float holds exactly up to here.
const (
	longestCycle    = 100.0
	mostGateEntries = 100_000
	picoseconds     = 1e12
)

func (b *builder) gatesOf(stated *document.Node) *Gates {
	if known := b.gates[stated]; known != nil {
		return known
	}
	if b.earlier != nil && b.earlier.gates[stated] != nil {
		b.gates[stated] = b.earlier.gates[stated]
		return b.gates[stated]
	}
	gates := &Gates{Span: spanOf(stated.Span), Offset: b.gateTime(stated.Get("offset")), GuardBand: quantity(stated.Get("guard_band"), units.Time)}
	b.gates[stated] = gates
	if len(stated.Fields) > 0 {
		gates.Span = spanOf(stated.Fields[0].KeySpan)
	}
	entries := stated.Get("entries").ValidItems()
	if len(entries) > mostGateEntries {
		b.report.Add(entries[mostGateEntries].Span, fmt.Sprintf("these gates have %d entries, more than the limit of %d", len(entries), mostGateEntries),
			"join entries that open the same queues, or write a part that repeats only once")
		entries = nil
	}
	gates.Entries = make([]GateEntry, len(entries))
	cycle, known := 0.0, len(entries) > 0
	for k, entry := range entries {
		gates.Entries[k].For = b.gateTime(entry.Get("for"))
		cycle, known = cycle+math.Round(valueOf(gates.Entries[k].For)*picoseconds), known && gates.Entries[k].For != nil
		for _, queue := range entry.Get("open").ValidItems() {
			gates.Entries[k].Open = append(gates.Entries[k].Open, integer(queue, 0))
		}
	}
	gates.Cycle = &Quantity{Value: cycle / picoseconds, Span: gates.Span, slot: document.Fixed}
	switch {
	case !known:
	case cycle == 0:
		b.report.Add(entries[0].Get("for").Span, "the cycle of these gates takes no time", "the cycle is the sum of its entries; give each the time that it lasts")
	case gates.Cycle.Value > longestCycle:
		b.report.Add(entries[0].Get("for").Span, fmt.Sprintf("the cycle of these gates takes %s, more than the limit of %g s", FormatSeconds(gates.Cycle.Value), longestCycle), "check the units of its entries")
	default:
		gates.Cycle.amount, _, _ = units.Parse(wording.Picoseconds(int64(cycle)), "", units.Time)
	}
	return gates
}

// gateTime is nil for a time that is absent, or that cannot be used.
func (b *builder) gateTime(stated *document.Node) *Quantity {
	q := quantity(stated, units.Time)
	switch count := valueOf(q) * picoseconds; {
	case valueOf(q) > longestCycle:
		b.report.Add(stated.Span, fmt.Sprintf("%s is more than the limit of %g s for the times of gates", q, longestCycle), "check its unit")
	case math.Abs(count-math.Round(count)) > 1e-15*count:
		b.report.Add(stated.Span, fmt.Sprintf("%s is not a whole number of picoseconds", q), "write the time that the device is given, which is in nanoseconds as a rule")
	default:
		return q
	}
	return nil
}
