package play

// A lane is a way through a node on which frames keep their order.
type lane struct {
	// queue is the one that it leads to. input is the port that it comes from,
	// where links may overtake each other, and hop is set where flows may.
	queue *Queue
	input *Port
	hop   *Hop
	// purpose sets apart the lanes that a mechanism has of its own. It may tell
	// them from each other by any field, and by these numbers of a node and a queue.
	purpose      string
	node, number int
}

// laneOf gives the number of the lane to a hop from the one before, which is nil at the source.
func (b *builder) laneOf(before, h *Hop) int {
	l := lane{queue: h.Queue}
	reorders := h.Port.Spec.Reorders
	switch {
	case h.Queue.Unordered, reorders && before == nil:
		l.hop = h
	case before != nil && (reorders || h.Port.Spec.CutThrough != nil):
		l.input = before.Port
	}
	return b.numberOf(l)
}

func (b *builder) numberOf(l lane) int {
	if _, known := b.laneNumbers[l]; !known {
		b.laneNumbers[l] = len(b.laneNumbers)
	}
	return b.laneNumbers[l]
}

// crossNode takes a frame through the node's latency, and its holder, to its queue.
func (s *Simulator) crossNode(id int32, now Ticks) {
	v := &s.Visits[id]
	h := v.Hop
	if h.Port.latency == 0 && h.holder == nil {
		s.join(id, now)
		return
	}
	at := max(now+s.plan[h.Latency].At(v.Frame), s.lanes[v.lane])
	s.lanes[v.lane] = at
	if h.holder != nil {
		at = h.holder.holdUntil(v, at)
	}
	s.events.add(at, joinStep, 0, id)
}
