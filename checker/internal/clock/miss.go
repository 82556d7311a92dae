package clock

import (
	"slices"

	"nclint/checker/internal/gate"
)

// A Miss is a parcel that may be too late for the window that seems meant for it.
type Miss struct {
	Hop    int32
	Window gate.Window
	// The parcel joins the queue from Early to Late. It would make the window if that closed Short later.
	Early, Late, Short gate.Time

	parcel int
	// worth is the wait that the miss costs, for each picosecond of Short.
	worth float64
}

// MissBefore gives the likeliest Miss on the way to any of some hops, or nil.
// A miss by little that costs much is likelier to be a mistake than by design.
func (s *Solution) MissBefore(hops []int32) (likeliest *Miss) {
	for _, h := range hops {
		for ; h != none; h = s.net.Hops[h].Parent {
			p := &s.passages[h]
			p.missOnce.Do(func() { p.miss = s.findMiss(h) })
			if p.miss != nil && (likeliest == nil || p.miss.worth >= likeliest.worth) {
				likeliest = p.miss
			}
		}
	}
	return likeliest
}

func (s *Solution) findMiss(h int32) (likeliest *Miss) {
	const mostTries = 64
	p, tries := &s.passages[h], 0
	c := *p.class // The search counts its own steps.
	if c.steps = 0; !s.aimsAtWindow(h) {
		return nil
	}
	for k, late := range p.late.times {
		for number := c.windows.After(late) - 1; number <= c.windows.After(late) && tries < mostTries; number++ {
			w, gone := c.windows.At(number), p.gone.times[k]
			if p.lost {
				gone = w.Close + c.windows.Cycle
			}
			// It is by design that a frame waits if it is always far too late, or the window is too short for it.
			sometimes := p.soonest.times[k] <= w.Close
			if gone <= w.Close || !sometimes && (w.Close-w.Open < p.frame || 2*(late+p.frame) > w.Close+gone) {
				continue
			}
			tries++
			finish, short := c.ifLeftOpen(number, late)
			worth := float64(gone-finish) / float64(short)
			if short > 0 && gone > finish && (sometimes || worth > 1) && (likeliest == nil || worth > likeliest.worth) {
				likeliest = &Miss{h, w, p.early.times[k], late, short, k, worth}
			}
		}
	}
	return likeliest
}

// aimsAtWindow says that a hop has windows, and that its frames come in step with them.
func (s *Solution) aimsAtWindow(h int32) bool {
	closes := func(c *class) bool { return c.windows.Len() > 0 && !c.windows.Endless() }
	p := &s.passages[h]
	if !closes(p.class) || !s.portOf(p.class).SendsAtOnce(p.class.queue) || p.class.queue.Gate().Unfit ||
		slices.ContainsFunc(p.class.members, func(other *passage) bool { return other.stranded }) {
		return false
	}
	for p.slice > 0 {
		if h = s.net.Hops[h].Parent; h == none || closes(s.passages[h].class) {
			break
		}
	}
	return h != none
}

// ifLeftOpen says when the parcels that have joined by t would have left if a
// window stayed open, and how much too soon it closes for that.
func (c *class) ifLeftOpen(number int, t gate.Time) (finish, short gate.Time) {
	w, previous := c.windows.At(number), c.windows.At(number-1)
	open := reading{windows: gate.Always(c.windows.Cycle)}
	for _, r := range c.readings() {
		open.counted = r.counted
	}
	var starts []gate.Time
	for _, p := range c.members {
		for k := p.soonest.from(previous.Close + 1); p.late.at(k) <= t && len(starts) < c.allowance; k++ {
			starts = append(starts, p.late.at(k))
		}
	}
	slices.Sort(starts)
	l := newLoad(c)
	for _, s := range slices.Compact(starts) {
		l.clear()
		for m, p := range c.members {
			l.add(m, p.early.from(t+1)-max(p.late.from(s), p.soonest.from(previous.Close+1)))
		}
		b := backlog{l, s, t, w.Open + c.blocks(w.Open, w.Open), horizon}
		if end := b.finish([]reading{open}); end > finish {
			if finish, short = end, end-w.Close; c.guard > 0 {
				short += c.guard - l.frames.Least
			}
		}
	}
	return finish, short
}
