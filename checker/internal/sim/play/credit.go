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
	// unfinished says that a frame of the queue is interrupted.
	unfinished bool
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
	c.unfinished = false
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
	if c.queue.head == None && !c.unfinished {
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

// starting charges a whole frame at once.
func (c *credit) starting(visit int32, now Ticks) {
	c.charge(visit, c.sim.Visits[visit].Bits, now)
	if !c.queue.spec.Preemptable {
		c.ended(visit)
	}
}

// interrupted gives back what was charged for the rest.
func (c *credit) interrupted(visit int32, rest int64, at Ticks) {
	c.bits += c.costOf(rest)
	c.at = at
	c.unfinished = true
	c.sim.note(c.least, -c.bits, visit)
}

func (c *credit) resuming(visit int32, rest int64, at Ticks) {
	c.charge(visit, rest, at)
	c.unfinished = false
}

func (c *credit) ended(visit int32) { c.sim.note(c.least, -c.bits, visit) }

func (c *credit) charge(visit int32, bits int64, from Ticks) {
	c.settle(from)
	c.sim.note(c.greatest, c.bits, visit)
	c.bits -= c.costOf(bits)
	c.at = from + c.queue.Port.TimeFor(bits)
}

// costOf is by the send slope, whether or not the gate is still open.
func (c *credit) costOf(bits int64) float64 {
	return float64(bits) * (1 - c.idleSlope*c.queue.Port.TicksPerBit)
}
