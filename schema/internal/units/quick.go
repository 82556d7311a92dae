package units

import (
	"math"
	"strconv"
)

// quickFormat is Format in floats, many times faster, for tables of a million
// bounds. With keep, u stays unless it is unreadable. It declines a value that
// is close to a round one, where the errors of floats could show.
func (u unit) quickFormat(value float64, keep bool) (text string, ok bool) {
	number := value / u.roughScale()
	if !keep || number < 0.01 || number >= 100_000 {
		for i := len(u.family) - 1; i >= 0; i-- {
			u.prefix = u.family[i]
			if number = value / u.roughScale(); number >= 1 {
				break
			}
		}
		u.spelling = u.prefix.symbol + u.base
	}
	if !(number > 1e-6 && number < 1e4) {
		return "", false
	}
	perUnit := math.Pow10(shownDigits - 1 - int(math.Floor(math.Log10(number))))
	steps := number * perUnit
	if math.Abs(steps-math.Round(steps)) < 1e-6 {
		return "", false
	}
	return strconv.FormatFloat(math.Ceil(steps)/perUnit, 'f', -1, 64) + " " + u.spelling, u.spelling != ""
}

func (u *unit) roughScale() float64 { return math.Ldexp(math.Pow10(u.prefix.tens), u.twos()) }
