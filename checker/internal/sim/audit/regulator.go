package audit

import (
	"cmp"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/schema"
)

// asynchronousShaping is the asynchronous traffic shaper of 802.1Qcr.
var asynchronousShaping = mechanism{
	fields:     []string{"Queue.Regulated"},
	checkTrace: (*audit).checkRegulators,
}

// A regulator serves the flows that come from one queue of the port before or,
// at their source, that join queues of one number.
type regulator struct{ node, from, queue int }

func (r *row) regulated() bool { return r.hop != nil && r.queue.Regulated }

func (a *audit) regulatorOf(r *row) regulator {
	if r.from == sim.Source {
		return regulator{a.nodeOf(r.server), r.from, r.queue.Priority}
	}
	return regulator{from: r.from, queue: a.QueueOf(r.flow, r.from)}
}

// checkRegulators requires that frames leave a regulator in order, and within
// their flows' buckets. It marks those that may have waited for either.
func (a *audit) checkRegulators() error {
	buckets := map[*hop]*bucket{}
	last := map[regulator]*row{}
	for _, r := range a.rows {
		if !r.regulated() {
			continue
		}
		if buckets[r.hop] == nil {
			buckets[r.hop] = new(a.shapingBucket(&a.Flows[r.flow]))
		}
		b := buckets[r.hop]
		at := a.regulatorOf(r)
		ahead := last[at]
		if ahead != nil && r.joined < ahead.joined {
			return a.fault(r, "overtakes %s in their regulator", a.name(ahead))
		}
		last[at] = r
		r.held = ahead != nil && r.joined == ahead.joined || r.joined <= b.surelyHolds(r.bits)
		if r.joined == never {
			continue
		}
		if lack := b.take(r.bits, r.joined); lack > 0 {
			return a.fault(r, "leaves its regulator at %v, when its bucket lacks %.6g bits", r.joined, lack)
		}
	}
	return nil
}

// shapingBucket is a flow's slowest, and counts padding and overhead.
func (a *audit) shapingBucket(f *schema.Flow) bucket {
	if f.Period != nil {
		bits := float64(f.Packets) * a.onWire(amount(f.MaxPacket))
		rate := bits / amount(f.Period)
		refilled := gain(rate, picos(f.Packets-1)*duration(f.Paced))
		return bucket{rate: rate, burst: bits - refilled + rate*amount(f.Jitter)}
	}
	b := declared(f, slices.MinFunc(f.Arrival, func(x, y schema.TokenBucket) int {
		return cmp.Or(cmp.Compare(amount(x.Rate), amount(y.Rate)), cmp.Compare(amount(x.Burst), amount(y.Burst)))
	}))
	if least := a.leastPacket(f); least > 0 {
		scale := a.onWire(least) / least
		b.rate *= scale
		b.burst *= scale
	}
	return b
}
