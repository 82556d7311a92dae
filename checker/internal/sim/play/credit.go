package play

import "nclint/checker/internal/sim"

// creditShaping is the credit-based shaper of 802.1Qav.
var creditShaping = mechanism{
	fields:     []string{"Queue.IdleSlope"},
	equipQueue: addCredit,
}

// credit is that of one queue. It is brought up to date before each change to the queue.
type credit struct {
	sim   *Simulator
	queue *Queue
	// idleSlope is in bits per tick.
	idleSlope       float64
	greatest, least QuantityID

	// bits is the credit at a time that, while the queue sends, is the frame's end.
	bits float64
	at   Ticks
}

func addCredit(b *builder, q *Queue) {
	if q.spec.IdleSlope == nil {
		return
	}
	j := int(q.Port.index)
	c := &credit{
		sim: b.Simulator, queue: q,
		idleSlope: q.spec.IdleSlope.Value / ticksPerSecond,
		greatest:  b.measure(sim.Quantity{Kind: sim.MaxCredit, Server: j, Queue: q.Number}),
		least:     b.measure(sim.Quantity{Kind: sim.MinCredit, Server: j, Queue: q.Number}),
	}
	q.conditions = append(q.conditions, c)
	q.accounts = append(q.accounts, c)
	b.states = append(b.states, c)
}

func (c *credit) reset(Plan) {
	c.bits = 0
	c.at = 0
}

// settle lets credit grow while the gate is open, whether or not the first
// frame fits. An empty queue keeps none above 0.
func (c *credit) settle(now Ticks) {
	if now <= c.at {
		return
	}
	open := now - c.at
	if g := c.queue.Gate; g != nil {
		open = g.openUntil(now) - g.openUntil(c.at)
	}
	c.bits += c.idleSlope * float64(open)
	c.at = now
	if c.queue.head == None {
		c.bits = min(c.bits, 0)
	}
}

// allowsAt is when the credit is next at least 0.
func (c *credit) allowsAt(_ int64, now Ticks) Ticks {
	c.settle(now)
	wait := TimeToEarn(-c.bits, c.idleSlope)
	if g := c.queue.Gate; g != nil && wait > 0 {
		return g.afterOpen(wait, now)
	}
	return now + wait
}

func (c *credit) joining(now Ticks) { c.settle(now) }

// starting charges a whole frame at once. A shaped frame is never cut.
func (c *credit) starting(visit int32, now Ticks) {
	c.settle(now)
	p := c.queue.Port
	bits := c.sim.Visits[visit].Bits
	c.sim.note(c.greatest, c.bits, visit)
	c.bits -= float64(bits) * (1 - c.idleSlope*p.TicksPerBit)
	c.at = now + p.TimeFor(bits)
	c.sim.note(c.least, -c.bits, visit)
}
