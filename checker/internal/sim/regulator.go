package sim

import (
	"cmp"
	"slices"
)

// This file is the asynchronous traffic shaper of 802.1Qcr. A frame is eligible
// once it has arrived, its flow's bucket allows it, and the frame before it in
// its group was eligible. The lane out of the group sees to the last.

// A regulatorGroup is all that comes from one queue upstream, whichever port
// it leaves by, or else all that starts at one node in queues of one number.
type regulatorGroup struct {
	upstream     *queue
	node, number int
}

func groupOf(before, h *hop) regulatorGroup {
	if before != nil {
		return regulatorGroup{upstream: before.queue}
	}
	return regulatorGroup{node: h.port.node, number: h.queue.number}
}

// A regulator is a flow's bucket at one hop, and the lanes of its group.
type regulator struct {
	*bucket
	in, out int
}

// newRegulator takes the one hop before, since no regulator stands where replicas have met.
func (b *builder) newRegulator(before, h *hop) *regulator {
	group := groupOf(before, h)
	return &regulator{h.flow.shapingBucket(b.overhead), b.numberOf(lane{group: group}), b.numberOf(lane{group: group, regulated: true})}
}

// shapingBucket gives the one bucket that a device is set to for a flow. It
// counts the overhead, and so has room for that of the smallest frames.
func (f *flow) shapingBucket(overhead int64) *bucket {
	if f.period > 0 {
		bits := float64(f.packets) * float64(f.largest+overhead)
		rate := bits / float64(f.period)
		return &bucket{rate: rate, burst: bits + rate*float64(f.jitter)}
	}
	slowest := slices.MinFunc(f.buckets, func(a, b bucket) int {
		return cmp.Or(cmp.Compare(a.rate, b.rate), cmp.Compare(a.burst, b.burst))
	})
	scale := float64(f.smallest+overhead) / float64(f.smallest)
	return &bucket{rate: slowest.rate * scale, burst: slowest.burst * scale}
}

// regulate gives the eligibility time of a frame that heads its group from now on.
func regulate(b *bucket, bits int64, now ticks) ticks {
	at := b.allows(bits, now)
	b.take(bits, at)
	return at
}
