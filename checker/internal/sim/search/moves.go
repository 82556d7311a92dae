package search

import "nclint/checker/internal/sim/play"

// A move changes the draft around the visit v of a declared frame, which is
// near the target. It says whether that changed anything.
type move func(x *Search, v, target *play.Visit) bool

// moves lists them, each with its share of the draws in percent.
var moves = []struct {
	percent int
	make    move
}{
	{22, (*Search).meetTarget},
	{10, (*Search).meetEdge},
	{12, (*Search).shiftAtRandom},
	{5, (*Search).gatherAtTarget},
	{15, (*Search).resize},
	{3, (*Search).omit},
	{3, (*Search).resizeSlightly},
	{6, (*Search).changeLatency},
	{4, (*Search).changeRelease},
	{4, (*Search).changeRank},
	{4, (*Search).changeLoss},
	{3, (*Search).changeEarlyBackground},
	{2, (*Search).startEarlier},
	{7, (*Search).changeDevice},
}

const (
	// triesPerMove allows for moves that do not apply to the frame that they drew.
	triesPerMove = 8
	// earlyFrames is how many of a source's first frames are changed without having been seen.
	earlyFrames = 8
	// longestPause is in units of the scale.
	longestPause = 16
)

// change makes one move on the draft, and sometimes more.
func (x *Search) change() {
	for again := true; again; again = x.chance(0.3) {
		for range triesPerMove {
			if x.move() {
				break
			}
		}
	}
}

func (x *Search) move() (changed bool) {
	v, target := x.someVisits()
	if v == nil || x.chance(0.03) {
		f := pick(x, x.Flows...)
		length := x.draft[f.Length].Rest
		x.put(f.Length, pick(x, play.Silent, 0, x.scale, 2*length, length/2))
		if v == nil {
			x.draft[f.Size].SetAll(f.Largest)
		}
		return true
	}
	if v.Hop == nil {
		return x.changeBackground(v.Queue.Port, v.Frame)
	}
	if x.chance(0.1) && x.bringFlowTo(target) {
		return true
	}
	draw := x.random.IntN(100)
	for _, m := range moves {
		if draw < m.percent {
			return m.make(x, v, target)
		}
		draw -= m.percent
	}
	return false
}

func (x *Search) meetTarget(v, target *play.Visit) bool { return x.shift(v, x.toMeet(v, target)) }

func (x *Search) meetEdge(v, _ *play.Visit) bool { return x.shift(v, x.toEdge(v)) }

func (x *Search) shiftAtRandom(v, _ *play.Visit) bool { return x.shift(v, x.someShift()) }

func (x *Search) gatherAtTarget(_, target *play.Visit) bool { return x.gather(target, pick(x, 0.5, 1)) }

func (x *Search) resize(v, _ *play.Visit) bool {
	return x.spread(v.Hop.Flow.Size, v.Frame, x.someSize(v.Hop.Flow, v.Hop.Port))
}

func (x *Search) omit(v, _ *play.Visit) bool { return x.spread(v.Hop.Flow.Size, v.Frame, play.Absent) }

func (x *Search) resizeSlightly(v, _ *play.Visit) bool {
	const mostOctets = 16
	size := v.Hop.Flow.Size
	by := play.Octet * (x.random.Int64N(2*mostOctets+1) - mostOctets)
	return x.spread(size, v.Frame, x.clamp(size, v.Bits-x.Overhead+by))
}

func (x *Search) changeLatency(v, _ *play.Visit) bool {
	c := v.Hop.Latency
	if v.Hop.MayCut() && x.chance(0.5) {
		c = v.Hop.Storing
	}
	return x.spread(c, v.Frame, x.someValue(c))
}

func (x *Search) changeRelease(v, _ *play.Visit) bool {
	f := v.Hop.Flow
	if f.Period == 0 && x.chance(0.6) {
		x.saveUp(f, v.Frame+1)
		return true
	}
	return x.spread(f.Late, v.Frame, pick(x, 0, f.Jitter))
}

func (x *Search) changeRank(v, _ *play.Visit) bool { return x.put(v.Hop.Rank, x.someValue(v.Hop.Rank)) }

