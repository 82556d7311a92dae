package schema

import (
	"math/big"

	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

// A Quantity is a size, a time or a rate that a spec states.
type Quantity struct {
	// Value is in bits, seconds or bits per second: the float nearest to Exact.
	Value float64
	// Span is the text without its quotes. Quantities that come from the same
	// text, as through an alias or a comprehension, have equal Spans.
	Span Span

	amount units.Amount
	slot   document.Slot
}

// Exact gives the value without rounding. The caller may change the result.
func (q *Quantity) Exact() *big.Rat {
	if exact := q.amount.Exact(); exact != nil {
		return exact
	}
	return new(big.Rat).SetFloat64(q.Value)
}

// isBelow compares two quantities exactly, and is false if either is nil.
func (q *Quantity) isBelow(other *Quantity) bool {
	if q == nil || other == nil {
		return false
	}
	return q.Value < other.Value || q.Value == other.Value && q.Exact().Cmp(other.Exact()) < 0
}

// String gives the quantity as it was written, with its unit even if the file
// only implies that.
func (q *Quantity) String() string {
	if text := q.amount.String(); text != "" {
		return text
	}
	return q.Format(q.Value)
}

// Format writes a value in q's unit for a message, as in "12.04 kB". It rounds
// up to four significant digits, and takes more where a value other than q's
// would look equal to q or on its wrong side. It changes the prefix only for a
// number below 0.01 or from 100000. +Inf is "unbounded".
func (q *Quantity) Format(value float64) string { return q.amount.Format(value, q.Value) }

// Rewrite gives the quantity that results from writing text in q.Span. That is
// value, rounded up or down to three significant digits in q's family of
// units, and to whole bytes or bits. It fails if q.Span is not a literal that
// can be replaced, or if a spec could not state the value.
func (q *Quantity) Rewrite(value float64, up bool) (changed *Quantity, text string, ok bool) {
	if q.slot == document.Fixed || q.slot == document.NumberSlot && !q.amount.Implied() {
		return nil, "", false
	}
	amount, rounded, ok := q.amount.Rewrite(value, up)
	if !ok {
		return nil, "", false
	}
	return &Quantity{Value: rounded, Span: q.Span, amount: amount, slot: q.slot}, amount.Text(), true
}

// FormatBits writes a size in B, kB, MB or above, rounded as by Quantity.Format.
func FormatBits(bits float64) string { return units.Format(bits, units.Size) }

// FormatSeconds writes a time in ns, us, ms or s, rounded as by Quantity.Format.
func FormatSeconds(seconds float64) string { return units.Format(seconds, units.Time) }

// FormatRate writes a rate in bps, kbps, Mbps or above, rounded as by
// Quantity.Format.
func FormatRate(bitsPerSecond float64) string { return units.Format(bitsPerSecond, units.Rate) }
