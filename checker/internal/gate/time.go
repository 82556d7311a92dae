// Package gate is the arithmetic of gate schedules (802.1Qbv): when a queue may
// send, and how much of that time it is sure of. Sizes are times on the wire.
package gate

import "math"

// A Time is in whole picoseconds, since a window may fit a frame exactly.
type Time int64

// Forever is beyond any Time that counts, and small enough that a few can be added.
const Forever Time = 1 << 60

const (
	perSecond = 1e12
	// rounding is what floats may have added to a whole number.
	rounding = 1e-15
)

// Up rounds seconds up, to at most Forever.
func Up(seconds float64) Time {
	return Time(min(math.Ceil(picoseconds(seconds)), float64(Forever)))
}

// Down rounds seconds down, to at most Forever.
func Down(seconds float64) Time {
	return Time(min(math.Floor(picoseconds(seconds)), float64(Forever)))
}

// picoseconds is a whole number if only rounding keeps it from being one.
func picoseconds(seconds float64) float64 {
	exact := seconds * perSecond
	if whole := math.Round(exact); math.Abs(exact-whole) <= rounding*math.Abs(exact) {
		return whole
	}
	return exact
}

// Nearest is for seconds that are known to be a whole number of picoseconds.
func Nearest(seconds float64) Time { return Time(math.Round(seconds * perSecond)) }

// Seconds is +Inf from Forever on.
func (t Time) Seconds() float64 {
	if t >= Forever {
		return math.Inf(1)
	}
	return float64(t) / perSecond
}

// Split gives the number of whole periods up to t, which may be negative, and what is left.
func (t Time) Split(period Time) (periods int, rest Time) {
	periods = int(t / period)
	rest = t % period
	if rest < 0 {
		return periods - 1, rest + period
	}
	return periods, rest
}

// LongestMultiple is the longest time that CommonMultiple gives.
const LongestMultiple Time = 1e15

// CommonMultiple is the least, or Forever if that is too long. It passes over a 0.
func CommonMultiple(a, b Time) Time {
	if a == 0 || b == 0 {
		return max(a, b)
	}
	times := a / greatestCommonDivisor(a, b)
	if b > LongestMultiple/times {
		return Forever
	}
	return times * b
}

func greatestCommonDivisor(a, b Time) Time {
	for b > 0 {
		a, b = b, a%b
	}
	return a
}
