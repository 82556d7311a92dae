package sim

import (
	"math"

	"nclint/schema"
)

// ticks are picoseconds.
type ticks = int64

const (
	ticksPerSecond = 1e12
	// never is later than any event, and can still be added to itself.
	never ticks = 1 << 61
	// crumb is the part of a bit that credit and tokens may lack through rounding.
	crumb = 1e-6
	// slack is the part of a tick by which a quotient may miss a whole number.
	slack = 1e-3
)

func valueOf(q *schema.Quantity) float64 {
	if q == nil {
		return 0
	}
	return q.Value
}

func timeOf(q *schema.Quantity) ticks { return ticks(math.Round(valueOf(q) * ticksPerSecond)) }

func bitsOf(q *schema.Quantity) int64 { return int64(valueOf(q)) }

func seconds(t ticks) float64 {
	if t >= never {
		return math.Inf(1)
	}
	return float64(t) / ticksPerSecond
}

// timeToEarn is how long missing bits take to come in, at a rate in bits per tick.
func timeToEarn(missing, rate float64) ticks {
	if missing <= crumb {
		return 0
	}
	return ticks(min(max(1, math.Ceil(missing/rate-slack)), float64(never)))
}

// floorDiv rounds down where t is negative too.
func floorDiv(t, period ticks) int64 {
	if t < 0 {
		t -= period - 1
	}
	return t / period
}
