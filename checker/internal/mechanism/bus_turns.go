package mechanism

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
	"nclint/internal/tolerance"
)

// A stream counts the frames of one hop.
type stream struct {
	*model.Flow
	Source traffic.Source
	// jitter is what the way here has added to that of a periodic flow, or none.
	jitter fixpoint.Node
	// What counts within a time has come within one that is longer by spread, and by delay if there is one.
	spread float64
	delay  fixpoint.Node
}

func valueOrZero(x []float64, node fixpoint.Node) float64 {
	if node == none {
		return 0
	}
	return x[node]
}

func (s *stream) inputs(terms fixpoint.Terms) fixpoint.Terms {
	return s.Source.Pieces.Inputs(terms.PlusIfAny(s.jitter, 1).PlusIfAny(s.delay, 1))
}

// within is what counts in a time, ends included.
func (s *stream) within(x []float64, t float64) amount {
	return s.coming(x, t+s.spread+valueOrZero(x, s.delay))
}

// coming is what reaches the port in a time, ends included.
func (s *stream) coming(x []float64, t float64) amount {
	const roundsUp = 1 + tolerance.Relative
	most := amount{math.Inf(1), math.Inf(1)}
	for _, piece := range s.Source.Pieces {
		bits := x[piece.Node]
		if piece.Slope > 0 {
			bits += piece.Slope * t
		}
		most.bits = min(most.bits, bits)
	}
	if s.Shortest > 0 {
		most.frames = math.Floor(most.bits / s.Shortest * roundsUp)
	}
	if s.Frames > 0 {
		most.frames = min(most.frames, s.FramesIn((t+s.Jitter+valueOrZero(x, s.jitter))/s.Period*roundsUp))
	}
	most.bits = min(most.bits, most.frames*s.Packet)
	return most
}

// timeFor is the least time in which one more than some frames can reach the port.
func (s *stream) timeFor(x []float64, frames float64) (t float64) {
	if s.Frames > 0 {
		periods := math.Floor(frames / float64(s.Frames))
		t = periods*s.Period + (frames-periods*float64(s.Frames))*s.Pace - s.Jitter - valueOrZero(x, s.jitter)
	}
	for _, piece := range s.Source.Pieces {
		if lacking := (frames+1)*s.Shortest - x[piece.Node]; lacking > 0 {
			t = max(t, lacking/piece.Slope)
		}
	}
	return t
}

// framesWithin is the row of all that a periodic stream brings within its delay.
type framesWithin struct {
	stream
	span fixpoint.Node
}

// Value implements fixpoint.Function.
func (f framesWithin) Value(x []float64) float64 { return f.coming(x, x[f.span]).bits }

// Tangent implements fixpoint.Function.
func (f framesWithin) Tangent(x []float64, terms []fixpoint.Term) []fixpoint.Term {
	burst := f.BurstParam(f.LongTerm)
	return fixpoint.Add(terms, burst, f.Value(x)/x[burst])
}

// wholeTurns is the row of a contention's wait, up to the end of the frame. It
// counts whole frames and turns, and so has steps. It rests only on the delays of
// frames that were sent earlier, as package fixpoint asks of such a row.
type wholeTurns struct {
	*contention
	// smooth is a bound without steps.
	smooth fixpoint.Node
}

func (w wholeTurns) inputs() fixpoint.Terms {
	terms := fixpoint.Of(w.smooth)
	streams := slices.Concat(w.own, w.ahead)
	for _, r := range w.rivals {
		streams = append(streams, r.streams...)
	}
	for k := range streams {
		terms = streams[k].inputs(terms)
	}
	return terms
}

// Value implements fixpoint.Function.
func (w wholeTurns) Value(x []float64) float64 { return min(x[w.smooth], w.worst(x).wait) }

// Tangent implements fixpoint.Function.
func (w wholeTurns) Tangent(x []float64, terms []fixpoint.Term) []fixpoint.Term {
	worst := w.worst(x)
	if x[w.smooth] <= worst.wait {
		return fixpoint.Add(terms, w.smooth, 1)
	}
	total := tally{explains: true}
	w.addAll(&total, x, worst.own, worst.window)
	for _, term := range total.terms {
		terms = fixpoint.Add(terms, term.Node, term.Weight/w.rate)
	}
	return fixpoint.Add(terms, model.One, -worst.comes)
}

