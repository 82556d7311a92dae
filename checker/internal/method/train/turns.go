package train

import (
	"math"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/piecewise"
)

// turns is what a queue of a round needs besides. While it has frames, no other
// gets more turns than it does, the one that was under way included.
type turns struct {
	*contract.Turn
	// frames counts those that can join it within a time.
	frames piecewise.Line
	// shortest is its least frame, in bits.
	shortest float64
	// most is all the work that can be in it in one busy period, or just before.
	most float64
}

func (s *solver) addTurns(v *service, j int32) {
	v.speed = math.Inf(1)
	v.turns = &turns{Turn: v.queue.Turn, shortest: s.sizesOf(v.hops, bits).least, most: math.Inf(1)}
	if v.turns.Frames > 0 {
		v.turns.frames = s.arrivals(v.hops, count).Sooner(s.spreadAt(j))
	}
}

// needed is how many turns the queue takes for a frame and all before it, which came within a while.
func (t *turns) needed(r request, w while) float64 {
	if t.Bits > 0 {
		return math.Ceil((r.ahead + r.size) / t.Bits)
	}
	frames := t.frames.Most(w.time + instant)
	if t.shortest > 0 {
		frames = min(frames, r.ahead/t.shortest+1)
	}
	return math.Ceil(math.Floor(frames*(1+sameSize)) / t.Frames)
}

// blockedBy is what a frame of the queue itself adds to the blocking. A queue loses its
// turn as its last frame starts, so the next may wait for that and for a whole round.
func (t *turns) blockedBy(r request, v *service) float64 {
	if t == nil {
		return 0
	}
	own := min(v.sizes.most, t.most-r.ahead-v.sizes.least)
	// An express frame may itself be waiting for a fragment.
	if v.cutCost > 0 && !v.interruptible() {
		return max(own, 0)
	}
	return max(own-v.blocking, 0)
}
