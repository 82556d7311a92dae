package sim

import "math"

// survey finds the times that matter in the network, from a plain run.
func (x *search) survey() {
	x.draft, x.room = x.plainPlan(), mostVisits
	x.try()
	// In a large network, long runs would use up all the effort.
	x.scale, x.room = 1, min(mostVisits, 2*len(x.visits)+spareVisits)
	for _, v := range x.visits {
		if v.ended != never {
			x.scale = max(x.scale, v.ended-v.released)
		}
	}
	for _, f := range x.flows {
		if f.scheduled {
			x.repeat = max(x.repeat, f.period)
		}
	}
	for _, p := range x.used {
		for _, q := range p.queues {
			if q.gate != nil {
				x.scale, x.repeat = max(x.scale, q.gate.cycle/2), max(x.repeat, q.gate.cycle)
			}
		}
	}
	x.scale = min(x.scale, longestSeconds*ticksPerSecond)
}

// begin makes the k-th starting plan. The first is the usual suspect: full
// bursts that meet the goal's frame at each port. Later ones are more random.
func (x *search) begin(k int) candidate {
	x.draft = x.plainPlan()
	whim := 0.0
	if k > 0 {
		whim = pick(x, 0.1, 0.3, 0.6)
	}
	x.beginSources(whim)
	for _, p := range x.used {
		x.beginPort(p, whim)
	}
	if x.quantities[x.goal].Kind == LeastDelay {
		x.hurry()
	}
	best := candidate{x.draft.clone(), x.look()}
	for depth := 1; depth <= len(x.way) && !x.over(); depth++ {
		x.gather(x.atDepth(depth), 1-whim/2)
		if score := x.look(); score >= best.score {
			best = candidate{x.draft.clone(), score}
		}
	}
	return best
}

func (x *search) beginSources(whim float64) {
	// There is room before the start, for moves that make a flow earlier.
	start := 4*x.scale + x.random.Int64N(4*x.repeat+1)
	length := x.scale
	if whim > 0 {
		length = ticks(float64(length) * math.Exp2(4*x.random.Float64()-1.5))
	}
	for _, f := range x.flows {
		x.put(f.start, start)
		x.put(f.length, length)
		if f.scheduled {
			x.put(f.length, length+x.repeat)
		}
		x.draft[f.late].set(0, f.jitter)
		if x.chance(whim / 2) {
			x.put(f.start, start+x.nudge())
		}
		if x.chance(whim / 2) {
			x.draft[f.size].setAll(x.someSize(f, pick(x, f.hops...).port))
		}
		if len(f.losses) > 0 && x.chance(0.7) {
			x.draft[pick(x, f.losses...)].setUpTo(x.random.Int32N(8), 1)
		}
	}
	if f := pick(x, x.flows...); f.period == 0 && x.chance(whim) {
		x.pause(f, int32(min(mostFrames, f.buckets[0].burst/float64(f.largest))))
	}
}

func (x *search) beginPort(p *port, whim float64) {
	goal := x.quantities[x.goal]
	if whim > 0 {
		x.draft[p.clock].setAll(x.someValue(p.clock))
	}
	for _, h := range p.hops {
		if goal.Kind.ofFlow() && int(h.flow.index) == goal.Flow {
			x.put(h.rank, topRank)
		} else if whim > 0 {
			x.put(h.rank, x.random.Int64N(topRank))
		}
		if x.chance(whim) {
			x.draft[h.latency].setFrom(x.random.Int32N(3), x.options[h.latency].least)
		}
	}
	for _, r := range p.rounds {
		if whim > 0 {
			x.draft[r.first].setAll(x.someValue(r.first))
			x.draft[r.style].setAll(x.someValue(r.style))
		}
	}
	if bg := p.background; bg != nil {
		x.put(bg.size, largestBits)
		if p.preemption != nil && x.chance(0.5) {
			x.put(bg.size, p.preemption.longestUncut()-x.overhead)
		}
		// Below all others, one frame at the right moment does more harm than many.
		if bg.queue.round != nil || bg.queue != p.queues[len(p.queues)-1] || x.chance(whim/3) {
			x.put(bg.floods, 1)
		}
	}
}

// hurry gives the goal's flow its smallest frames and the least latency, and mostly a free way.
func (x *search) hurry() {
	f := x.flows[x.quantities[x.goal].Flow]
	for _, other := range x.flows {
		if other != f && x.chance(0.9) {
			x.put(other.length, -1)
		}
	}
	x.put(f.size, f.smallest)
	for _, h := range f.hops {
		x.put(h.latency, 0)
		if bg := h.port.background; bg != nil {
			x.draft[bg.size].setAll(absent)
		}
	}
}
