// Package meter works out the burst that a token bucket needs so as to pass all
// frames of a flow: the most by which the bits that come in some time can exceed
// what its rate refills in that time. Sizes are as the meter counts them.
package meter

import (
	"math"

	"nclint/checker/internal/model"
	"nclint/internal/policing"
)

// Arrivals is all that is known of the frames of one flow that come by one link.
type Arrivals struct {
	// Frame is the largest, or 0 for a fluid. Alike says that all have that size.
	Frame float64
	Alike bool
	// Buckets each hold for them.
	Buckets []model.TokenBucket
	// Schedule has no Frames unless the flow is periodic.
	Schedule Schedule
}

// A Schedule has Frames in each Period, Pace apart. Each may come up to Jitter after its time.
type Schedule struct{ Frames, Period, Pace, Jitter float64 }

// SpaceOut allows for a link on which each frame takes some time. The frames of a period then come
// at that pace or slower, both those that are early and those that are late. What the last
// waits for the others is part of the Jitter, and yet brings no two periods closer.
func (s *Schedule) SpaceOut(frameTime float64) {
	if pace := min(frameTime, s.Period/s.Frames); pace > s.Pace {
		s.Jitter = max(s.Jitter-(s.Frames-1)*(pace-s.Pace), 0)
		s.Pace = pace
	}
}

// Burst is +Inf if none is enough at that rate.
func (a *Arrivals) Burst(rate float64) float64 {
	burst := a.fluidBurst(rate)
	if a.Frame > 0 && (a.Alike || a.Schedule.Frames > 0) {
		burst = min(burst, a.wholeBurst(rate))
	}
	return max(burst, a.Frame)
}

// fluidBurst is the greatest of min(Buckets) − rate·t. That is at 0, or where a faster bucket meets a slower one.
func (a *Arrivals) fluidBurst(rate float64) float64 {
	least := math.Inf(1)
	for _, slow := range a.Buckets {
		if !policing.Covers(rate, slow.Rate) || math.IsInf(slow.Burst, 1) {
			continue
		}
		least = min(least, slow.Burst)
		for _, fast := range a.Buckets {
			if !policing.Covers(rate, fast.Rate) && fast.Burst < slow.Burst {
				meeting := (slow.Burst - fast.Burst) / (fast.Rate - slow.Rate)
				least = min(least, fast.Burst+(fast.Rate-rate)*meeting)
			}
		}
	}
	return least
}

// wholeBurst is the greatest of n·Frame − rate·(the least time for n frames).
// Some limits on that rise with n and the others fall, so it lies where they cross.
func (a *Arrivals) wholeBurst(rate float64) float64 {
	// mostFrames is still counted exactly.
	const mostFrames = 1 << 52
	crossed := func(n float64) bool { return a.rising(n, rate) >= a.falling(n, rate) }
	if math.IsInf(a.falling(1, rate), 1) {
		return math.Inf(1)
	}
	before := 0.0
	after := 1.0
	for !crossed(after) {
		if after >= mostFrames {
			return a.falling(1, rate)
		}
		before = after
		after *= 2
	}
	for after-before > 1 {
		middle := math.Floor((before + after) / 2)
		if crossed(middle) {
			after = middle
		} else {
			before = middle
		}
	}
	return max(a.rising(before, rate), a.falling(after, rate))
}

// rising is what n frames can need, by the buckets that are faster than the meter. Shorter frames need less.
func (a *Arrivals) rising(n, rate float64) float64 {
	bits := n * a.Frame
	need := bits
	for _, bucket := range a.Buckets {
		if !policing.Covers(rate, bucket.Rate) && bucket.Burst < bits {
			need = min(need, bits-rate*(bits-bucket.Burst)/bucket.Rate)
		}
	}
	return need
}

// falling is what n frames or more can need, by the schedule and the slower buckets.
func (a *Arrivals) falling(n, rate float64) float64 {
	need := a.scheduled(n, rate)
	for _, bucket := range a.Buckets {
		if a.Alike && bucket.Rate > 0 && policing.Covers(rate, bucket.Rate) && !math.IsInf(bucket.Burst, 1) {
			gain := max(rate/bucket.Rate-1, 0)
			need = min(need, bucket.Burst-gain*(n*a.Frame-bucket.Burst))
		}
	}
	return need
}

// scheduled is falling for the schedule alone. The need is linear within a period and
// does not grow from one to the next, so only n and the ends of two periods count.
func (a *Arrivals) scheduled(n, rate float64) float64 {
	s := &a.Schedule
	if s.Frames == 0 || !policing.Covers(rate, s.Frames*a.Frame/s.Period) || math.IsInf(s.Jitter, 1) {
		return math.Inf(1)
	}
	perPeriod := min(s.Frames*a.Frame-rate*s.Period, 0)
	perFrame := a.Frame - rate*s.Pace
	periods := math.Floor((n - 1) / s.Frames)
	frames := n - 1 - periods*s.Frames
	last := (s.Frames - 1) * perFrame
	return a.Frame + rate*s.Jitter + periods*perPeriod + max(frames*perFrame, last, perPeriod)
}
