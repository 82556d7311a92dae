package sim

// This file is cyclic queuing and forwarding (802.1Qch): two queues with gates
// that open in turn, of which the closed one takes what arrives.

func (q *queue) addTwin() *queue {
	slot := timeOf(q.spec.Slot)
	q.twin = &queue{port: q.port, number: q.number, spec: q.spec}
	q.gate = gateOf([]window{{opens: slot, closes: 2 * slot}}, 2*slot, 0, 0)
	q.twin.gate = gateOf([]window{{closes: slot}}, 2*slot, 0, 0)
	return q.twin
}

func (q *queue) filling(now ticks) *queue {
	if opens, _ := q.gate.windowAt(now); opens <= now {
		return q.twin
	}
	return q
}
