package model

import (
	"iter"
	"math"
)

// earlyStep is the part of a period by which a step is taken sooner, so that rounding loses no tie.
const earlyStep = 1e-10

// Released is the most frames that a periodic flow releases in a time, ends included and jitter aside.
func (f *Flow) Released(time float64) float64 { return f.FramesIn(time/f.Period + earlyStep) }

// Steps yields each t up to until at which Released(jitter + t) rises, and by how many frames.
func (f *Flow) Steps(jitter, until float64) iter.Seq2[float64, float64] {
	return func(yield func(time, frames float64) bool) {
		if f.Pace > 0 {
			f.pacedSteps(jitter, until, yield)
			return
		}
		first := (math.Floor(jitter/f.Period+earlyStep)+1-earlyStep)*f.Period - jitter
		for t := first; t <= until; t += f.Period {
			if !yield(max(t, 0), float64(f.Frames)) {
				return
			}
		}
	}
}

// pacedSteps has a step for each frame. Later ones take a few frames early, so that steps stay few.
func (f *Flow) pacedSteps(jitter, until float64, yield func(time, frames float64) bool) {
	// A step has one more frame for each so many that have come by steps.
	const framesPerStride = 16
	perPeriod := float64(f.Frames)
	atOnce := f.Released(jitter)
	// The next frame has a number within its period, which begins at start.
	start := (math.Floor(atOnce/perPeriod)-earlyStep)*f.Period - jitter
	next := math.Mod(atOnce, perPeriod)
	stepped := 0.0
	for {
		time := start + next*f.Pace
		frames := min(1+math.Floor(stepped/framesPerStride), perPeriod-next)
		if !(time <= until) || !yield(max(time, 0), frames) {
			return
		}
		stepped += frames
		next += frames
		if next == perPeriod {
			start += f.Period
			next = 0
		}
	}
}
