package play

import (
	"fmt"

	"nclint/schema"
)

// cyclicQueuing is cyclic queuing and forwarding (802.1Qch).
var cyclicQueuing = mechanism{
	fields:     []string{"Queue.Slot"},
	refuse:     refuseSlots,
	equipQueue: addTwin,
}

// twins are two queues with gates that open in turn, of which the closed one takes what arrives.
// Each is named for the slots in which it sends.
type twins struct{ odd, even *Queue }

func refuseSlots(n *schema.Network, server int) *schema.Problem {
	for _, q := range queuesAt(n, server) {
		if q.Slot != nil && !isPlayablePeriod(q.Slot) {
			return badPeriod.of(fmt.Sprint("queue ", q.Priority), q.Slot.Span)
		}
	}
	return nil
}

func addTwin(b *builder, q *Queue) {
	if q.spec.Slot == nil {
		return
	}
	slot := timeOf(q.spec.Slot)
	twin := &Queue{Port: q.Port, Number: q.Number, spec: q.spec}
	q.Port.addQueue(twin)
	b.addGate(q, schedule{windows: []window{{opens: slot, closes: 2 * slot}}, cycle: 2 * slot})
	b.addGate(twin, schedule{windows: []window{{opens: 0, closes: slot}}, cycle: 2 * slot})
	q.intake = &twins{odd: q, even: twin}
}

func (t *twins) queueAt(now Ticks) *Queue {
	if opens, _ := t.odd.Gate.WindowAt(now); opens <= now {
		return t.even
	}
	return t.odd
}
