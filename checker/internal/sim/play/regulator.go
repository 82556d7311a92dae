package play

import (
	"cmp"
	"slices"
)

// asynchronousShaping is the asynchronous traffic shaper of 802.1Qcr. A frame is
// eligible once it has arrived, its flow's bucket allows it, and the frame
// before it in its group was eligible.
var asynchronousShaping = mechanism{
	fields:   []string{"Queue.Regulated"},
	equipHop: addRegulator,
}

// A regulator is a flow's bucket at one hop.
type regulator struct {
	sim    *Simulator
	bucket Bucket
	// in and out are the lanes of its group: to the regulator, and out of it.
	in, out int
}

// groupLane gives a lane of the group of a hop. That is all that comes from one
// queue upstream, whichever port it leaves by, or else all that starts at one
// node in queues of one number. One hop before will do, since no regulator
// stands where replicas have met.
func groupLane(h *Hop, purpose string) lane {
	if h.Before != nil {
		return lane{purpose: purpose, queue: h.Before.Queue}
	}
	return lane{purpose: purpose, node: h.Port.node, number: h.Queue.Number}
}

func addRegulator(b *builder, h *Hop) {
	if !h.Queue.spec.Regulated {
		return
	}
	r := &regulator{
		sim: b.Simulator, bucket: b.shapingBucket(h.Flow),
		in:  b.numberOf(groupLane(h, "into regulator")),
		out: b.numberOf(groupLane(h, "out of regulator")),
	}
	h.holder = r
	h.Flow.states = append(h.Flow.states, r)
}

// shapingBucket gives the one bucket that a device is set to for a flow. It
// counts padding and overhead, and so has room for those of the smallest frames.
func (b *builder) shapingBucket(f *Flow) Bucket {
	if f.Period > 0 {
		bits := float64(f.packets) * float64(b.OnWire(f.Largest))
		rate := bits / float64(f.Period)
		// It fills again while a paced source hands over its frames.
		handing := Ticks(f.packets-1) * f.pace
		return Bucket{Rate: rate, Burst: bits + rate*float64(f.Jitter-handing)}
	}
	slowest := slices.MinFunc(f.Buckets, func(x, y Bucket) int {
		return cmp.Or(cmp.Compare(x.Rate, y.Rate), cmp.Compare(x.Burst, y.Burst))
	})
	scale := float64(b.OnWire(f.Smallest)) / float64(f.Smallest)
	return Bucket{Rate: slowest.Rate * scale, Burst: slowest.Burst * scale}
}

func (r *regulator) reset(Plan) { r.bucket.fill() }

// holdUntil gives a frame's eligibility time.
func (r *regulator) holdUntil(v *Visit, latencyEnds Ticks) Ticks {
	lanes := r.sim.lanes
	entered := max(latencyEnds, lanes[r.in])
	lanes[v.lane] = entered
	lanes[r.in] = entered
	eligible := r.bucket.allowsAt(v.Bits, max(entered, lanes[r.out]))
	r.bucket.take(v.Bits, eligible)
	lanes[r.out] = eligible
	return eligible
}
