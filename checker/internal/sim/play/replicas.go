package play

// frameReplication sends copies of each frame along several paths (802.1CB).
var frameReplication = mechanism{
	fields:    []string{"Flow.Replicated"},
	equipFlow: joinReplicas,
}

// An eliminator stands where replicas meet. It passes the first copy of each
// frame, in whatever order they come, and forgets none.
type eliminator struct {
	seen []bool
}

func (e *eliminator) reset(Plan) { e.seen = e.seen[:0] }

func (e *eliminator) passes(v *Visit, _ Ticks) bool {
	for len(e.seen) <= int(v.Frame) {
		e.seen = append(e.seen, false)
	}
	first := !e.seen[v.Frame]
	e.seen[v.Frame] = true
	return first
}

func (e *eliminator) wouldDrop(frame int32) bool { return int(frame) < len(e.seen) && e.seen[frame] }

// joinReplicas leads each copy to all of the flow's ports at the node that it reaches,
// but for the one back. It is lost on its link, and so for all of them or for none.
func joinReplicas(b *builder, f *Flow) {
	if !f.spec.Replicated {
		return
	}
	predecessors := b.Spec.Predecessors(f.spec)
	hopAt := map[int]*Hop{}
	for _, h := range f.Hops {
		hopAt[int(h.Port.index)] = h
	}
	type link struct{ from, node int }
	losses := map[link]Choice{}
	for _, h := range f.Hops {
		from := predecessors[int(h.Port.index)]
		if len(from) > 1 {
			e := &eliminator{}
			h.filters = append(h.filters, e)
			f.states = append(f.states, e)
		}
		for _, j := range from {
			before := hopAt[j]
			if before == nil {
				f.First = append(f.First, Arc{h, b.laneOf(nil, h), b.zero})
				continue
			}
			by := link{j, h.Port.node}
			if _, known := losses[by]; !known {
				losses[by] = b.offer(Range{Most: 1})
				f.Losses = append(f.Losses, losses[by])
			}
			before.Next = append(before.Next, Arc{h, b.laneOf(before, h), losses[by]})
		}
	}
}
