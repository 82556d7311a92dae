package fluid

import (
	"math"
	"slices"
)

// A queue holds, in order of arrival, the hops that a scheduler cannot tell apart.
type queue struct {
	hops    []int
	parcels []parcel
	// filling and draining are its rates until the next event.
	filling, draining float64
}

// A parcel is one packet, or fluid of one mixture.
type parcel struct {
	// unsent is what remains of it.
	unsent float64
	// mix is each of the queue's hops' share.
	mix []float64
	// packet is its whole size, and 0 for fluid.
	packet float64
}

func (q *queue) empty() bool { return len(q.parcels) == 0 }

// push adds what is for its hops of some deliveries: one packet, or fluid that stays mixed.
func (q *queue) push(together []delivery) {
	added := parcel{mix: make([]float64, len(q.hops))}
	for _, d := range together {
		if k := slices.Index(q.hops, d.hop); k >= 0 {
			added.mix[k], added.unsent = d.bits, added.unsent+d.bits
		}
	}
	if added.unsent == 0 {
		return
	}
	for k := range added.mix {
		added.mix[k] /= added.unsent
	}
	if together[0].packet {
		added.packet = added.unsent
	} else if q.endsWith(added.mix) {
		q.parcels[len(q.parcels)-1].unsent += added.unsent
		return
	}
	q.parcels = append(q.parcels, added)
}

func (q *queue) endsWith(mix []float64) bool {
	if q.empty() {
		return false
	}
	last := q.parcels[len(q.parcels)-1]
	return last.packet == 0 && slices.EqualFunc(last.mix, mix, func(a, b float64) bool { return math.Abs(a-b) < 1e-13 })
}

// share takes what it can of a rate, sets the rates out of its hops, and
// returns what it leaves.
func (q *queue) share(rate float64, in, out []float64) float64 {
	q.filling = 0
	for _, h := range q.hops {
		q.filling += in[h]
	}
	q.draining = rate
	switch {
	case !q.empty():
		for k, h := range q.hops {
			out[h] = rate * q.parcels[0].mix[k]
		}
	case q.filling <= rate+dust:
		q.draining = q.filling
		for _, h := range q.hops {
			out[h] = in[h]
		}
	default:
		for _, h := range q.hops {
			out[h] = rate * in[h] / q.filling
		}
	}
	return max(0, rate-q.draining)
}

// open makes the last parcel one that the arriving fluid can join.
func (q *queue) open(in []float64) {
	if q.filling == 0 || q.empty() && q.draining == q.filling {
		return
	}
	mix := make([]float64, len(q.hops))
	for k, h := range q.hops {
		mix[k] = in[h] / q.filling
	}
	if !q.endsWith(mix) {
		q.parcels = append(q.parcels, parcel{mix: mix})
	}
}

// untilHeadLeaves is the time that the first parcel has left.
func (q *queue) untilHeadLeaves() float64 {
	net := q.draining
	if len(q.parcels) == 1 {
		net -= q.filling
	}
	if q.empty() || net <= 0 {
		return math.Inf(1)
	}
	return q.parcels[0].unsent / net
}

func (q *queue) advance(elapsed float64) {
	if !q.empty() {
		q.parcels[0].unsent -= q.draining * elapsed
		q.parcels[len(q.parcels)-1].unsent += q.filling * elapsed
	}
}
