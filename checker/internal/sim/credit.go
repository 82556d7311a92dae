package sim

// credit is the credit-based shaper of 802.1Qav. It is brought up to date
// before each change to its queue.
type credit struct {
	// idleSlope is in bits per tick.
	idleSlope       float64
	greatest, least gauge

	// bits is the credit at a time that, while the queue sends, is the frame's end.
	bits float64
	at   ticks
}

func (b *builder) newCredit(q *queue) *credit {
	j := int(q.port.index)
	return &credit{
		idleSlope: q.spec.IdleSlope.Value / ticksPerSecond,
		greatest:  b.gaugeOf(Quantity{Kind: MaxCredit, Server: j, Queue: q.number}),
		least:     b.gaugeOf(Quantity{Kind: MinCredit, Server: j, Queue: q.number}),
	}
}

func (c *credit) reset() { c.bits, c.at = 0, 0 }

// settleCredit lets credit grow while the gate is open, whether or not the
// first frame fits. An empty queue keeps none above 0.
func (s *Simulator) settleCredit(q *queue, now ticks) {
	c := q.credit
	if now <= c.at {
		return
	}
	open := now - c.at
	if q.gate != nil {
		open = q.gate.openUntil(now) - q.gate.openUntil(c.at)
	}
	c.bits, c.at = c.bits+c.idleSlope*float64(open), now
	if q.head == none {
		c.bits = min(c.bits, 0)
	}
}

// creditAt is when the credit is next at least 0.
func (s *Simulator) creditAt(q *queue, now ticks) ticks {
	s.settleCredit(q, now)
	wait := timeToEarn(-q.credit.bits, q.credit.idleSlope)
	if q.gate != nil && wait > 0 {
		return q.gate.afterOpen(wait, now)
	}
	return now + wait
}

// spendCredit charges a whole frame at its start. A shaped frame is never cut.
func (s *Simulator) spendCredit(q *queue, id int32, now ticks) {
	s.settleCredit(q, now)
	c, bits := q.credit, s.visits[id].bits
	s.note(c.greatest, c.bits, id)
	c.bits -= float64(bits) * (1 - c.idleSlope*q.port.ticksPerBit)
	c.at = now + q.port.timeFor(bits)
	s.note(c.least, -c.bits, id)
}
