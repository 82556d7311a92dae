package sim

import "slices"

// shrink takes out of the best plan whatever leaves its score as it is, the large things first.
func (x *search) shrink() {
	x.draft = x.best.plan.clone()
	x.replay()
	x.adopt()
	x.dropSources()
	tryAll(x, x.flows, func(f *flow) { x.put(f.size, f.largest) })
	for _, f := range x.flows {
		tryAll(x, f.losses, func(lost choice) { x.put(lost, 0) })
	}
	for visits := -1; visits != len(x.seen) && !x.over(); {
		visits = len(x.seen)
		for _, f := range x.flows {
			x.dropLead(f)
		}
		x.dropFrames()
		x.dropWaits()
		x.dropSources()
	}
	tryAll(x, x.used, func(p *port) { x.put(p.clock, 0) })
	x.startSoon()
}

// keeps makes a change to the best plan, unless that alters its score.
func (x *search) keeps(change func()) bool {
	copy(x.draft, x.best.plan)
	if change(); slices.EqualFunc(x.draft, x.best.plan, track.equal) {
		return true
	}
	if x.replay() != x.best.score {
		return false
	}
	copy(x.best.plan, x.draft)
	x.adopt()
	return true
}

// tryAll changes all items at once if that keeps the score, and else tries each half of them.
func tryAll[T any](x *search, items []T, change func(T)) {
	all := func() {
		for _, item := range items {
			change(item)
		}
	}
	if !x.over() && !x.keeps(all) && len(items) > 1 {
		tryAll(x, items[len(items)/2:], change)
		tryAll(x, items[:len(items)/2], change)
	}
}

func (x *search) dropSources() {
	tryAll(x, x.flows, func(f *flow) { x.put(f.length, -1) })
	tryAll(x, x.used, func(p *port) {
		if p.background != nil {
			x.draft[p.background.size].setAll(absent)
		}
	})
}

// dropWaits starts a flow later where it only waits on its way to the goal's
// frame. What it waited for is then no longer needed.
func (x *search) dropWaits() {
	var ports []*port
	for _, id := range x.way {
		ports = append(ports, x.seen[id].queue.port)
	}
	waits := map[*flow]ticks{}
	for id := range x.seen {
		v := &x.seen[id]
		if v.hop == nil || !slices.Contains(ports, v.hop.port) {
			continue
		}
		if _, known := waits[v.hop.flow]; !known {
			waits[v.hop.flow] = 0
			for before := v.before; before != none; before = x.seen[before].before {
				waits[v.hop.flow] += x.seen[before].started - x.seen[before].joined
			}
		}
	}
	for _, f := range x.flows {
		if !x.over() {
			x.keeps(func() { x.shiftFlow(f, waits[f]) })
		}
	}
}

// dropLead starts a flow with one of its later frames, at the time when that
// was sent. The frames before it often only mark that time.
func (x *search) dropLead(f *flow) {
	if f.scheduled || x.over() {
		return
	}
	var sent []visit
	for id := range x.seen {
		if v := &x.seen[id]; v.hop == f.first[0].to && v.before == none && v.started != never {
			sent = append(sent, *v)
		}
	}
	for kept := 1; kept < len(sent) && !x.over(); kept += 1 + kept/4 {
		v := &sent[len(sent)-kept]
		if x.keeps(func() {
			x.draft[f.size].setUpTo(v.frame-1, absent)
			if x.shiftFlow(f, v.started-v.joined); f.period == 0 {
				x.draft[f.late].setUpTo(v.frame, 0)
				x.put(f.start, v.released+v.started-v.joined)
			}
		}) {
			return
		}
	}
}

func (x *search) dropFrames() {
	type frame struct {
		size   choice
		number int32
	}
	var frames []frame
	for id := range x.seen {
		switch v := &x.seen[id]; {
		case v.hop == nil:
			frames = append(frames, frame{v.queue.port.background.size, v.frame})
		case v.before == none:
			frames = append(frames, frame{v.hop.flow.size, v.frame})
		}
	}
	// No later frame may take the place of one that is dropped.
	x.keeps(func() {
		ends := map[choice]int32{}
		for _, f := range frames {
			ends[f.size] = max(ends[f.size], f.number+1)
		}
		for size, end := range ends {
			x.draft[size].setFrom(end, absent)
		}
	})
	tryAll(x, frames, func(f frame) { x.draft[f.size].set(f.number, absent) })
}

// startSoon moves the run towards time 0, by whole cycles if it must.
func (x *search) startSoon() {
	first := never
	for id := range x.seen {
		first = min(first, x.seen[id].released)
	}
	earlier := func(by ticks) func() {
		return func() {
			for _, f := range x.flows {
				// Its first periods may be empty, and lie before 0.
				if f.period > 0 && (!f.scheduled || by%f.period == 0) {
					x.draft[f.start].rest -= by
				} else {
					x.shiftFlow(f, -by)
				}
			}
			for _, p := range x.used {
				x.shiftPhase(p, -by)
			}
		}
	}
	if x.repeat > 0 && x.keeps(earlier(first-first%x.repeat)) {
		first %= x.repeat
	}
	x.keeps(earlier(first))
}
