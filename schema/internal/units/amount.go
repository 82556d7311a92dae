package units

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// The limits on an amount. A value other than zero is within Smallest and
// Largest base units, so that products of a few values stay finite.
const (
	Smallest  = 1e-30
	Largest   = 1e30
	maxLength = 100
)

// blanks may part a number from its unit: the space, and the non-breaking and
// thin spaces of word processors.
const blanks = " \u00a0\u202f\u2009"

// An Amount is a number with a unit, as someone wrote it.
type Amount struct {
	text string
	unit *unit
	// bare is set for a zero without a unit, and implied for a number whose
	// unit comes from elsewhere in the file.
	bare, implied bool
}

// Parse reads text, and gives the float nearest to its value in base units. A
// bare number is in the unit implied, unless that is empty.
func Parse(text, implied string, dimension Dimension) (Amount, float64, *Mistake) {
	number, _, spelling := split(text)
	amount := Amount{text: text}
	if spelling == "" && implied != "" {
		spelling, amount.implied = implied, true
	}
	amount.unit = unitsBySpelling[spelling]
	if text == number && spelling == "" && isZero(number) {
		amount.unit, amount.bare = plainUnit(dimension), true
	}
	if number == "" || len(text) > maxLength || amount.unit == nil || amount.unit.dimension != dimension {
		return Amount{}, 0, diagnose(text, spelling, dimension)
	}
	value := amount.unit.times(number)
	if !isZero(number) && (value < Smallest || value > Largest) {
		return Amount{}, 0, outOfRange(value, dimension)
	}
	return amount, value, nil
}

// split cuts text after the unsigned decimal number that starts it, if any.
func split(text string) (number, gap, spelling string) {
	start := len(text) - len(strings.TrimPrefix(text, "+"))
	end := skipDigits(text, start)
	digits := end - start
	if strings.HasPrefix(text[end:], ".") {
		end = skipDigits(text, end+1)
		digits = end - start - 1
	}
	if digits == 0 {
		return "", "", text
	}
	if exponent := end + 1; exponent < len(text) && (text[end] == 'e' || text[end] == 'E') {
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if after := skipDigits(text, exponent); after > exponent {
			end = after
		}
	}
	spelling = text[end:]
	if spelling != "" && (spelling[0] == ' ' || spelling[0] >= 0x80) {
		spelling = strings.TrimLeft(spelling, blanks)
	}
	return text[:end], text[end : len(text)-len(spelling)], spelling
}

func skipDigits(text string, at int) int {
	for at < len(text) && '0' <= text[at] && text[at] <= '9' {
		at++
	}
	return at
}

func splitExponent(number string) (mantissa, exponent string) {
	for i := range len(number) {
		if number[i] == 'e' || number[i] == 'E' {
			return number[:i], number[i+1:]
		}
	}
	return number, "0"
}

func isZero(number string) bool {
	mantissa, _ := splitExponent(number)
	return mantissa != "" && strings.Trim(mantissa, "+.0") == ""
}

// times rounds only once: the power of ten goes into the exponent, and the
// power of two is exact.
func (u *unit) times(number string) float64 {
	// A short integer and the power of ten are exact, so this rounds once too.
	if len(number) <= 15 && skipDigits(number, 0) == len(number) {
		whole, _ := strconv.ParseInt(number, 10, 64)
		if u.prefix.tens < 0 {
			return float64(whole) / math.Pow10(-u.prefix.tens)
		}
		return math.Ldexp(float64(whole)*math.Pow10(u.prefix.tens), u.twos())
	}
	mantissa, exponent := splitExponent(number)
	// Both parsers saturate on overflow, and Parse refuses what comes of that.
	tens, _ := strconv.ParseInt(exponent, 10, 16)
	value, _ := strconv.ParseFloat(mantissa+"e"+strconv.Itoa(int(tens)+u.prefix.tens), 64)
	return math.Ldexp(value, u.twos())
}

// Exact is the value in base units. It is nil for the zero Amount.
func (a Amount) Exact() *big.Rat {
	if a.unit == nil {
		return nil
	}
	number, _, _ := split(a.text)
	if isZero(number) {
		return new(big.Rat)
	}
	value, _ := new(big.Rat).SetString(number)
	return value.Mul(value, a.unit.scale())
}

// Text is the amount as it stands in its file.
func (a Amount) Text() string { return a.text }

// String is the amount as written, with its unit even if that is implied.
func (a Amount) String() string {
	if a.implied {
		return a.text + a.unit.spelling
	}
	return a.text
}

// Implied says whether the unit comes from elsewhere in the file.
func (a Amount) Implied() bool { return a.implied }

// Class stands for all amounts that differ from this one only in their digits.
func (a Amount) Class() string {
	if a.bare {
		return "0"
	}
	return "1" + a.unit.spelling
}
