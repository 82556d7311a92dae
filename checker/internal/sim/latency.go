package sim

import "nclint/schema"

// A lane is a way through a node on which frames keep their order.
type lane struct {
	// queue is the one that it leads to. input is the port that it comes from,
	// where links may overtake each other, and hop is set where flows may.
	queue *queue
	input *port
	hop   *hop
	group regulatorGroup
}

// laneOf gives the lane to a hop from the one before, which is nil at the source.
func (b *builder) laneOf(before, h *hop) int {
	l := lane{queue: h.queue}
	switch {
	case h.regulator != nil:
		l = lane{group: groupOf(before, h)}
	case h.port.spec.Scheduler == schema.Arbitrary:
		l.hop = h
	case h.port.spec.Reorders && before != nil:
		l.input = before.port
	}
	if _, known := b.laneIndex[l]; !known {
		b.laneIndex[l] = len(b.laneIndex)
	}
	return b.laneIndex[l]
}

// crossNode takes a frame through the node's latency, and its regulator, to its queue.
func (s *Simulator) crossNode(id int32, now ticks) {
	v := &s.visits[id]
	h := v.hop
	if h.port.latency == 0 && h.regulator == nil {
		s.join(id, now)
		return
	}
	at := max(now+s.plan[h.latency].at(v.frame), s.lanes[v.lane])
	if h.regulator != nil {
		at = regulate(h.regulator, v.bits, at)
	}
	s.lanes[v.lane] = at
	s.events.add(at, joinStep, 0, id)
}
