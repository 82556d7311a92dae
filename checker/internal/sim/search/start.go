package search

import (
	"math"

	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/play"
)

const (
	// spareVisits is the room that a run has beyond twice the visits of the plain one.
	spareVisits = 1 << 13
	// headStart leaves time before the sources start, for moves that make a flow earlier. It is in scales and in repeats.
	headStart = 4
)

// Survey finds the times that matter in the network, from a plain run.
func (x *Search) Survey() {
	x.draft = x.PlainPlan()
	x.Room = play.MostVisits
	x.try()
	// In a large network, long runs would use up all the effort.
	x.Room = min(play.MostVisits, 2*len(x.Visits)+spareVisits)
	x.scale = 1
	for _, v := range x.Visits {
		if v.Ended != play.Never {
			x.scale = max(x.scale, v.Ended-v.Released)
		}
	}
	for _, f := range x.Flows {
		if f.Scheduled {
			x.repeat = max(x.repeat, f.Period)
		}
	}
	for _, p := range x.Used {
		for _, q := range p.Queues {
			if q.Gate != nil {
				x.scale = max(x.scale, q.Gate.Cycle/2)
				x.repeat = max(x.repeat, q.Gate.Cycle)
			}
		}
	}
	x.scale = min(x.scale, play.LongestTime)
}

// sendAll makes a starting plan in which full bursts meet the goal's frame at
// each port. Unless it is to be plain, it takes some choices at random.
func (x *Search) sendAll(plain bool) candidate {
	randomness := 0.0
	if !plain {
		randomness = x.someRandomness()
	}
	x.beginDraft(randomness)
	if x.goal.Kind == sim.LeastDelay {
		x.hurry()
	}
	best := candidate{x.draft.Clone(), x.tryAndAdopt()}
	for depth := 1; depth <= len(x.way) && !x.Over(); depth++ {
		x.gather(x.atDepth(depth), 1-randomness/2)
		if score := x.tryAndAdopt(); score >= best.score {
			best = candidate{x.draft.Clone(), score}
		}
	}
	return best
}

// beginDraft has all sources start at about one time.
func (x *Search) beginDraft(randomness float64) {
	x.draft = x.PlainPlan()
	x.beginSources(randomness)
	for _, p := range x.Used {
		x.beginPort(p, randomness)
	}
}

func (x *Search) beginSources(randomness float64) {
	start := headStart*x.scale + x.random.Int64N(headStart*x.repeat+1)
	length := x.scale
	if randomness > 0 {
		// From about a third of the scale to about six times it.
		length = play.Ticks(float64(length) * math.Exp2(4*x.random.Float64()-1.5))
	}
	for _, f := range x.Flows {
		x.put(f.Start, start)
		x.put(f.Length, length)
		if f.Scheduled {
			x.put(f.Length, length+x.repeat)
		}
		x.draft[f.Late].Set(0, f.Jitter)
		if x.chance(randomness / 2) {
			x.put(f.Start, start+x.someShift())
		}
		if x.chance(randomness / 2) {
			x.draft[f.Size].SetAll(x.someSize(f, pick(x, f.Hops...).Port))
		}
		if len(f.Losses) > 0 && x.chance(0.7) {
			x.draft[pick(x, f.Losses...)].SetUpTo(x.random.Int32N(earlyFrames), 1)
		}
	}
	if f := pick(x, x.Flows...); f.Period == 0 && x.chance(randomness) {
		afterBurst := int32(min(play.MostFrames, f.Buckets[0].Burst/float64(f.Largest)))
		x.saveUp(f, afterBurst)
	}
}

func (x *Search) beginPort(p *play.Port, randomness float64) {
	if randomness > 0 {
		x.draft[p.Clock].SetAll(x.someValue(p.Clock))
	}
	for _, h := range p.Hops {
		if x.goal.Kind.OfFlow() && int(h.Flow.Index) == x.goal.Flow {
			x.put(h.Rank, play.TopRank)
		} else if randomness > 0 {
			x.put(h.Rank, x.random.Int64N(play.TopRank))
		}
		if x.chance(randomness) {
			// Frames bunch up if the first few are slow, and the rest quick.
			x.draft[h.Latency].SetFrom(x.random.Int32N(3), x.Ranges[h.Latency].Least)
		}
	}
	if randomness > 0 {
		for _, r := range p.Rounds {
			x.draft[r.First].SetAll(x.someValue(r.First))
			x.draft[r.Style].SetAll(x.someValue(r.Style))
		}
	}
	if p.Background != nil {
		x.beginBackground(p, randomness)
	}
}

func (x *Search) beginBackground(p *play.Port, randomness float64) {
	bg := p.Background
	x.put(bg.Size, play.LargestBits)
	if p.LongestUncut > 0 && x.chance(0.5) {
		x.put(bg.Size, p.LongestUncut-x.Overhead)
	}
	// Below all others, one frame at the right moment does more harm than many.
	belowAll := bg.Queue.Round == nil && bg.Queue == p.Queues[len(p.Queues)-1]
	if !belowAll || x.chance(randomness/3) {
		x.put(bg.Floods, 1)
	}
}

// hurry gives the goal's flow its smallest frames and the least latency, and mostly a free way.
func (x *Search) hurry() {
	f := x.Flows[x.goal.Flow]
	for _, other := range x.Flows {
		if other != f && x.chance(0.9) {
			x.put(other.Length, play.Silent)
		}
	}
	x.put(f.Size, f.Smallest)
	for _, h := range f.Hops {
		x.put(h.Latency, 0)
		x.dropBackground(h.Port)
	}
}
