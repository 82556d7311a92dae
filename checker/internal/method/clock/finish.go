package clock

import "nclint/checker/internal/gate"

// A load is W, the parcels that may be in a queue together.
type load struct {
	class *class
	// counts is by member, and present lists those that are not 0.
	counts, present []int
	// works is by member too, and work is their sum.
	works  []gate.Time
	work   gate.Time
	frames gate.Frames
	links  []linkLoad
	// file is the least time that they take to come, in single file on each link.
	file gate.Time
	// own is the link of the parcel that they are ahead of, if there is just one, or none.
	own int
}

type linkLoad struct{ work, longest gate.Time }

func newLoad(c *class) *load {
	l := &load{class: c, own: none, counts: make([]int, len(c.members)), works: make([]gate.Time, len(c.members)), links: make([]linkLoad, len(c.spacing))}
	l.clear()
	return l
}

func (l *load) clear() {
	for _, m := range l.present {
		l.counts[m] = 0
		l.works[m] = 0
	}
	clear(l.links)
	l.present = l.present[:0]
	l.work = 0
	l.file = 0
	l.frames = gate.Frames{Least: gate.Forever, Guard: l.class.guard}
}

// add takes more parcels of a member, in a row with those that it has.
func (l *load) add(member, parcels int) {
	p := l.class.members[member]
	had := l.counts[member]
	l.class.steps++
	if parcels <= 0 {
		return
	}
	if had == 0 {
		l.present = append(l.present, member)
	}
	l.counts[member] += parcels
	more := p.work(had+parcels) - l.works[member]
	if more == 0 && had > 0 {
		return
	}
	l.works[member] += more
	l.work = sum(l.work, more)
	l.frames.Longest = max(l.frames.Longest, p.frame)
	l.frames.Least = min(l.frames.Least, p.charge)
	if p.link != none {
		link := &l.links[p.link]
		link.work = sum(link.work, more)
		link.longest = max(link.longest, p.frame)
		l.file = max(l.file, l.fileOn(p.link))
	}
}

func (l *load) fileOn(link int) gate.Time {
	file := gate.Time(float64(l.links[link].work-l.links[link].longest) * l.class.spacing[link])
	if link == l.own {
		return file
	}
	return file - l.class.leads[link]
}

// spare takes off some work that cannot come together with the rest, by the link of a member.
func (l *load) spare(member int, work gate.Time) {
	if l.work >= gate.Forever {
		return
	}
	l.work -= work
	if link := l.class.members[member].link; link != none {
		l.links[link].work -= work
	}
	l.file = 0
	for link := range l.links {
		l.file = max(l.file, l.fileOn(link))
	}
}

// A reading deals with the higher classes: their windows are cut out, or their parcels counted.
type reading struct {
	windows *gate.Windows
	counted []*passage
}

func (c *class) readings() []reading {
	counting := reading{windows: c.windows}
	for _, above := range c.higher {
		if above.countable() {
			counting.counted = append(counting.counted, above.members...)
		} else {
			counting.windows = counting.windows.Without(above.windows)
		}
	}
	var all []reading
	if c.alone.Len() > 0 {
		all = append(all, reading{windows: c.alone})
	}
	if len(counting.counted) > 0 && counting.windows.Len() > 0 {
		all = append(all, counting)
	}
	return all
}

// A backlog is a load that begins by s and is complete by t, behind parcels that have left by free.
type backlog struct {
	*load
	s, t, free gate.Time
	// limit is the time from which a finish is of no use.
	limit gate.Time
}

// sooner is s', the latest start from which all of the load can come by t.
func (b backlog) sooner() gate.Time { return b.t + b.class.latency - b.class.minLatency - b.file }

// finish is when the backlog has left, or its limit. A load that takes longer
// to come than it has must have begun sooner, or be less by as much.
func (b backlog) finish(readings []reading) gate.Time {
	sooner := b.sooner()
	uncharged := b.frames
	uncharged.Least = 0
	for _, r := range readings {
		b.limit = b.finishIn(r, b.s, b.frames)
		if sooner < b.s {
			b.limit = b.finishIn(r, sooner, uncharged)
		}
	}
	return b.limit
}

// finishIn adds X, the counted parcels that may be there at some time from a until the finish.
func (b backlog) finishIn(r reading, a gate.Time, frames gate.Frames) gate.Time {
	for ahead := gate.Time(0); ; frames.Least = 0 {
		finish := b.drain(r.windows, a, sum(b.work, ahead), frames)
		if finish == b.limit {
			return finish
		}
		var more gate.Time
		for _, p := range r.counted {
			more = sum(more, p.work(p.early.from(finish)-p.gone.from(max(a, b.free)+1)))
		}
		b.class.steps += 3 * len(r.counted)
		if more <= ahead {
			return finish
		}
		ahead = more
	}
}

// drain sends some work from a on, window by window.
func (b backlog) drain(windows *gate.Windows, a, rest gate.Time, frames gate.Frames) gate.Time {
	c := b.class
	for k := windows.After(max(a, b.free)); c.steps <= c.allowance; k++ {
		c.steps += 2
		w := windows.At(k)
		y := max(a, w.Open)
		if y+rest >= b.limit {
			break
		}
		u := max(b.free, y+c.blocks(y, max(y, b.s)))
		if windows.Endless() || frames.Fit(rest, w.Close-u) {
			return min(u+rest, b.limit)
		}
		rest -= frames.Sure(w.Close - u)
	}
	return b.limit
}
