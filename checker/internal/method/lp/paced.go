package lp

import (
	"math"

	"nclint/checker/internal/model"
)

// appendPacedSteps has a step for each frame of a paced flow that comes after
// those of time 0. Later ones take a few frames early, so that steps stay few.
func appendPacedSteps(steps []step, flow *model.Flow, jitter, until float64) []step {
	// A step has one more frame for each so many that have come by steps.
	const framesPerStride = 16
	perPeriod := float64(flow.Frames)
	atOnce := flow.FramesIn(jitter/flow.Period + earlyStep)
	// The next frame has a number within its period, which begins at start.
	start := (math.Floor(atOnce/perPeriod)-earlyStep)*flow.Period - jitter
	next := math.Mod(atOnce, perPeriod)
	stepped := 0.0
	for {
		time := start + next*flow.Pace
		if !(time <= until) {
			return steps
		}
		frames := min(1+math.Floor(stepped/framesPerStride), perPeriod-next)
		steps = append(steps, step{max(time, 0), frames * flow.Packet})
		stepped += frames
		next += frames
		if next == perPeriod {
			start += flow.Period
			next = 0
		}
	}
}