// Smooth implements fixpoint.Stepped.
func (w wholeTurns) Smooth() fixpoint.Function { return sameAs(w.smooth) }

// sameAs is a row that equals a node.
type sameAs fixpoint.Node

// Value implements fixpoint.Function.
func (s sameAs) Value(x []float64) float64 { return x[s] }

// Tangent implements fixpoint.Function.
func (s sameAs) Tangent(_ []float64, terms []fixpoint.Term) []fixpoint.Term {
	return fixpoint.Add(terms, fixpoint.Node(s), 1)
}

// A busWait is that of a frame which comes some time after its queue, or a higher one, has got work.
type busWait struct {
	comes, wait float64
	// own gives what its own streams have brought, and window is the time in which others can get ahead.
	own    func(s *stream) amount
	window float64
}

// mostSums limits the work for one wait. Past it, the smooth bound stands.
const mostSums = 1024

// worst tries each frame of the longest time in which the queues are never empty.
func (c *contention) worst(x []float64) busWait {
	unknown := busWait{wait: math.Inf(1)}
	sums := mostSums
	var busy float64
	meanwhile := func(s *stream) amount { return s.within(x, busy) }
	length := c.settle(x, meanwhile, &busy, 0, &sums)
	if len(c.own) == 0 || math.IsInf(length, 1) {
		return busWait{wait: length, own: meanwhile, window: busy}
	}
	shortest := math.Inf(1)
	for k := range c.own {
		shortest = min(shortest, c.own[k].Shortest)
	}
	var worst busWait
	window := 0.0
	for comes, last := 0.0, length+c.own[0].spread; comes <= last; {
		next := c.nextFrame(x, comes)
		if next <= comes {
			return unknown
		}
		own := c.between(x, comes, min(next, last))
		wait := c.settle(x, own, &window, shortest, &sums) - comes
		if math.IsInf(wait, 1) {
			return unknown
		}
		if wait > worst.wait {
			worst = busWait{comes, wait, own, window}
		}
		comes = next
	}
	return worst
}

// nextFrame is when the contention's own streams can first have brought more frames than by some time.
func (c *contention) nextFrame(x []float64, t float64) float64 {
	next := math.Inf(1)
	for k := range c.own {
		s := &c.own[k]
		next = min(next, s.timeFor(x, s.coming(x, t+c.overtaking).frames)-c.overtaking)
	}
	return next
}

// between covers the times from one frame to the next, in which only the bits can grow.
func (c *contention) between(x []float64, from, to float64) func(s *stream) amount {
	return func(s *stream) amount {
		frames := s.coming(x, from+c.overtaking).frames
		return amount{frames, min(frames*s.Packet, s.coming(x, to+c.overtaking).bits)}
	}
}

// settle widens a window until all that can come in it has been sent, but for a last frame
// of some size. It gives the time to the end of that frame, or +Inf once the sums are used up.
func (c *contention) settle(x []float64, own func(s *stream) amount, window *float64, last float64, sums *int) float64 {
	// overshoot ends an approach by ever smaller steps.
	const overshoot = 1 + 1e-4
	for ; *sums > 0; *sums-- {
		var total tally
		c.addAll(&total, x, own, *window)
		starts := (total.bits - last) / c.rate
		if starts <= *window || math.IsInf(starts, 1) {
			*sums--
			return total.bits / c.rate
		}
		*window = starts * overshoot
	}
	return math.Inf(1)
}

// addAll adds up the sum in the comment of plca.
func (c *contention) addAll(total *tally, x []float64, own func(s *stream) amount, window float64) {
	param, bits := c.first()
	total.add(c.net, param, bits)
	frames := 0.0
	add := func(s *stream, has amount) {
		frames += has.frames
		total.add(c.net, s.BurstParam(s.LongTerm), has.bits)
	}
	for k := range c.own {
		add(&c.own[k], own(&c.own[k]))
	}
	for k := range c.ahead {
		add(&c.ahead[k], c.ahead[k].within(x, window))
	}
	turns := math.Ceil(frames / c.frames)
	total.add(c.net, c.param, turns*c.emptyRound())
	if math.IsInf(total.bits, 1) {
		return
	}
	for _, r := range c.rivals {
		c.addTurns(total, r.sender, turns, func(k int) amount { return r.streams[k].within(x, window) })
	}
}
