package sim

// An eliminator stands where replicas meet (802.1CB). It passes the first copy
// of each frame, in whatever order they come, and forgets none.
type eliminator struct {
	seen []bool
}

func (e *eliminator) reset() { e.seen = e.seen[:0] }

func (e *eliminator) passes(frame int32) bool {
	for len(e.seen) <= int(frame) {
		e.seen = append(e.seen, false)
	}
	first := !e.seen[frame]
	e.seen[frame] = true
	return first
}

func (e *eliminator) hasPassed(frame int32) bool { return int(frame) < len(e.seen) && e.seen[frame] }

// joinReplicas leads each copy to all of the flow's ports at the node that it reaches.
// It is lost on its link, and so for all of them or for none.
func (b *builder) joinReplicas(f *flow) {
	predecessors := b.spec.Predecessors(&b.spec.Flows[f.index])
	at := map[int]*hop{}
	for _, h := range f.hops {
		at[int(h.port.index)] = h
	}
	type link struct{ from, node int }
	losses := map[link]choice{}
	for _, h := range f.hops {
		from := predecessors[int(h.port.index)]
		if len(from) > 1 {
			h.eliminator = &eliminator{}
		}
		for _, j := range from {
			before, by := at[j], link{j, h.port.node}
			if before == nil {
				f.first = append(f.first, arc{h, b.laneOf(nil, h), b.certain})
				continue
			}
			if _, known := losses[by]; !known {
				losses[by] = b.offer(0, 1, 0)
				f.losses = append(f.losses, losses[by])
			}
			before.next = append(before.next, arc{h, b.laneOf(before, h), losses[by]})
		}
	}
}
