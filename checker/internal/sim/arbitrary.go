package sim

// bringForward moves the frame of the lowest rank to the head of a port's one
// queue. Rank belongs to a hop, so each flow keeps its own order.
func (s *Simulator) bringForward(q *queue) {
	rank := func(id int32) int64 { return s.plan[s.visits[id].hop.rank].rest }
	best, least, ahead := q.head, rank(q.head), none
	for before, id := q.head, s.visits[q.head].behind; id != none; before, id = id, s.visits[id].behind {
		if r := rank(id); r < least {
			best, least, ahead = id, r, before
		}
	}
	if ahead == none {
		return
	}
	if q.tail == best {
		q.tail = ahead
	}
	s.visits[ahead].behind, s.visits[best].behind, q.head = s.visits[best].behind, q.head, best
}
