package sim

import "math"

// change makes one move on the draft, and sometimes more.
func (x *search) change() {
	for again := true; again; again = x.chance(0.3) {
		// A move may not apply to the frame that it drew.
		for range 8 {
			if x.move() {
				break
			}
		}
	}
}

func (x *search) move() (moved bool) {
	v, target := x.someVisits()
	if v == nil || x.chance(0.03) {
		f := pick(x, x.flows...)
		if x.put(f.length, pick(x, -1, 0, x.scale, 2*x.draft[f.length].rest, x.draft[f.length].rest/2)); v == nil {
			x.draft[f.size].setAll(f.largest)
		}
		return true
	}
	if v.hop == nil {
		return x.changeBackground(v.queue.port, v.frame)
	}
	if x.chance(0.1) && x.summon(target) {
		return true
	}
	switch h, draw := v.hop, x.random.IntN(100); {
	case draw < 22:
		return x.shift(v, x.toMeet(v, target))
	case draw < 32:
		return x.shift(v, x.toEdge(v))
	case draw < 44:
		return x.shift(v, x.nudge())
	case draw < 49:
		return x.gather(target, pick(x, 0.5, 1))
	case draw < 64:
		return x.spread(h.flow.size, v.frame, x.someSize(h.flow, h.port))
	case draw < 67:
		return x.spread(h.flow.size, v.frame, absent)
	case draw < 70:
		return x.spread(h.flow.size, v.frame, x.clamp(h.flow.size, v.bits-x.overhead+8*(x.random.Int64N(33)-16)))
	case draw < 76:
		return x.spread(h.latency, v.frame, x.someValue(h.latency))
	case draw < 80 && h.flow.period == 0 && x.chance(0.6):
		return x.pause(h.flow, v.frame+1)
	case draw < 80:
		return x.spread(h.flow.late, v.frame, pick(x, 0, h.flow.jitter))
	case draw < 84:
		return x.put(h.rank, x.someValue(h.rank))
	case draw < 88:
		return len(h.flow.losses) > 0 && x.spread(pick(x, h.flow.losses...), v.frame, x.random.Int64N(2))
	case draw < 91:
		return h.port.background != nil && x.changeBackground(h.port, x.random.Int32N(8))
	case draw < 93:
		return x.lengthen(h.flow)
	}
	return x.changeDevice(v.hop.port)
}

// someVisits draws a target, mostly on the way of the goal's frame, and a visit near it at the same port.
func (x *search) someVisits() (v, target *visit) {
	if len(x.seen) == 0 {
		return nil, nil
	}
	target = &x.seen[x.random.IntN(len(x.seen))]
	if len(x.way) > 0 && x.chance(0.9) {
		target = &x.seen[pick(x, x.way...)]
	}
	if target.joined == never {
		return nil, nil
	}
	if x.chance(0.2) {
		return target, target
	}
	v = x.near(target)
	// What holds up the other frame upstream counts too.
	if v.before != none && x.chance(0.3) {
		target = &x.seen[v.before]
		v = x.near(target)
	}
	return v, target
}

// near draws a visit at the target's port. Those that start shortly before it are likelier.
func (x *search) near(target *visit) *visit {
	found, total := target, 0.0
	for id := range x.seen {
		v := &x.seen[id]
		if v.queue.port != target.queue.port || v.joined == never {
			continue
		}
		weight := 1.0
		if v.joined > target.ended {
			weight = 0.1
			if v.frame == 0 {
				weight = 0.5
			}
		} else if v.ended < target.joined-x.scale/2 {
			weight = 0.3
		}
		if total += weight; x.random.Float64()*total < weight {
			found = v
		}
	}
	return found
}

// summon wakes a flow that is silent, or takes one from wherever it is, to meet a frame.
func (x *search) summon(target *visit) bool {
	p := target.queue.port
	h := pick(x, p.hops...)
	for tries := 3; tries > 0 && x.draft[h.flow.length].rest >= 0; tries-- {
		h = pick(x, p.hops...)
	}
	if h.flow.scheduled || target.hop == h || target.started == never {
		return false
	}
	by := pick(x, target.joined, target.started) - 1
	if h.queue.number < target.queue.number {
		by = x.busySince(target) - 1
		// Only one lower frame can be in the way.
		for id := range x.seen {
			if v := &x.seen[id]; v.hop != nil && v.hop.port == p && v.started < by && v.ended > by && x.chance(0.7) {
				x.put(v.hop.flow.length, -1)
			}
		}
	}
	x.send(h.flow, by-x.transit(h), max(0, x.draft[h.flow.length].rest))
	return true
}

