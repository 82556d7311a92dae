package sim

// The worst cases hang on coincidences, which random times never hit. The moves
// here read from the last run how far a frame is from one.

// toMeet is how much later a frame must come to meet another, give or take a tick.
func (x *search) toMeet(v, other *visit) ticks {
	if v == other {
		other = x.near(v)
	}
	at := pick(x, other.joined, other.joined, other.started, other.ended)
	if at == never {
		return 0
	}
	return at - v.joined + pick[ticks](x, -1, -1, 0, 1)
}

// toEdge is how much later a frame must come to just make, or just miss, a window or a slot.
func (x *search) toEdge(v *visit) ticks {
	p := v.queue.port
	g := pick(x, v.queue, v.queue, pick(x, p.queues...)).gate
	if g == nil || g.open == 0 || v.ended == never {
		return 0
	}
	opens, closes := g.windowAt(pick(x, v.joined, v.started, v.joined-g.cycle))
	lastStart := closes - max(g.guardBand, p.timeFor(v.bits))
	at := pick(x, opens, closes, lastStart, lastStart)
	// What it waited for comes along, or else a frame of the background.
	if x.chance(0.3) {
		at -= v.started - v.joined
	} else if bg := p.background; bg != nil && x.chance(0.4) {
		at -= p.timeFor(x.options[bg.size].most+x.overhead) - 1
	}
	return at - v.joined + pick[ticks](x, -1, 0, 1, 1)
}

// shift makes a frame join its queue later, in one of the ways that the plan has.
func (x *search) shift(v *visit, by ticks) bool {
	f, p := v.hop.flow, v.hop.port
	if by == 0 {
		return false
	}
	switch draw := x.random.IntN(10); {
	case draw < 1 && x.adjust(v.hop.latency, v.frame, by):
		return true
	case draw < 3 && v.queue.gate != nil && x.spec.Precision == nil:
		return x.shiftPhase(p, -by)
	case draw < 3 || f.scheduled:
		return x.adjust(f.late, v.frame, by) || f.scheduled && x.put(f.clock, x.draft[f.clock].rest+by)
	case draw < 4:
		// All that has met at this port, or at the one before, stays together.
		return x.shiftAll(p.hops, by)
	case draw < 6 && v.before != none:
		return x.shiftAll(x.seen[v.before].hop.port.hops, by)
	case draw < 5:
		for _, f := range x.flows {
			x.shiftFlow(f, by)
		}
		return x.repeat > 0
	}
	return x.shiftFlow(f, by)
}

// shiftPhase makes a port's gates later, if they are on no shared clock.
func (x *search) shiftPhase(p *port, by ticks) bool {
	if p.spec.Gates == nil || x.spec.Precision != nil {
		return false
	}
	phase, cycle := x.draft[p.clock].rest+by, x.options[p.clock].most+1
	return x.put(p.clock, phase-floorDiv(phase, cycle)*cycle)
}

func (x *search) adjust(c choice, frame int32, by int64) bool {
	was := x.draft[c].at(frame)
	value := x.clamp(c, was+by)
	if value != was {
		x.draft[c].set(frame, value)
	}
	return value != was
}

func (x *search) shiftFlow(f *flow, by ticks) bool {
	return !f.scheduled && x.put(f.start, x.draft[f.start].rest+by)
}

func (x *search) shiftAll(hops []*hop, by ticks) (moved bool) {
	for k, h := range hops {
		if k == 0 || hops[k-1].flow != h.flow {
			moved = x.shiftFlow(h.flow, by) || moved
		}
	}
	return moved
}

// gather has a share of the flows that are new to a frame at its port come just before it.
func (x *search) gather(target *visit, share float64) (moved bool) {
	if target.hop == nil || target.joined == never {
		return false
	}
	var upstream *port
	if target.before != none {
		upstream = x.seen[target.before].hop.port
	}
	// Either each flow's burst begins as the target comes, or those of its own queue end then.
	wholeBurst := x.chance(0.5)
	for _, h := range target.hop.port.hops {
		if h.flow == target.hop.flow || !x.chance(share) {
			continue
		}
		v := x.firstAt(h, wholeBurst && h.queue == target.hop.queue)
		if v == nil || v.before != none && x.seen[v.before].hop.port == upstream {
			continue
		}
		lead := ticks(1)
		if h.queue.number < target.queue.number {
			// A lower frame must be on the wire before any of the others is there.
			lead = 2
		}
		moved = x.shiftFlow(h.flow, target.joined-lead-v.joined) || moved
	}
	return moved
}

// firstAt gives the first frame that was seen at a hop, or the last of those released with it.
func (x *search) firstAt(h *hop, lastOfBurst bool) (found *visit) {
	for id := range x.seen {
		if v := &x.seen[id]; v.hop == h && v.joined != never {
			if found != nil && (!lastOfBurst || v.released != found.released) {
				break
			}
			found = v
		}
	}
	return found
}
