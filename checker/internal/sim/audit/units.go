package audit

import (
	"math"
	"strconv"

	"nclint/schema"
)

// picos is a time in picoseconds.
type picos int64

const (
	second = 1e12
	// never can still be added to itself.
	never picos = 1 << 61
	// bitRounding is the part of a bit that sums of floats may be off by.
	bitRounding = 1e-5
	// relativeRounding is the share by which such a sum may be off where it is large.
	relativeRounding = 1e-12

	octet = 8
)

// A span includes its start, and not its end.
type span struct{ start, end picos }

func (s span) length() picos { return s.end - s.start }

func inPicos(seconds float64) picos { return picos(min(math.Round(seconds*second), float64(never))) }

func (t picos) String() string {
	if t >= never {
		return "the end of time"
	}
	return strconv.FormatFloat(float64(t)/1e6, 'f', -1, 64) + "us"
}

func amount(q *schema.Quantity) float64 {
	if q == nil {
		return 0
	}
	return q.Value
}

func duration(q *schema.Quantity) picos { return inPicos(amount(q)) }

// gain is how many bits a rate gives in a time.
func gain(rate float64, t picos) float64 { return rate * float64(t) / second }

// timeFor is how long a rate takes to give some bits, rounded up.
func timeFor(bits, rate float64) picos {
	if bits <= 0 {
		return 0
	}
	return picos(min(math.Ceil(bits*second/rate), float64(never)))
}

// divide gives the whole periods up to t, which may be negative, and what is left.
func divide(t, period picos) (whole, rest picos) {
	rest = (t%period + period) % period
	return (t - rest) / period, rest
}
