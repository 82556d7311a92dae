package play

import (
	"math"

	"nclint/schema"
)

// Ticks are picoseconds.
type Ticks = int64

const (
	ticksPerSecond = 1e12
	// Never is later than any event, and can still be added to itself.
	Never Ticks = 1 << 61
	// Octet is a byte, in bits.
	Octet = 8
	// bitRounding is the part of a bit that credit and tokens may lack through rounding.
	bitRounding = 1e-6
	// tickRounding is the part of a tick by which a quotient may miss a whole number.
	tickRounding = 1e-3
)

func valueOf(q *schema.Quantity) float64 {
	if q == nil {
		return 0
	}
	return q.Value
}

func timeOf(q *schema.Quantity) Ticks { return Ticks(math.Round(valueOf(q) * ticksPerSecond)) }

func bitsOf(q *schema.Quantity) int64 { return int64(valueOf(q)) }

// WholeOctets rounds bits down to whole bytes.
func WholeOctets(bits int64) int64 { return bits &^ (Octet - 1) }

// Seconds gives +Inf for Never.
func Seconds(t Ticks) float64 {
	if t >= Never {
		return math.Inf(1)
	}
	return float64(t) / ticksPerSecond
}

// TimeToEarn is how long missing bits take to come in, at a rate in bits per tick.
func TimeToEarn(missing, rate float64) Ticks {
	if missing <= bitRounding {
		return 0
	}
	return Ticks(min(max(1, math.Ceil(missing/rate-tickRounding)), float64(Never)))
}

// FloorDiv rounds down where t is negative too.
func FloorDiv(t, period Ticks) int64 {
	if t < 0 {
		t -= period - 1
	}
	return t / period
}
