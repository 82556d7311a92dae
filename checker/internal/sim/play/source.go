package play

import (
	"math"

	"nclint/schema"
)

// Two values of a flow's Size are not sizes.
const (
	// Absent is a frame that is not sent.
	Absent = 0
	// TokensLeft is the largest frame that the buckets allow at once, or else the smallest.
	TokensLeft = -1
)

// Silent is the Length of a flow that sends nothing.
const Silent = -1

const (
	// extraFrames is how many a run takes from a source beyond two bursts.
	extraFrames = 100
	// MostFrames is the most that a run takes from one source.
	MostFrames = 4096
	// horizon is the latest that a source starts, and the longest that it sends: many times the longest period.
	horizon = 16 * LongestTime
)

// A Flow is a source, periodic or limited by token buckets, and its hops.
type Flow struct {
	Index int32
	First []Arc
	Hops  []*Hop

	// Smallest and Largest leave out the padding and the overhead.
	Smallest, Largest int64
	Buckets           []Bucket
	Period, Jitter    Ticks
	// A Scheduled flow sends at its offset on its node's Clock, and the others at any phase.
	Scheduled bool
	Clock     Choice
	// Burst is how many full frames it can send at once.
	Burst int64

	// The source sends from Start on, for Length, which may be Silent. Late is the
	// jitter of a periodic frame, and how long any other waits after it is allowed.
	Start, Length, Size, Late Choice
	// Losses are those of its arcs, if it has replicas.
	Losses []Choice

	spec    *schema.Flow
	packets int32
	offset  Ticks
	// pace is 0 unless the frames of a period are handed over one by one.
	pace Ticks
	// limit is the most frames that it sends in a run.
	limit int32
	// states are those of its hops' mechanisms. They are reset only if it sends.
	states []state

	// The state of a run: when it sends, and its next frame.
	from, until Ticks
	frame       int32
	bits        int64
	// A paced frame belongs to a period, whose first frame was released at began.
	period int32
	began  Ticks
}

func (b *builder) newFlow(i int) *Flow {
	spec := &b.Spec.Flows[i]
	f := &Flow{
		Index: int32(i), spec: spec, Largest: bitsOf(spec.MaxPacket),
		Period: timeOf(spec.Period), Jitter: timeOf(spec.Jitter), packets: int32(spec.Packets),
		Scheduled: spec.Offset != nil && b.Spec.Precision != nil, offset: timeOf(spec.Offset),
		Clock: b.Ports[spec.Paths[0].Servers[0]].Clock,
	}
	if spec.Packets > 1 {
		f.pace = timeOf(spec.Paced)
	}
	f.Smallest = b.smallestFrame(f)
	for _, piece := range spec.Arrival {
		f.Buckets = append(f.Buckets, Bucket{Rate: piece.Rate.Value / ticksPerSecond, Burst: max(piece.Burst.Value, float64(f.Largest))})
	}
	least, most := f.bursts()
	f.Burst = int64(min(MostFrames, max(1, least)))
	f.limit = int32(min(MostFrames, 2*most+extraFrames))

	latest := LongestTime
	if f.Period > 0 {
		latest = f.Jitter
	}
	f.Start = b.offer(Range{Most: horizon})
	f.Length = b.offer(Range{Least: Silent, Most: horizon})
	f.Size = b.offer(Range{Least: f.Smallest, Most: f.Largest, Plain: f.Largest})
	f.Late = b.offer(Range{Most: latest})
	return f
}

func (b *builder) smallestFrame(f *Flow) int64 {
	stated := min(f.Largest, int64(math.Ceil(valueOf(f.spec.MinPacket))))
	switch {
	case stated != 0:
		return stated
	case f.Period == 0 && b.OnWire(0) > 0:
		// Such a spec is read as one of full frames, and has a finding that says so.
		return f.Largest
	}
	return min(f.Largest, Octet)
}

// bursts gives the least and the greatest of a flow's bursts, in full frames.
func (f *Flow) bursts() (least, most float64) {
	if f.Period > 0 {
		frames := float64(f.packets) * float64(1+f.Jitter/f.Period)
		return frames, frames
	}
	least = math.Inf(1)
	for _, piece := range f.spec.Arrival {
		frames := piece.Burst.Value / float64(f.Largest)
		least = min(least, frames)
		most = max(most, frames)
	}
	return least, most
}

func (s *Simulator) startSource(f *Flow) {
	length := s.plan[f.Length].Rest
	if length <= Silent {
		return
	}
	for _, state := range f.states {
		state.reset(s.plan)
	}
	for k := range f.Buckets {
		f.Buckets[k].fill()
	}
	f.frame = -1
	f.period = -1
	f.from = s.plan[f.Start].Rest
	if f.Scheduled {
		phase := f.offset + s.plan[f.Clock].Rest
		f.from = phase - FloorDiv(phase-f.from, f.Period)*f.Period
	}
	f.until = f.from + length
	s.events.add(s.nextFrame(f, f.from), releaseStep, 0, f.Index)
}

// release sends all frames that are due now.
func (s *Simulator) release(f *Flow, now Ticks) {
	next := now
	for next == now {
		if len(s.Visits) >= s.Room && f.frame > 0 {
			return
		}
		sent := sending{frame: f.frame, from: None, bits: s.OnWire(f.bits), released: now}
		if f.pace > 0 {
			sent.released = f.began
		}
		s.forward(sent, f.First, now)
		next = s.nextFrame(f, now)
	}
	s.events.add(next, releaseStep, 0, f.Index)
}

// nextFrame moves on to the next frame that is not absent, and gives its release.
func (s *Simulator) nextFrame(f *Flow, now Ticks) Ticks {
	for f.frame++; f.frame < f.limit; f.frame++ {
		f.bits = s.plan[f.Size].At(f.frame)
		if f.bits == Absent {
			continue
		}
		if f.bits == TokensLeft {
			f.bits = f.largestAllowed(now)
		}
		late := s.plan[f.Late].At(f.frame)
		if f.Period > 0 {
			return f.nextPeriod(now, late)
		}
		return f.nextTokens(now, late)
	}
	return Never
}

func (f *Flow) largestAllowed(now Ticks) int64 {
	bits := f.Largest
	for k := range f.Buckets {
		bits = min(bits, max(f.Smallest, WholeOctets(int64(f.Buckets[k].level(now)))))
	}
	return bits
}

func (f *Flow) nextPeriod(now, late Ticks) Ticks {
	period := f.frame / f.packets
	if f.pace > 0 && period == f.period {
		return now + f.pace
	}
	due := f.from + Ticks(period)*f.Period
	if due > f.until+f.Jitter {
		return Never
	}
	f.period = period
	// Frames keep their order. The one before was due no later, so this stays within the jitter.
	f.began = max(now, due+late)
	return f.began
}

func (f *Flow) nextTokens(now, late Ticks) Ticks {
	for k := range f.Buckets {
		now = f.Buckets[k].allowsAt(f.bits, now)
	}
	if now > f.until {
		return Never
	}
	for k := range f.Buckets {
		f.Buckets[k].take(f.bits, now+late)
	}
	f.until += late
	return now + late
}
