// Package tolerance says how much of a difference is only rounding.
package tolerance

import "math"

// Relative is the fraction by which a bound may pass its limit, and within
// which two bounds count as the same.
const Relative = 1e-9

// Within says whether a bound is finite and keeps a limit.
func Within(bound, limit float64) bool {
	return !math.IsInf(bound, 1) && bound <= limit*(1+Relative)
}

// WholeBytes rounds a range of bits outwards. A little slack keeps the noise of floats from costing a byte.
func WholeBytes(leastBits, mostBits float64) (least, most float64) {
	const slack = 1e-6
	return math.Floor(leastBits/8 + slack), math.Ceil(mostBits/8 - slack)
}
