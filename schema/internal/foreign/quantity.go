package foreign

import (
	"math/big"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

func amountOf(quantity *document.Node) units.Amount {
	amount, _, _ := units.Parse(quantity.Text, quantity.Unit, units.DimensionOf(quantity.Unit))
	return amount
}

// Value is a checked quantity in base units, and zero for one that is absent or invalid.
func Value(quantity *document.Node) float64 {
	if !quantity.Valid() {
		return 0
	}
	_, value, _ := units.Parse(quantity.Text, quantity.Unit, units.DimensionOf(quantity.Unit))
	return value
}

// Below compares two quantities exactly, and is false if either is absent or invalid.
func Below(a, b *document.Node) bool {
	if !a.Valid() || !b.Valid() || a.Text == b.Text && a.Unit == b.Unit {
		return false
	}
	x, y := Value(a), Value(b)
	return x < y || x == y && amountOf(a).Exact().Cmp(amountOf(b).Exact()) < 0
}

// Written gives a valid quantity for a message.
func Written(quantity *document.Node) string { return amountOf(quantity).String() }

// Derived is a quantity that stands in for one that owner does not state. It
// lies at owner, so that no fix takes an edit of its text for a change to it.
func Derived(quantity *document.Node, owner source.Span) *document.Node {
	derived := *quantity
	derived.Span, derived.Slot = owner, document.Fixed
	return &derived
}

// Capped is a service rate, lowered if need be to what the link carries.
func Capped(rate, capacity *document.Node, owner source.Span) *document.Node {
	if Below(capacity, rate) {
		return Derived(capacity, owner)
	}
	return rate
}

// Sum adds two quantities, of which either may be absent.
func (m *Importer) Sum(subject string, a, b *document.Node, owner source.Span) *document.Node {
	switch {
	case b != nil && Value(a) == 0:
		return b
	case Value(b) == 0:
		return a
	default:
		return m.Quantity(subject, *Word(owner, amountOf(a).Plus(amountOf(b))), a.Unit)
	}
}

// WithOverhead scales a size or a rate by (frame + overhead) / frame, and rounds
// up to a millionth of its bare unit. The frame and the overhead are above zero.
func (m *Importer) WithOverhead(subject string, quantity, frame, overhead *document.Node, owner source.Span) *document.Node {
	if !quantity.Valid() {
		return quantity
	}
	scaled := new(big.Rat).Quo(amountOf(overhead).Exact(), amountOf(frame).Exact())
	scaled.Add(scaled, big.NewRat(1, 1)).Mul(scaled, amountOf(quantity).Exact())
	scaled.Quo(scaled, amountOf(&document.Node{Text: "1e-6", Unit: quantity.Unit}).Exact())
	steps, rest := new(big.Int).QuoRem(scaled.Num(), scaled.Denom(), new(big.Int))
	steps.Add(steps, big.NewInt(int64(rest.Sign())))
	scaled.SetFrac(steps, big.NewInt(1e6))
	places, _ := scaled.FloatPrec()
	return m.Quantity(subject, *Word(owner, scaled.FloatString(places)), quantity.Unit)
}

// Exact is a valid quantity in base units.
func Exact(quantity *document.Node) *big.Rat { return amountOf(quantity).Exact() }
