package search

import (
	"slices"

	"nclint/checker/internal/sim/play"
)

// shrink takes out of the best plan whatever leaves its score as it is, the large things first.
func (x *Search) shrink() {
	x.draft = x.best.plan.Clone()
	x.replay()
	x.adopt()
	x.dropSources()
	tryAll(x, x.Flows, func(f *play.Flow) { x.put(f.Size, f.Largest) })
	for _, f := range x.Flows {
		tryAll(x, f.Losses, func(lost play.Choice) { x.put(lost, 0) })
	}
	for visits := -1; visits != len(x.seen) && !x.Over(); {
		visits = len(x.seen)
		for _, f := range x.Flows {
			x.dropLead(f)
		}
		x.dropFrames()
		x.dropWaits()
		x.dropSources()
	}
	tryAll(x, x.Used, func(p *play.Port) { x.put(p.Clock, 0) })
	x.startSoon()
}

// keeps makes a change to the best plan, unless that alters its score.
func (x *Search) keeps(change func()) bool {
	copy(x.draft, x.best.plan)
	change()
	if slices.EqualFunc(x.draft, x.best.plan, play.Track.Equal) {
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
func tryAll[T any](x *Search, items []T, change func(T)) {
	all := func() {
		for _, item := range items {
			change(item)
		}
	}
	if !x.Over() && !x.keeps(all) && len(items) > 1 {
		tryAll(x, items[len(items)/2:], change)
		tryAll(x, items[:len(items)/2], change)
	}
}

func (x *Search) dropSources() {
	tryAll(x, x.Flows, func(f *play.Flow) { x.put(f.Length, play.Silent) })
	tryAll(x, x.Used, x.dropBackground)
}

func (x *Search) dropBackground(p *play.Port) {
	if p.Background != nil {
		x.draft[p.Background.Size].SetAll(play.Absent)
	}
}

// dropWaits starts a flow later where it only waits on its way to the goal's
// frame. What it waited for is then no longer needed.
func (x *Search) dropWaits() {
	var ports []*play.Port
	for _, id := range x.way {
		ports = append(ports, x.seen[id].Queue.Port)
	}
	waits := map[*play.Flow]play.Ticks{}
	for id := range x.seen {
		v := &x.seen[id]
		if v.Hop == nil || !slices.Contains(ports, v.Hop.Port) {
			continue
		}
		if _, known := waits[v.Hop.Flow]; !known {
			waits[v.Hop.Flow] = x.waitBefore(v)
		}
	}
	for _, f := range x.Flows {
		if !x.Over() {
			x.keeps(func() { x.shiftFlow(f, waits[f]) })
		}
	}
}

// waitBefore is how long a frame was in queues before it came to a port.
func (x *Search) waitBefore(v *play.Visit) (wait play.Ticks) {
	for before := v.Before; before != play.None; before = x.seen[before].Before {
		wait += x.seen[before].Started - x.seen[before].Joined
	}
	return wait
}

// dropLead starts a flow with one of its later frames, at the time when that
// was sent. The frames before it often only mark that time.
func (x *Search) dropLead(f *play.Flow) {
	if f.Scheduled || x.Over() {
		return
	}
	var sent []play.Visit
	for id := range x.seen {
		if v := &x.seen[id]; v.Hop == f.First[0].To && v.Before == play.None && v.Started != play.Never {
			sent = append(sent, *v)
		}
	}
	for kept := 1; kept < len(sent) && !x.Over(); kept += 1 + kept/4 {
		if x.keeps(func() { x.startWith(&sent[len(sent)-kept]) }) {
			return
		}
	}
}

// startWith makes a frame its flow's first, and releases it when it was sent.
func (x *Search) startWith(v *play.Visit) {
	f := v.Hop.Flow
	wait := v.Started - v.Joined
	x.draft[f.Size].SetUpTo(v.Frame-1, play.Absent)
	x.shiftFlow(f, wait)
	if f.Period == 0 {
		x.draft[f.Late].SetUpTo(v.Frame, 0)
		x.put(f.Start, v.Released+wait)
	}
}

func (x *Search) dropFrames() {
	type frame struct {
		size   play.Choice
		number int32
	}
	var frames []frame
	for id := range x.seen {
		v := &x.seen[id]
		switch {
		case v.Hop == nil:
			frames = append(frames, frame{v.Queue.Port.Background.Size, v.Frame})
		case v.Before == play.None:
			frames = append(frames, frame{v.Hop.Flow.Size, v.Frame})
		}
	}
	// No later frame may take the place of one that is dropped.
	x.keeps(func() {
		ends := map[play.Choice]int32{}
		for _, f := range frames {
			ends[f.size] = max(ends[f.size], f.number+1)
		}
		for size, end := range ends {
			x.draft[size].SetFrom(end, play.Absent)
		}
	})
	tryAll(x, frames, func(f frame) { x.draft[f.size].Set(f.number, play.Absent) })
}

// startSoon moves the run towards time 0, by whole cycles if it must.
func (x *Search) startSoon() {
	first := play.Never
	for id := range x.seen {
		first = min(first, x.seen[id].Released)
	}
	if x.repeat > 0 && x.keeps(func() { x.moveEarlier(first - first%x.repeat) }) {
		first %= x.repeat
	}
	x.keeps(func() { x.moveEarlier(first) })
}

func (x *Search) moveEarlier(by play.Ticks) {
	for _, f := range x.Flows {
		// Its first periods may be empty, and lie before 0.
		if f.Period > 0 && (!f.Scheduled || by%f.Period == 0) {
			x.draft[f.Start].Rest -= by
		} else {
			x.shiftFlow(f, -by)
		}
	}
	for _, p := range x.Used {
		x.shiftPhase(p, -by)
		if p.Bus != nil && p == p.Bus.Ports[0] {
			x.put(p.Bus.Phase, p.Bus.PhaseAfter(x.draft[p.Bus.Phase].Rest, by))
		}
	}
}
