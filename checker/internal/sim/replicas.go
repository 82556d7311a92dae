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

// lossOf gives the choice of which frames a new arc loses. Only replicas lose any.
func (b *builder) lossOf(f *flow) choice {
	if !b.spec.Flows[f.index].Replicated {
		return b.certain
	}
	lost := b.offer(0, 1, 0)
	f.losses = append(f.losses, lost)
	return lost
}
