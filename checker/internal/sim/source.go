package sim

import "math"

// Two values of a flow's size are not sizes.
const (
	absent = 0
	// tokensLeft is the largest frame that the buckets allow at once, or else the smallest.
	tokensLeft = -1
)

// A run takes at most extraFrames from a source beyond two bursts, and at most mostFrames.
const (
	extraFrames = 100
	mostFrames  = 4096
	// mostVisits and spareVisits set a run's room.
	mostVisits, spareVisits = 1 << 17, 1 << 13
)

// A flow is a source, periodic or limited by token buckets, and its hops.
type flow struct {
	index int32
	first []arc
	hops  []*hop

	// The sizes leave out the overhead.
	smallest, largest int64
	buckets           []bucket
	period, jitter    ticks
	packets           int32
	// A scheduled flow sends at offset on its node's clock, and the others at any phase.
	scheduled bool
	offset    ticks
	clock     choice
	// It can send burst full frames at once, and sends at most limit in a run.
	burst int64
	limit int32

	// The source sends from start on, for length; not at all if that is negative.
	// late is the jitter of a periodic frame, and how long any other waits after it is allowed.
	start, length, size, late choice
	// losses are those of its arcs, if it has replicas.
	losses []choice

	// The state of a run: when it sends, and its next frame.
	from, until ticks
	frame       int32
	bits        int64
}

func (b *builder) newFlow(i int) *flow {
	spec := &b.spec.Flows[i]
	f := &flow{
		index: int32(i), largest: bitsOf(spec.MaxPacket),
		period: timeOf(spec.Period), jitter: timeOf(spec.Jitter), packets: int32(spec.Packets),
		scheduled: spec.Offset != nil && b.spec.Precision != nil, offset: timeOf(spec.Offset),
		clock: b.ports[spec.Paths[0].Servers[0]].clock,
	}
	f.smallest = min(f.largest, int64(math.Ceil(valueOf(spec.MinPacket))))
	if f.smallest == 0 {
		f.smallest = min(f.largest, 8)
		// Such a spec is read as one of full frames, and has a finding that says so.
		if f.period == 0 && b.overhead > 0 {
			f.smallest = f.largest
		}
	}
	burst, atOnce, latest := 0.0, math.Inf(1), ticks(longestSeconds*ticksPerSecond)
	for _, piece := range spec.Arrival {
		f.buckets = append(f.buckets, bucket{rate: piece.Rate.Value / ticksPerSecond, burst: max(piece.Burst.Value, float64(f.largest))})
		frames := piece.Burst.Value / float64(f.largest)
		burst, atOnce = max(burst, frames), min(atOnce, frames)
	}
	f.start, f.length = b.offer(0, 16*latest, 0), b.offer(-1, 16*latest, 0)
	if f.period > 0 {
		burst, latest = float64(f.packets)*float64(1+f.jitter/f.period), f.jitter
		atOnce = burst
	}
	f.burst, f.limit = int64(min(mostFrames, max(1, atOnce))), int32(min(mostFrames, 2*burst+extraFrames))
	f.size, f.late = b.offer(f.smallest, f.largest, f.largest), b.offer(0, latest, 0)
	return f
}

func (s *Simulator) startSource(f *flow) {
	length := s.plan[f.length].rest
	if length < 0 {
		return
	}
	for _, h := range f.hops {
		if h.regulator != nil {
			h.regulator.fill()
		}
		if h.eliminator != nil {
			h.eliminator.reset()
		}
	}
	for k := range f.buckets {
		f.buckets[k].fill()
	}
	f.from, f.frame = s.plan[f.start].rest, -1
	if f.scheduled {
		phase := f.offset + s.plan[f.clock].rest
		f.from = phase - floorDiv(phase-f.from, f.period)*f.period
	}
	f.until = f.from + length
	s.events.add(s.nextFrame(f, f.from), releaseStep, 0, f.index)
}

// release sends all frames that are due now.
func (s *Simulator) release(f *flow, now ticks) {
	next := now
	for ; next == now; next = s.nextFrame(f, now) {
		if len(s.visits) >= s.room && f.frame > 0 {
			return
		}
		s.forward(visit{frame: f.frame, before: none, bits: f.bits + s.overhead, released: now}, f.first, now)
	}
	s.events.add(next, releaseStep, 0, f.index)
}

// nextFrame moves on to the next frame that is not absent, and gives its release.
func (s *Simulator) nextFrame(f *flow, now ticks) ticks {
	for f.frame++; f.frame < f.limit; f.frame++ {
		if f.bits = s.plan[f.size].at(f.frame); f.bits == absent {
			continue
		}
		if f.bits == tokensLeft {
			f.bits = f.largest
			for k := range f.buckets {
				f.bits = min(f.bits, max(f.smallest, int64(f.buckets[k].level(now))&^7))
			}
		}
		late := s.plan[f.late].at(f.frame)
		if f.period > 0 {
			return f.nextPeriod(now, late)
		}
		return f.nextTokens(now, late)
	}
	return never
}

func (f *flow) nextPeriod(now, late ticks) ticks {
	due := f.from + ticks(f.frame/f.packets)*f.period
	if due > f.until+f.jitter {
		return never
	}
	// Frames keep their order. The one before was due no later, so this stays within the jitter.
	return max(now, due+late)
}

func (f *flow) nextTokens(now, late ticks) ticks {
	for k := range f.buckets {
		now = f.buckets[k].allows(f.bits, now)
	}
	if now > f.until {
		return never
	}
	for k := range f.buckets {
		f.buckets[k].take(f.bits, now+late)
	}
	f.until += late
	return now + late
}
