package clock

import (
	"math"
	"slices"

	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
)

// A release is a flow's parcels. Each leaves the talker within [first, last].
type release struct {
	flow        *model.Flow
	first, last series
	// slice is the longest parcel of a flow without an offset, and otherwise 0.
	slice gate.Time
}

func newRelease(flow *model.Flow, g grid) *release {
	period := periodOf(flow)
	if period == 0 {
		return g.release(flow)
	}
	return &release{
		flow:  flow,
		first: due(flow, gate.Down).plus(gate.Down(flow.Offset)),
		last:  due(flow, gate.Up).plus(gate.Up(flow.Offset) + gate.Up(flow.Jitter)),
	}
}

// parcelsPerPeriod is for a flow with an offset. Each paced frame is a parcel of its own.
func parcelsPerPeriod(flow *model.Flow) int {
	if flow.Pace > 0 {
		return flow.Frames
	}
	return 1
}

// due gives the instants of a flow's parcels, from its offset on.
func due(flow *model.Flow, round func(seconds float64) gate.Time) series {
	s := series{make([]gate.Time, parcelsPerPeriod(flow)), periodOf(flow)}
	for k := range s.times {
		s.times[k] = round(float64(k) * flow.Pace)
	}
	return s
}

// release is that of a flow without an offset.
func (g grid) release(flow *model.Flow) *release {
	starts := series{make([]gate.Time, g.slices), g.cycle}
	for k := range starts.times {
		starts.times[k] = gate.Time(k) * g.cycle / g.slices
	}
	ends := series{append(slices.Clone(starts.times[1:]), g.cycle), g.cycle}
	return &release{flow: flow, first: starts, last: ends, slice: (g.cycle + g.slices - 1) / g.slices}
}

// frames is the most that some parcels in a row hold, for a periodic flow.
func (r *release) frames(parcels int) float64 {
	// onBoundary keeps rounding from losing a release at the very end of a slice.
	const onBoundary = 1e-12
	if r.slice > 0 {
		return r.flow.FramesIn((float64(parcels)*r.slice.Seconds() + r.flow.Jitter) / r.flow.Period * (1 + onBoundary))
	}
	return float64(parcels) * float64(r.flow.Frames/parcelsPerPeriod(r.flow))
}

// bits is the most that some parcels in a row hold.
func (r *release) bits(parcels int) float64 {
	switch {
	case parcels <= 0:
		return 0
	case r.flow.Frames > 0:
		return r.frames(parcels) * r.flow.Packet
	}
	least := math.Inf(1)
	for _, bucket := range r.flow.Arrival {
		least = min(least, bucket.Burst+bucket.Rate*float64(parcels)*r.slice.Seconds())
	}
	return least
}
