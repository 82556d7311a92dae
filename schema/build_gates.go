package schema

import (
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

func (b *builder) gatesOf(stated *document.Node) *Gates {
	if known := b.gates[stated]; known != nil {
		return known
	}
	gates := &Gates{Span: spanOf(stated.Span), Offset: quantity(stated.Get("offset"), units.Time), GuardBand: quantity(stated.Get("guard_band"), units.Time)}
	b.gates[stated] = gates
	entries := stated.Get("entries").ValidItems()
	gates.Entries = make([]GateEntry, len(entries))
	for k, entry := range entries {
		gates.Entries[k].For = quantity(entry.Get("for"), units.Time)
		for _, queue := range entry.Get("open").ValidItems() {
			gates.Entries[k].Open = append(gates.Entries[k].Open, integer(queue, 0))
		}
	}
	if len(entries) > 0 && !slices.ContainsFunc(gates.Entries, func(entry GateEntry) bool { return !isZero(entry.For) }) {
		b.report.Add(entries[0].Get("for").Span, "the cycle of these gates takes no time", "the cycle is the sum of its entries; give each the time that it lasts")
	}
	return gates
}
