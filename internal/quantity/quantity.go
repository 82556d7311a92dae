// Package quantity reads the optional values of a network, for which absent means 0.
package quantity

import (
	"math/big"

	"nclint/schema"
)

// Value is 0 for a quantity that is not stated.
func Value(q *schema.Quantity) float64 {
	if q == nil {
		return 0
	}
	return q.Value
}

// Exact is Value without rounding. The caller may change the result.
func Exact(q *schema.Quantity) *big.Rat {
	if q == nil {
		return new(big.Rat)
	}
	return q.Exact()
}
