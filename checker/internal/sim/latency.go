package sim

import "nclint/schema"

// A lane is a way through a node on which frames keep their order.
type lane struct {
	// queue is the one that it leads to. input is the port that it comes from,
	// where links may overtake each other, and hop is set where flows may.
	queue *queue
	input *port
	hop   *hop
	// A regulator has two lanes of its own: to it, and out of it.
	group     regulatorGroup
	regulated bool
}

// laneOf gives the lane to a hop from the one before, which is nil at the source.
func (b *builder) laneOf(before, h *hop) int {
	l := lane{queue: h.queue}
	switch spec := h.port.spec; {
	case spec.Scheduler == schema.Arbitrary, spec.Reorders && before == nil:
		l.hop = h
	case spec.Reorders:
		l.input = before.port
	}
	return b.numberOf(l)
}

func (b *builder) numberOf(l lane) int {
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
	if r := h.regulator; r != nil {
		at = max(at, s.lanes[r.in])
		s.lanes[v.lane], s.lanes[r.in] = at, at
		at = regulate(r.bucket, v.bits, max(at, s.lanes[r.out]))
		s.lanes[r.out] = at
	} else {
		s.lanes[v.lane] = at
	}
	s.events.add(at, joinStep, 0, id)
}
