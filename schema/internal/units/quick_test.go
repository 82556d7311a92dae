package units

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestQuickFormatAgreesWithExactArithmetic(t *testing.T) {
	random, answered := rand.New(rand.NewPCG(1, 2)), 0
	for text, dimension := range map[string]Dimension{"1B": Size, "1KiB": Size, "1Mbit": Size, "1ms": Time, "1µs": Time, "1Gbps": Rate, "1kB/s": Rate} {
		amount, own, _ := Parse(text, "", dimension)
		for k := range 4000 {
			value, keep := own*math.Pow(10, 16*random.Float64()-8), k%2 == 0
			if k%8 < 2 {
				value = own * math.Pow10(random.IntN(12)-6) * (1 + 1e-13*random.NormFloat64())
			}
			exact := decimalOf(value)
			u := amount.unit.fitting(exact)
			if keep {
				u = amount.unit.readable(exact)
			}
			want := u.show(round(exact.Quo(exact, u.scale()), shownDigits, true, noise))
			if got, ok := amount.unit.quickFormat(value, keep); ok {
				if answered++; got != want {
					t.Fatalf("%v beside %s: got %s, want %s", value, text, got, want)
				}
			}
		}
	}
	if answered < 14_000 {
		t.Errorf("it answered only %d times", answered)
	}
}
