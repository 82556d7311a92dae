package sim

import (
	"cmp"
	"slices"
)

// Where dozens of flows meet, chance does not line them up. An ambush builds a
// plan port by port along the way of the goal's frame, and has each other flow
// stay silent until it is called for.

// A call asks for the last frame of a flow's burst to join a queue by some time.
type call struct {
	hop *hop
	by  ticks
}

// ambush makes a starting plan for a delay. All but a search's first take some choices at random.
func (x *search) ambush() candidate {
	whim := 0.0
	if x.runs > 1 {
		whim = pick(x, 0.1, 0.3, 0.6)
	}
	x.draft = x.plainPlan()
	x.beginSources(0)
	for _, p := range x.used {
		x.beginPort(p, 0)
	}
	own := x.flows[x.quantities[x.goal].Flow]
	for _, f := range x.flows {
		if f == own && !f.scheduled {
			x.put(f.length, 0)
		} else if !f.scheduled {
			x.put(f.length, -1)
		}
	}
	x.look()
	for depth := 1; depth <= len(x.way) && x.atDepth(depth).started != never && !x.over(); depth++ {
		lower, equal, higher := x.rivals(depth, whim)
		x.callEqual(equal, depth)
		x.callLower(lower, depth, whim)
		x.callHigher(higher, depth, x.chance(whim))
	}
	return candidate{x.draft.clone(), x.look()}
}

// look tries the draft, and makes that the run that moves look at.
func (x *search) look() float64 {
	score := x.try()
	x.adopt()
	return score
}

// atDepth gives the goal's frame at a port of its way, counted from 1.
func (x *search) atDepth(depth int) *visit { return &x.seen[x.way[max(0, len(x.way)-depth)]] }

// rivals lists the silent flows at a port, in the order in which they had best
// leave it: those that stay longest with the goal's frame last, so as to hold it up again.
func (x *search) rivals(depth int, whim float64) (lower, equal, higher []*hop) {
	own := x.atDepth(depth).hop
	silent := slices.DeleteFunc(slices.Clone(own.port.hops), func(h *hop) bool { return x.draft[h.flow.length].rest >= 0 })
	sortBy(silent, func(h *hop) float64 {
		// A long frame at the head of a train lets the others pile up behind it.
		size := float64(h.flow.largest) / float64(h.flow.largest+own.flow.largest)
		return float64(x.sharedPorts(h, depth)) - size + whim*x.random.NormFloat64()/2
	})
	for k, h := range silent {
		x.put(h.rank, int64(1+k))
		switch {
		case h.queue.number < own.queue.number && (h.queue.round == nil || h.queue.round != own.queue.round):
			lower = append(lower, h)
		case h.queue == own.queue && !own.port.arbitrary:
			equal = append(equal, h)
		default:
			higher = append(higher, h)
		}
	}
	return lower, equal, higher
}

// sharedPorts counts the ports after one that a flow crosses with the goal's frame.
func (x *search) sharedPorts(h *hop, depth int) int {
	if depth < len(x.way) {
		for _, a := range h.next {
			if a.to.port == x.atDepth(depth+1).hop.port {
				return 1 + x.sharedPorts(a.to, depth+1)
			}
		}
	}
	return 0
}

// meetsLater says that a flow crosses a port that comes after one on the way of the goal's frame.
func (x *search) meetsLater(f *flow, depth int) bool {
	return slices.ContainsFunc(x.way[:max(0, len(x.way)-depth)], func(id int32) bool {
		return slices.ContainsFunc(f.hops, func(h *hop) bool { return h.port == x.seen[id].hop.port })
	})
}

// sortBy asks for each key once, in order, so a key may be random.
func sortBy(hops []*hop, key func(*hop) float64) {
	keys := map[*hop]float64{}
	for _, h := range hops {
		keys[h] = key(h)
	}
	slices.SortStableFunc(hops, func(a, b *hop) int { return cmp.Compare(keys[a], keys[b]) })
}

