package checker

import (
	"math/big"
	"strconv"

	"nclint/schema"
)

// A variant is a spec as it would be after some edits. The zero variant is
// the spec itself.
type variant struct {
	// quantities and priorities replace whatever is stated at a span, since one
	// piece of text can serve many entries.
	quantities map[schema.Span]*schema.Quantity
	priorities map[schema.Span]int
	// factor, unless zero, multiplies the rate of every flow.
	factor float64
}

func (v variant) stated(q *schema.Quantity) *schema.Quantity {
	if q != nil && len(v.quantities) > 0 {
		if changed, ok := v.quantities[q.Span]; ok {
			return changed
		}
	}
	return q
}

// value and exact are 0 for a quantity that is not stated.
func (v variant) value(q *schema.Quantity) float64 {
	if q == nil {
		return 0
	}
	return v.stated(q).Value
}

func (v variant) exact(q *schema.Quantity) *big.Rat {
	if q == nil {
		return new(big.Rat)
	}
	return v.stated(q).Exact()
}

func (v variant) priorityOf(flow *schema.Flow) int {
	if priority, ok := v.priorities[flow.PrioritySpan]; ok {
		return priority
	}
	return flow.Priority
}

func (v variant) growth() float64 {
	if v.factor == 0 {
		return 1
	}
	return v.factor
}

// exactGrowth reads the factor as the decimal that a user would have written.
func (v variant) exactGrowth() *big.Rat {
	if v.factor == 0 {
		return big.NewRat(1, 1)
	}
	growth, _ := new(big.Rat).SetString(strconv.FormatFloat(v.factor, 'g', -1, 64))
	return growth
}
