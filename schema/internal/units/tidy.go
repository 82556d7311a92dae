package units

import "math/big"

// DimensionOf says what a unit measures. It is empty for an unknown unit.
func DimensionOf(spelling string) Dimension {
	if u := unitsBySpelling[spelling]; u != nil {
		return u.dimension
	}
	return ""
}

// Tidy writes the amount exactly, with its unit. An implied unit gives way to
// one that makes the text shorter, as 100Mbps is beside 100000000bps.
func (a Amount) Tidy() string {
	exact := a.Exact()
	switch {
	case exact.Sign() == 0:
		return "0"
	case !a.implied:
		return a.text
	}
	if fitted := a.unit.fitting(exact).write(exact); len(fitted) < len(a.unit.write(exact)) {
		return fitted
	}
	return a.unit.write(exact)
}

// Plus writes the exact sum of two amounts, with a unit.
func (a Amount) Plus(b Amount) string {
	sum := new(big.Rat).Add(a.Exact(), b.Exact())
	return a.unit.fitting(sum).write(sum)
}

func (u *unit) write(value *big.Rat) string {
	return decimalText(new(big.Rat).Quo(value, u.scale())) + u.spelling
}
