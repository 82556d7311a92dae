package resolved

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

// A Quantity is a size, a time or a rate. The zero Quantity stands for one
// that is absent or invalid.
type Quantity struct {
	// Value is in bits, seconds or bits per second.
	Value  float64
	Amount units.Amount
	Node   *document.Node
}

// Size reads a node as a size.
func Size(node *document.Node) Quantity { return Measure(node, units.Size) }

// Time reads a node as a time.
func Time(node *document.Node) Quantity { return Measure(node, units.Time) }

// Rate reads a node as a rate.
func Rate(node *document.Node) Quantity { return Measure(node, units.Rate) }

// Measure reads a node as a quantity of some dimension.
func Measure(node *document.Node, dimension units.Dimension) Quantity {
	if !node.Valid() {
		return Quantity{}
	}
	amount, value, mistake := units.Parse(node.Text, node.Unit, dimension)
	if mistake != nil {
		return Quantity{}
	}
	return Quantity{Value: value, Amount: amount, Node: node}
}

// Stated says whether the quantity is there and valid.
func (q Quantity) Stated() bool { return q.Node != nil }

// IsZero is false for a quantity that is not stated.
func (q Quantity) IsZero() bool { return q.Stated() && q.Value == 0 }

// IsPositive is false for a quantity that is not stated.
func (q Quantity) IsPositive() bool { return q.Value > 0 }

// IsBelow compares two quantities exactly, and is false unless both are stated.
func (q Quantity) IsBelow(other Quantity) bool {
	if !q.Stated() || !other.Stated() {
		return false
	}
	return q.Value < other.Value || q.Value == other.Value && q.Amount.Exact().Cmp(other.Amount.Exact()) < 0
}

// String gives a stated quantity as it was written, with its unit.
func (q Quantity) String() string { return q.Amount.String() }

// Format writes a value in q's unit, for a message.
func (q Quantity) Format(value float64) string { return q.Amount.Format(value, q.Value) }

// Pieces are the items of a curve's list or, without one, the owner itself.
func Pieces(owner *document.Node, list string) []*document.Node {
	if node := owner.Get(list); node != nil {
		return node.ValidItems()
	}
	return []*document.Node{owner}
}
