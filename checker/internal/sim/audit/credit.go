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
		rounded := gain(p.rate, r.ended-r.started)
		low = low + earned(r.ended) - max(r.bits, rounded)
		high = high + earned(r.ended) - min(r.bits, rounded)
		now = r.ended
	}
	return nil
}
