package clock

import (
	"slices"

	"nclint/checker/internal/gate"
)

// A series has a time for each parcel of a flow. They ascend, and repeat with
// a period, so that parcels are numbered without end in both directions.
type series struct {
	times  []gate.Time
	period gate.Time
}

func (s series) at(parcel int) gate.Time {
	periods, k := gate.Time(parcel).Split(gate.Time(len(s.times)))
	return s.times[k] + gate.Time(periods)*s.period
}

// from gives the first parcel whose time is t or later.
func (s series) from(t gate.Time) int {
	periods, rest := (t - 1 - s.times[0]).Split(s.period)
	k, _ := slices.BinarySearch(s.times, s.times[0]+rest+1)
	return periods*len(s.times) + k
}

// plus gives a new series, which stops at the horizon.
func (s series) plus(shift gate.Time) series { return s.over(s.period, shift) }

// over is plus for a multiple of the period. Each parcel keeps its number.
func (s series) over(period, shift gate.Time) series {
	moved := series{make([]gate.Time, 0, s.countIn(period)), period}
	for start := gate.Time(0); start < period; start += s.period {
		for _, t := range s.times {
			moved.times = append(moved.times, max(min(start+t+shift, horizon), -horizon))
		}
	}
	return moved
}

// countIn is the number of parcels in a multiple of the period.
func (s series) countIn(period gate.Time) int { return int(period/s.period) * len(s.times) }

// ascend raises each time to the greatest of those before it.
func (s series) ascend() {
	most := slices.Max(s.times) - s.period
	for k := range s.times {
		most = max(most, s.times[k])
		s.times[k] = most
	}
}

// horizon is the time from which a parcel counts as never leaving. Sums of a few do not overflow.
const horizon = gate.Forever / 4

func sum(a, b gate.Time) gate.Time { return min(a+b, gate.Forever) }
