package search

import "nclint/checker/internal/sim/play"

// The worst cases hang on coincidences, which random times never hit. The moves
// here read from the last run how far a frame is from one.

// toMeet is how much later a frame must come to meet another, give or take a tick.
func (x *Search) toMeet(v, other *play.Visit) play.Ticks {
	if v == other {
		other = x.someVisitNear(v)
	}
	at := pick(x, other.Joined, other.Joined, other.Started, other.Ended)
	if at == play.Never {
		return 0
	}
	return at - v.Joined + pick[play.Ticks](x, -1, -1, 0, 1)
}

// toEdge is how much later a frame must come to just make, or just miss, a window or a slot.
func (x *Search) toEdge(v *play.Visit) play.Ticks {
	p := v.Queue.Port
	g := pick(x, v.Queue, v.Queue, pick(x, p.Queues...)).Gate
	if g == nil || g.Open == 0 || v.Ended == play.Never {
		return 0
	}
	opens, closes := g.WindowAt(pick(x, v.Joined, v.Started, v.Joined-g.Cycle))
	lastStart := closes - g.Needs(v.Bits)
	at := pick(x, opens, closes, lastStart, lastStart)
	// What it waited for comes along, or else a frame of the background.
	switch {
	case x.chance(0.3):
		at -= v.Started - v.Joined
	case p.Background != nil && x.chance(0.4):
		at -= p.TimeFor(x.OnWire(x.Ranges[p.Background.Size].Most)) - 1
	}
	return at - v.Joined + pick[play.Ticks](x, -1, 0, 1, 1)
}

// shift makes a frame join its queue later, in one of the ways that the plan has.
func (x *Search) shift(v *play.Visit, by play.Ticks) (changed bool) {
	if by == 0 {
		return false
	}
	f := v.Hop.Flow
	tenth := x.random.IntN(10)
	if tenth < 1 && x.adjust(v.Hop.Latency, v.Frame, by) {
		return true
	}
	switch {
	case tenth < 3 && v.Queue.Gate != nil && x.Spec.Precision == nil:
		return x.shiftPhase(v.Hop.Port, -by)
	case tenth < 3 || f.Scheduled:
		return x.adjust(f.Late, v.Frame, by) || f.Scheduled && x.put(f.Clock, x.draft[f.Clock].Rest+by)
	case tenth < 4:
		// All that has met at this port, or at the one before, stays together.
		return x.shiftFlowsAt(v.Hop.Port, by)
	case tenth < 6 && v.Before != play.None:
		return x.shiftFlowsAt(x.inputOf(v), by)
	case tenth < 5:
		for _, other := range x.Flows {
			x.shiftFlow(other, by)
		}
		return x.repeat > 0
	}
	return x.shiftFlow(f, by)
}

// inputOf is the port that a frame came from, and nil at its source.
func (x *Search) inputOf(v *play.Visit) *play.Port {
	if v.Before == play.None {
		return nil
	}
	return x.seen[v.Before].Hop.Port
}

// gather has a share of the flows that are new to a frame at its port come just before it.
func (x *Search) gather(target *play.Visit, share float64) (changed bool) {
	if target.Hop == nil || target.Joined == play.Never {
		return false
	}
	upstream := x.inputOf(target)
	// Either each flow's burst begins as the target comes, or those of its own queue end then.
	wholeBurst := x.chance(0.5)
	for _, h := range target.Hop.Port.Contenders() {
		if h.Flow == target.Hop.Flow || !x.chance(share) {
			continue
		}
		v := x.firstAt(h, wholeBurst && h.Queue == target.Hop.Queue)
		if v == nil || upstream != nil && x.inputOf(v) == upstream {
			continue
		}
		lead := play.Ticks(1)
		if h.Port != target.Hop.Port {
			// On a bus, it must not take an earlier turn than those that the target waits for.
			lead = 0
		} else if h.Queue.Number < target.Queue.Number {
			// A lower frame must be on the wire before any of the others is there.
			lead = 2
		}
		changed = x.shiftFlow(h.Flow, target.Joined-lead-v.Joined) || changed
	}
	return x.missTurn(target.Hop.Port, x.busySince(target)) || changed
}

// missTurn has a port's turn on its bus, if it has one, begin just before some time.
func (x *Search) missTurn(p *play.Port, at play.Ticks) (changed bool) {
	return p.Bus != nil && x.put(p.Bus.Phase, p.Bus.PhaseToMiss(p, at))
}

// firstAt gives the first frame that was seen at a hop, or the last of those released with it.
func (x *Search) firstAt(h *play.Hop, lastOfBurst bool) (found *play.Visit) {
	for id := range x.seen {
		if v := &x.seen[id]; v.Hop == h && v.Joined != play.Never {
			if found != nil && (!lastOfBurst || v.Released != found.Released) {
				break
			}
			found = v
		}
	}
	return found
}

// frameTime is how long a hop's full frame is on the wire.
func (x *Search) frameTime(h *play.Hop) play.Ticks {
	return h.Port.TimeFor(x.OnWire(h.Flow.Largest))
}

// transit is how long a full frame takes from its release until it joins a hop's queue, if nothing is in its way.
func (x *Search) transit(h *play.Hop) play.Ticks {
	total := x.draft[h.Latency].Rest
	for h = h.Before; h != nil; h = h.Before {
		total += x.draft[h.Latency].Rest + x.frameTime(h) + h.Port.Propagation
	}
	return total
}

// busySince is since when a frame's queue, or a higher one, has had work.
func (x *Search) busySince(target *play.Visit) play.Ticks {
	since := target.Joined
	for earlier := true; earlier; {
		earlier = false
		for id := len(x.seen) - 1; id >= 0; id-- {
			v := &x.seen[id]
			if v.Joined < since && v.Ended >= since && v.Queue.Port == target.Queue.Port && v.Queue.Number >= target.Queue.Number {
				since = v.Joined
				earlier = true
			}
		}
	}
	return since
}
