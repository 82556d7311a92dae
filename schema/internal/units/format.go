package units

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	shownDigits   = 4
	writtenDigits = 3
	// noise is the relative error of floats that rounding forgives.
	noise = 1e-12
	// floatDigits tell any two floats apart, with one to spare.
	floatDigits = 18
)

// Format writes a value in a unit that fits it, rounded up.
func Format(value float64, dimension Dimension) string {
	if !isFinite(value) {
		return "unbounded"
	}
	if text, ok := plainUnit(dimension).quickFormat(value, false); ok {
		return text
	}
	exact := decimalOf(value)
	u := plainUnit(dimension).fitting(exact)
	return u.show(round(exact.Quo(exact, u.scale()), shownDigits, true, noise))
}

// Format writes a value in a's unit, rounded up. It takes as many digits as
// are needed for the result to compare with a as the value compares with own,
// which is a as a float.
func (a Amount) Format(value, own float64) string {
	switch {
	case a.unit == nil:
		return Format(value, "")
	case a.bare || !isFinite(value):
		return Format(value, a.unit.dimension)
	}
	// Rounding cannot carry a value this far from own to its other side.
	if text, ok := a.unit.quickFormat(value, true); ok && math.Abs(value-own) > 0.01*own {
		return text
	}
	exact := decimalOf(value)
	u := a.unit.readable(exact)
	number := exact.Quo(exact, u.scale())
	reference := a.Exact()
	reference.Quo(reference, u.scale())

	shown := round(number, shownDigits, true, noise)
	side := big.NewFloat(value).Cmp(big.NewFloat(own))
	for digits := shownDigits + 1; digits <= floatDigits && shown.Cmp(reference) != side; digits++ {
		if side == 0 || digits > 12 {
			shown = round(number, digits, true, 0)
		} else {
			shown = round(number, digits, true, noise)
		}
	}
	return u.show(shown)
}

// Rewrite gives an amount near value, on the side asked for and written in a's
// style, and its value. It fails if no valid amount is near.
func (a Amount) Rewrite(value float64, up bool) (changed Amount, rounded float64, ok bool) {
	if a.unit == nil || !isFinite(value) || value < 0 {
		return Amount{}, 0, false
	}
	exact := decimalOf(value)
	u := a.unit
	switch {
	case a.bare:
		u = u.fitting(exact)
	case !a.implied:
		u = u.readable(exact)
	}
	number := round(exact.Quo(exact, u.scale()), writtenDigits, up, noise)
	if u.dimension == Size && u.prefix.symbol == "" {
		number = roundToInteger(number, up)
	}
	text := decimalText(number)
	if _, gap, _ := split(a.text); !a.implied {
		text += gap + u.spelling
	}
	changed, rounded, mistake := Parse(text, u.spelling, u.dimension)
	return changed, rounded, mistake == nil
}

func (u *unit) show(number *big.Rat) string {
	return strings.TrimSpace(decimalText(number) + " " + u.spelling)
}

func isFinite(value float64) bool { return !math.IsInf(value, 0) && !math.IsNaN(value) }

// decimalOf is the shortest decimal that reads as value.
func decimalOf(value float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'e', -1, 64))
	return exact
}

func decimalText(number *big.Rat) string {
	places, _ := number.FloatPrec()
	return number.FloatString(places)
}

// round keeps some significant digits. A number that is past a round one by
// less than the relative tolerance becomes that one.
func round(number *big.Rat, digits int, up bool, tolerance float64) *big.Rat {
	if number.Sign() == 0 {
		return new(big.Rat)
	}
	_, exponent := splitExponent(new(big.Float).SetPrec(128).SetRat(number).Text('e', 2*floatDigits))
	magnitude, _ := strconv.Atoi(exponent)
	step := powerOfTen(magnitude + 1 - digits)
	steps := new(big.Rat).Quo(number, step)

	rounded := roundToInteger(steps, !up)
	gap, _ := new(big.Rat).Sub(steps, rounded).Float64()
	if size, _ := steps.Float64(); math.Abs(gap) > tolerance*math.Abs(size) {
		rounded = roundToInteger(steps, up)
	}
	return rounded.Mul(rounded, step)
}

func roundToInteger(number *big.Rat, up bool) *big.Rat {
	floor := new(big.Int).Div(number.Num(), number.Denom())
	if up && !number.IsInt() {
		floor.Add(floor, big.NewInt(1))
	}
	return new(big.Rat).SetInt(floor)
}
