package saihu

import (
	"fmt"

	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

// A piece of a curve is a rate, and a burst or a latency.
type piece struct {
	rate, offset *document.Node
}

// curve pairs the two lists of a curve. After a mistake it gives an invalid piece.
func (m *importer) curve(owner object, key, offsetsKey string, offsetUnit unitKey) []piece {
	example := fmt.Sprintf(`{%q: [10], "rates": [100]}`, offsetsKey)
	broken := func(invalid *document.Node) []piece { return []piece{{invalid, invalid}} }
	stated, own := m.inherited(owner, key)
	if stated == nil {
		return broken(m.Reject(owner.head, fmt.Sprintf("%s has no %s", owner.title, key), fmt.Sprintf("add it, as in %q: %s", key, example)))
	}
	if stated.Kind != document.Mapping {
		return broken(m.Reject(stated.Span, key+" must be an object", "write it as in "+example))
	}
	curve := object{Node: m.knownPart(key, stated, []string{offsetsKey, "rates"}), title: key, head: stated.Span}
	offsets := m.list(offsetsKey, m.require(curve, offsetsKey, "[10]"))
	rates := m.list("rates", m.require(curve, "rates", "[100]"))
	switch {
	case offsets.Invalid:
		return broken(offsets)
	case rates.Invalid:
		return broken(rates)
	case len(offsets.Items) != len(rates.Items):
		return broken(m.Reject(rates.Span, fmt.Sprintf("rates and %s differ in length: %d and %d", offsetsKey, len(rates.Items), len(offsets.Items)),
			"each piece of the curve takes one item from both"))
	}
	pieces := make([]piece, len(rates.Items))
	for i := range pieces {
		pieces[i] = piece{
			m.quantity(owner, "an item of rates", rates.Items[i], own, rateUnit),
			m.quantity(owner, "an item of "+offsetsKey, offsets.Items[i], own, offsetUnit),
		}
	}
	return pieces
}

// admitCopies holds the network's curve to the limit on values, counting it
// for each entry that inherits it.
func (m *importer) admitCopies(key string, entries []*document.Node) bool {
	curve := m.network.Field(key)
	if curve == nil {
		return true
	}
	values, meter := 0, document.Meter{Report: m.Report}
	for _, field := range curve.Value.Fields {
		values += 2 + 3*len(field.Value.Items)
	}
	for _, entry := range entries {
		if _, own := m.inherited(object{Node: entry}, key); !own && !meter.Admit(curve.KeySpan, values, 0) {
			return false
		}
	}
	return true
}

// setCurve gives an entry of the spec one piece as its own fields, and several as a list.
func setCurve(entry foreign.Mapping, listField, offsetField string, pieces []piece) {
	if len(pieces) == 1 {
		entry.Set("rate", pieces[0].rate).Set(offsetField, pieces[0].offset)
		return
	}
	list := foreign.List(entry.Span)
	for _, p := range pieces {
		list.Items = append(list.Items, foreign.NewMapping(p.rate.Span).Set("rate", p.rate).Set(offsetField, p.offset).Node)
	}
	entry.Set(listField, list)
}