func (x *Search) changeLoss(v, _ *play.Visit) bool {
	losses := v.Hop.Flow.Losses
	return len(losses) > 0 && x.spread(pick(x, losses...), v.Frame, x.random.Int64N(2))
}

func (x *Search) changeEarlyBackground(v, _ *play.Visit) bool {
	return v.Hop.Port.Background != nil && x.changeBackground(v.Hop.Port, x.random.Int32N(earlyFrames))
}

// startEarlier has a flow start earlier, and end when it did.
func (x *Search) startEarlier(v, _ *play.Visit) bool {
	f := v.Hop.Flow
	more := f.Period
	if more == 0 {
		more = max(x.someShift(), x.someShift(), 1)
	}
	x.put(f.Length, x.draft[f.Length].Rest+more)
	return x.put(f.Start, x.draft[f.Start].Rest-more)
}

// changeDevice changes a port's clock, or what its standard leaves to its maker.
func (x *Search) changeDevice(v, _ *play.Visit) bool {
	c := x.someDeviceChoice(v.Hop.Port)
	return x.put(c, x.someValue(c))
}

func (x *Search) someDeviceChoice(p *play.Port) play.Choice {
	if len(p.Rounds) > 0 && x.chance(0.5) {
		r := pick(x, p.Rounds...)
		return pick(x, r.First, r.Style)
	}
	for _, habit := range p.Habits {
		if x.chance(0.3) {
			return habit
		}
	}
	return p.Clock
}

// bringFlowTo wakes a flow that is silent, or takes one from wherever it is, to meet a frame.
func (x *Search) bringFlowTo(target *play.Visit) bool {
	const triesForSilent = 3
	p := target.Queue.Port
	h := pick(x, p.Contenders()...)
	for tries := triesForSilent; tries > 0 && !x.isSilent(h.Flow); tries-- {
		h = pick(x, p.Contenders()...)
	}
	if h.Flow.Scheduled || target.Hop == h || target.Started == play.Never {
		return false
	}
	by := pick(x, target.Joined, target.Started) - 1
	if h.Queue.Number < target.Queue.Number {
		by = x.busySince(target) - 1
		// Only one lower frame can be in the way.
		for id := range x.seen {
			if v := &x.seen[id]; v.Hop != nil && v.Hop.Port == p && v.Started < by && v.Ended > by && x.chance(0.7) {
				x.put(v.Hop.Flow.Length, play.Silent)
			}
		}
	}
	x.send(h.Flow, by-x.transit(h), max(0, x.draft[h.Flow.Length].Rest))
	return true
}

func (x *Search) changeBackground(p *play.Port, frame int32) bool {
	bg := p.Background
	tenth := x.random.IntN(10)
	switch {
	case tenth < 1:
		return x.put(bg.Floods, 1-x.draft[bg.Floods].Rest)
	case tenth < 3:
		return x.spread(bg.Lead, frame, pick(x, 0, x.someValue(bg.Lead)))
	case tenth < 5:
		return x.spread(bg.Size, frame, play.Absent)
	case tenth < 7 && p.LongestUncut > 0:
		return x.spread(bg.Size, frame, x.clamp(bg.Size, p.LongestUncut-x.Overhead))
	}
	size := pick(x, play.LargestBits, play.WholeOctets(x.someValue(bg.Size)))
	return x.spread(bg.Size, frame, x.clamp(bg.Size, size))
}

// saveUp has a source wait before a frame until it has another burst, while the others go on sending.
func (x *Search) saveUp(f *play.Flow, frame int32) {
	b := pick(x, f.Buckets...)
	wait := min(play.TimeToEarn(b.Burst-float64(f.Largest), b.Rate), longestPause*x.scale)
	x.draft[f.Late].Set(frame, x.clamp(f.Late, wait))
	for _, other := range x.Flows {
		length := x.draft[other.Length].Rest
		if !x.isSilent(other) && (other != f || length < x.scale) {
			x.put(other.Length, max(length, wait+x.scale))
		}
	}
}