// callEqual has those of the frame's own queue come just before it.
func (x *search) callEqual(hops []*hop, depth int) {
	var calls []call
	for _, h := range hops {
		calls = append(calls, call{h, x.atDepth(depth).joined - 1})
	}
	x.answer(calls, 0)
}

// callLower has one lower frame take the wire just before the others come. It tries the longest from each link.
func (x *search) callLower(hops []*hop, depth int, whim float64) {
	const mostTries = 4
	sortBy(hops, func(h *hop) float64 { return -float64(h.flow.largest) * (1 - whim*x.random.Float64()/4) })
	// One that is at a later port too may be there at the wrong time, and keep a better one out.
	others := slices.DeleteFunc(slices.Clone(hops), func(h *hop) bool { return x.meetsLater(h.flow, depth) })
	if len(others) > 0 && (whim == 0 || x.chance(0.5)) {
		hops = others
	}
	by, without := x.busySince(x.atDepth(depth))-1, x.draft.clone()
	best := candidate{without, x.score}
	var tried []*port
	for _, h := range hops {
		if len(tried) == mostTries || slices.Contains(tried, h.input()) {
			continue
		}
		tried = append(tried, h.input())
		x.draft = without.clone()
		x.send(h.flow, by-x.transit(h), 0)
		if score := x.try(); score > best.score {
			best = candidate{x.draft, score}
		}
	}
	if x.draft = best.plan; len(tried) > 0 {
		x.look()
	}
}

// callHigher has each higher burst come just in time to go first or, if early, while the frame is still behind others.
func (x *search) callHigher(hops []*hop, depth int, early bool) {
	by := x.atDepth(depth).started
	if early {
		by = x.atDepth(depth).joined
	}
	var calls []call
	for _, h := range hops {
		frame := x.frameTime(h)
		by = min(by+h.flow.burst*frame, never/4)
		calls = append(calls, call{h, by - frame - 1})
	}
	x.answer(calls, x.scale)
}

// answer starts each flow as late as it can, given that the calls after it have the wires first.
func (x *search) answer(calls []call, length ticks) {
	takenFrom := map[*port]ticks{}
	for _, c := range slices.Backward(calls) {
		last, f := c.by, c.hop.flow
		release := last - x.draft[c.hop.latency].rest
		for h := c.hop; h.before != nil; h = h.before {
			p, frame := h.before.port, x.frameTime(h.before)
			end := last - x.draft[h.latency].rest - p.propagation
			if taken, known := takenFrom[p]; known {
				end = min(end, taken)
			}
			last, takenFrom[p] = end-frame, max(0, end-f.burst*frame)
			release = takenFrom[p] - x.draft[h.before.latency].rest
		}
		x.send(f, release, length)
	}
	if len(calls) > 0 {
		x.look()
	}
}

// send has a flow release its first frame at some time.
func (x *search) send(f *flow, release, length ticks) {
	x.put(f.start, release-x.draft[f.late].at(0))
	x.put(f.length, length)
}

func (x *search) frameTime(h *hop) ticks { return h.port.timeFor(h.flow.largest + x.overhead) }

// transit is how long a full frame takes from its release until it joins a hop's queue, if nothing is in its way.
func (x *search) transit(h *hop) ticks {
	total := x.draft[h.latency].rest
	for h = h.before; h != nil; h = h.before {
		total += x.draft[h.latency].rest + x.frameTime(h) + h.port.propagation
	}
	return total
}

// busySince is since when a frame's queue, or a higher one, has had work.
func (x *search) busySince(target *visit) ticks {
	since := target.joined
	for earlier := true; earlier; {
		earlier = false
		for id := len(x.seen) - 1; id >= 0; id-- {
			if v := &x.seen[id]; v.queue.port == target.queue.port && v.queue.number >= target.queue.number && v.joined < since && v.ended >= since {
				since, earlier = v.joined, true
			}
		}
	}
	return since
}

// input is the port that a hop's frames come from, and nil at their source.
func (h *hop) input() *port {
	if h.before == nil {
		return nil
	}
	return h.before.port
}
