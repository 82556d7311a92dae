package audit

import "nclint/schema"

// cyclicQueuing makes two queues of one (802.1Qch), whose gates open in turn for
// a slot each. The closed one takes what joins, so a frame that its slot has no
// room for waits for two more.
var cyclicQueuing = mechanism{
	fields:     []string{"Queue.Slot"},
	checkSpec:  checkSlotLengths,
	checkQueue: (*port).checkSlots,
}

func checkSlotLengths(n *schema.Network) error {
	for _, q := range n.Queues {
		if q.Slot != nil && duration(q.Slot) == 0 {
			return unknown("server", n.Servers[q.Server].Name, "a slot below a picosecond")
		}
	}
	return nil
}

// halfOf tells which of the two a frame joins. It is 0 in any other queue.
func (p *port) halfOf(r *row) picos {
	if r.queue.Slot == nil {
		return 0
	}
	slots, _ := divide(r.joined-p.clock, duration(r.queue.Slot))
	return slots & 1
}

// checkSlots requires that a frame leaves in a slot after the one in which it joined.
func (p *port) checkSlots(q *queue) error {
	if q.Slot == nil {
		return nil
	}
	slot := duration(q.Slot)
	g := &gate{origin: p.clock + p.halfOf(q.rows[0])*slot, cycle: 2 * slot, windows: []span{{slot, 2 * slot}}, opened: []picos{0, slot}}
	for _, r := range q.rows {
		r.gate = g
		r.needs = p.wireTime(r)
		if r.started == never {
			continue
		}
		// An express frame that has asked for a cut has passed its gate.
		if k, _ := p.sending(r.started); p.asked(k) == r.started && r.ready(r.started) != r.started {
			return p.fault(r, "is sent from %v to %v, which is not within a slot for what joined at %v", r.started, r.ended, r.joined)
		}
	}
	return nil
}
