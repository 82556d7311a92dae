package clock

import "nclint/checker/internal/gate"

// A timetable has out: for each of lates, when all parcels that have joined the queue by then have left.
type timetable struct {
	lates, out series
	// provisional says that it has built on an out that it has raised since.
	provisional bool
}

func (t timetable) of(late gate.Time) gate.Time { return t.out.at(t.lates.from(late)) }

// departures is false if the class has no useful bound.
//
// A backlog that holds them may begin at any earlier late. But order is certain
// across a gap, an instant that lies in no parcel's [early, late): what came
// before it has left by that gap's out, and is no part of the backlog.
func (c *class) departures() (_ timetable, bounded bool) {
	lates := c.instants(func(p *passage) series { return p.late })
	count := len(lates.times)
	joins := c.instants(func(p *passage) series { return p.early })
	out := lates.plus(0)
	for _, p := range c.members {
		for k, late := range p.late.times {
			raiseAt(out, lates.from(late), p.gone.times[k])
		}
	}
	out.ascend()

	gaps, lastGap := c.findGaps(joins, lates)
	readings := c.readings()
	w := newLoad(c)
	waiting := c.newWaiting()
	// An assumption is the out of a gap, as the first backlog behind it found it.
	type assumption struct {
		gap  int
		free gate.Time
	}
	var assumed []assumption
	for i, e := 0, 0; i < count; i++ {
		b := backlog{load: w, s: lates.times[i], free: -gate.Forever}
		b.limit = b.s + mostHyperperiods*lates.period
		if lastGap != noGap {
			b.free = out.at(lastGap)
			if i == 0 || lastGap == i-1 {
				assumed = append(assumed, assumption{lastGap, b.free})
			}
		}
		for ; joins.at(e) <= b.s; e++ {
			waiting.join(joins.parcelsAt(e))
		}
		waiting.fill(w)
		finish := gate.Time(0)
		work := gate.Time(-1)
		rushed := false
		for t, next := i, e; ; t++ {
			for b.t = lates.at(t); joins.at(next) <= b.t; next++ {
				for _, more := range joins.parcelsAt(next) {
					w.add(more.member, more.parcels)
				}
			}
			// The same load leaves at the same time, unless it had too little time to come.
			c.steps++
			if w.work != work || rushed {
				finish = b.finish(readings)
				work = w.work
				rushed = b.sooner() < b.s
				raiseAt(out, t, finish)
			}
			if finish >= b.limit || c.steps > c.allowance {
				return timetable{}, false
			}
			if finish <= b.t || gaps[t%count] {
				break
			}
		}
		waiting.leave(lates.parcelsAt(i))
		if i > 0 {
			out.times[i] = max(out.times[i], out.times[i-1])
		}
		if gaps[i] {
			lastGap = i
		}
	}
	out.ascend()
	table := timetable{lates: lates.series, out: out}
	for _, a := range assumed {
		table.provisional = table.provisional || out.at(a.gap) > a.free
	}
	return table, true
}

func raiseAt(s series, number int, t gate.Time) {
	periods, k := gate.Time(number).Split(gate.Time(len(s.times)))
	s.times[k] = max(s.times[k], t-gate.Time(periods)*s.period)
}

const noGap = 1 << 40

// findGaps says which of lates are gaps, and gives the number of the last one before the first of them.
func (c *class) findGaps(joins, lates instants) (gaps []bool, before int) {
	open := 0
	before = noGap
	for _, p := range c.members {
		open += p.early.from(0) - p.late.from(0)
	}
	gaps = make([]bool, len(lates.times))
	for i, e := 0, 0; i < len(gaps); i++ {
		for ; joins.at(e) <= lates.times[i]; e++ {
			open += joins.countAt(e)
		}
		open -= lates.countAt(i)
		if open == 0 {
			before = i - len(gaps)
			gaps[i] = true
		}
	}
	return gaps, before
}
