package audit

// creditShaping is the credit-based shaper of 802.1Qav.
var creditShaping = mechanism{
	fields:     []string{"Queue.IdleSlope"},
	checkQueue: (*port).checkCredit,
}

// checkCredit requires that no frame starts while the credit is negative, and
// notes when each could. Since times are rounded, the credit is known only to
// lie between low and high.
func (p *port) checkCredit(q *queue) error {
	if q.IdleSlope == nil {
		return nil
	}
	slope := amount(q.IdleSlope)
	var low, high float64
	var now picos
	for _, r := range q.rows {
		earned := func(until picos) float64 { return gain(slope, r.gate.openTime(until)-r.gate.openTime(now)) }
		if r.since == never {
			break
		}
		if r.joined > now {
			// An empty queue pays its debt, and saves nothing.
			low = min(0, low+earned(r.joined))
			high = min(0, high+earned(r.joined))
			now = r.joined
		}
		if low < 0 {
			r.since = r.gate.afterOpen(now, timeFor(bitRounding-low, slope))
		}
		if r.started == never {
			break
		}
		if credit := high + earned(r.started); credit < -bitRounding-gain(slope, 1) {
			return p.fault(r, "starts at %v, when the credit of queue %d is %.6g bits", r.started, q.Priority, credit)
		}
		sending, closed := p.ownTime(r)
		rounded := gain(p.rate, sending)
		// The send slope holds whether or not the gate is open.
		gained := earned(r.ended) + gain(slope, closed)
		edges := gain(p.rate, picos(2*(len(r.pieces)-1)))
		low += gained - max(r.bits, rounded) - edges
		high += gained - min(r.bits, rounded) + edges
		now = r.ended
	}
	return nil
}

// ownTime is how long a frame's own bits are on the wire, without those that cuts
// add, and for how much of that its gate is closed.
func (p *port) ownTime(r *row) (sending, closed picos) {
	for k, s := range r.pieces {
		if k > 0 {
			s.start += timeFor(preamble, p.rate)
		}
		if k < len(r.pieces)-1 {
			s.end -= timeFor(cutCost-preamble, p.rate)
		}
		sending += s.length()
		closed += s.length() - (r.gate.openTime(s.end) - r.gate.openTime(s.start))
	}
	return sending, closed
}
