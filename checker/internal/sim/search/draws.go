package search

import (
	"math"

	"nclint/checker/internal/sim/play"
)

// This file draws the values and the frames that moves work with.

func (x *Search) chance(p float64) bool { return x.random.Float64() < p }

// pick draws one of the items. One that is listed twice is twice as likely.
func pick[T any](x *Search, items ...T) T { return items[x.random.IntN(len(items))] }

// someRandomness draws about what share of its choices a starting plan takes at random.
func (x *Search) someRandomness() float64 { return pick(x, 0.1, 0.3, 0.6) }

// someValue draws from a choice's range, and mostly from its ends.
func (x *Search) someValue(c play.Choice) int64 {
	r := x.Ranges[c]
	return pick(x, r.Least, r.Most, r.Least+x.random.Int64N(r.Most-r.Least+1))
}

// someShift draws a time of either sign, from tiny to the whole scale.
func (x *Search) someShift() play.Ticks {
	const mostHalvings = 10
	return play.Ticks(float64(x.scale) * math.Exp2(-mostHalvings*x.random.Float64()) * pick(x, -1.0, 1))
}

// someSize draws from the sizes that tend to matter at a port, and from all others.
func (x *Search) someSize(f *play.Flow, p *play.Port) int64 {
	inRange := play.WholeOctets(x.someValue(f.Size))
	anySize := play.WholeOctets(x.random.Int64N(f.Largest + 1))
	size := pick(x, f.Largest, f.Largest, f.Smallest, f.Smallest, inRange, anySize)
	switch {
	case p.LongestUncut > 0 && x.chance(0.2):
		size = p.LongestUncut - x.Overhead
	case f.Period == 0 && x.chance(0.15):
		return play.TokensLeft
	case x.chance(0.15):
		size = x.someWastefulSize(f, p)
	}
	return x.clamp(f.Size, size)
}

// someWastefulSize draws one of which two, three or four just fail to fit into a window, or into a full frame.
func (x *Search) someWastefulSize(f *play.Flow, p *play.Port) int64 {
	room := x.OnWire(f.Largest)
	if q := pick(x, p.Queues...); q.Gate != nil {
		room = int64(min(play.LargestBits, float64(q.Gate.Longest)/p.TicksPerBit))
	}
	frames := 2 + x.random.Int64N(3)
	return play.WholeOctets(room/frames-x.Overhead) + play.Octet
}

// someVisits draws a target, mostly on the way of the goal's frame, and a visit near it at the same port.
func (x *Search) someVisits() (v, target *play.Visit) {
	if len(x.seen) == 0 {
		return nil, nil
	}
	target = &x.seen[x.random.IntN(len(x.seen))]
	if len(x.way) > 0 && x.chance(0.9) {
		target = &x.seen[pick(x, x.way...)]
	}
	if target.Joined == play.Never {
		return nil, nil
	}
	if x.chance(0.2) {
		return target, target
	}
	v = x.someVisitNear(target)
	// What holds up the other frame upstream counts too.
	if v.Before != play.None && x.chance(0.3) {
		target = &x.seen[v.Before]
		v = x.someVisitNear(target)
	}
	return v, target
}

// These weigh the visits near a target, by when they come.
const (
	weightMeanwhile  = 1.0
	weightLongBefore = 0.3
	weightAfter      = 0.1
	weightFirstAfter = 0.5
)

// someVisitNear draws a visit at the target's port. Those that start shortly before it are likelier.
func (x *Search) someVisitNear(target *play.Visit) *play.Visit {
	found := target
	total := 0.0
	for id := range x.seen {
		v := &x.seen[id]
		if v.Queue.Port != target.Queue.Port || v.Joined == play.Never {
			continue
		}
		weight := weightMeanwhile
		switch {
		case v.Joined > target.Ended && v.Frame == 0:
			weight = weightFirstAfter
		case v.Joined > target.Ended:
			weight = weightAfter
		case v.Ended < target.Joined-x.scale/2:
			weight = weightLongBefore
		}
		total += weight
		if x.random.Float64()*total < weight {
			found = v
		}
	}
	return found
}