func (x *search) changeBackground(p *port, frame int32) bool {
	bg := p.background
	switch draw := x.random.IntN(10); {
	case draw < 1:
		return x.put(bg.floods, 1-x.draft[bg.floods].rest)
	case draw < 3:
		return x.spread(bg.lead, frame, pick(x, 0, x.someValue(bg.lead)))
	case draw < 5:
		return x.spread(bg.size, frame, absent)
	case draw < 7 && p.preemption != nil:
		return x.spread(bg.size, frame, x.clamp(bg.size, p.preemption.longestUncut()-x.overhead))
	}
	return x.spread(bg.size, frame, x.clamp(bg.size, pick(x, largestBits, x.someValue(bg.size)&^7)))
}

// changeDevice changes a port's clock, or what its standard leaves to its maker.
func (x *search) changeDevice(p *port) bool {
	c := p.clock
	if len(p.rounds) > 0 && x.chance(0.5) {
		r := pick(x, p.rounds...)
		c = pick(x, r.first, r.style)
	} else if p.preemption != nil && x.chance(0.3) {
		c = p.preemption.commits
	}
	return x.put(c, x.someValue(c))
}

// lengthen has a flow start earlier, and end when it did.
func (x *search) lengthen(f *flow) bool {
	more := f.period
	if more == 0 {
		more = max(x.nudge(), x.nudge(), 1)
	}
	x.put(f.length, x.draft[f.length].rest+more)
	return x.put(f.start, x.draft[f.start].rest-more)
}

// pause has a source save up for another burst, while the others go on sending.
func (x *search) pause(f *flow, frame int32) bool {
	b := pick(x, f.buckets...)
	wait := min(timeToEarn(b.burst-float64(f.largest), b.rate), 16*x.scale)
	x.draft[f.late].set(frame, x.clamp(f.late, wait))
	for _, other := range x.flows {
		if length := x.draft[other.length].rest; length >= 0 && (other != f || length < x.scale) {
			x.put(other.length, max(length, wait+x.scale))
		}
	}
	return true
}

// someSize draws from the sizes that tend to matter at a port, and from all others.
func (x *search) someSize(f *flow, p *port) int64 {
	size := pick(x, f.largest, f.largest, f.smallest, f.smallest, x.someValue(f.size)&^7, x.random.Int64N(f.largest+1)&^7)
	switch {
	case p.preemption != nil && x.chance(0.2):
		size = p.preemption.longestUncut() - x.overhead
	case f.period == 0 && x.chance(0.15):
		return tokensLeft
	case x.chance(0.15):
		// One more of these just fails to fit.
		room := f.largest + x.overhead
		if q := pick(x, p.queues...); q.gate != nil {
			room = int64(min(largestBits, float64(q.gate.longest)/p.ticksPerBit))
		}
		size = (room/(2+x.random.Int64N(3))-x.overhead)&^7 + 8
	}
	return x.clamp(f.size, size)
}

// someValue draws from a choice's range, and mostly from its ends.
func (x *search) someValue(c choice) int64 {
	o := x.options[c]
	return pick(x, o.least, o.most, o.least+x.random.Int64N(o.most-o.least+1))
}

// nudge draws a time of either sign, from tiny to the whole scale.
func (x *search) nudge() ticks {
	return ticks(float64(x.scale) * math.Exp2(-10*x.random.Float64()) * pick(x, -1.0, 1))
}

func (x *search) clamp(c choice, value int64) int64 {
	return min(max(value, x.options[c].least), x.options[c].most)
}

// put sets a choice for all frames, as near to a value as its range allows.
func (x *search) put(c choice, value int64) (changed bool) {
	t, value := &x.draft[c], x.clamp(c, value)
	changed = t.rest != value || len(t.head) > 0
	t.setAll(value)
	return changed
}

// spread sets a choice for one frame, and sometimes for those before or after it too.
func (x *search) spread(c choice, frame int32, value int64) (changed bool) {
	t := &x.draft[c]
	if t.at(frame) == value {
		return false
	}
	switch x.random.IntN(6) {
	case 0:
		t.setAll(value)
	case 1:
		t.setFrom(frame, value)
	case 2:
		t.setUpTo(frame, value)
	default:
		t.set(frame, value)
	}
	return true
}
