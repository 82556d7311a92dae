package clock

import (
	"cmp"
	"slices"

	"nclint/checker/internal/gate"
)

// firstBehind gives the first parcel of q that cannot be ahead of any frame of
// one of p, in the queue that they share. Nor can the later ones.
//
// Intervals alone do not show that: a parcel's early covers the runs in which the
// other is absent, and those are of no concern to it. But a queue and a link both
// keep order. So it is enough that the two are apart anywhere on their common way.
func (p *passage) firstBehind(parcel int, q *passage) int {
	first := q.early.from(p.late.at(parcel) + 1)
	for p.before != nil && p.arc == q.arc && p.before.class.rate > 0 && !p.before.lost {
		p = p.before
		q = q.before
		first = min(first, q.soonest.from(p.gone.at(parcel)+1))
		if p.class != q.class || p.class.queue == nil {
			break
		}
		first = min(first, q.early.from(p.late.at(parcel)+1))
	}
	return first
}

// A turn is a parcel whose gone is too low, unless its place in the queue shows otherwise.
type turn struct {
	*passage
	parcel int
	// joins is its late within the hyperperiod, and latest the gone that it has by other means.
	joins, latest gate.Time
}

// takeTurns raises the gone of each turn, to its latest or less. It is false if
// that does not settle, and the gones are then not known to hold.
func (c *class) takeTurns(turns []turn) (settled bool) {
	const mostRounds = 8
	slices.SortStableFunc(turns, func(a, b turn) int { return cmp.Compare(a.joins, b.joins) })
	own := *c // The steps are counted apart, so that they take none from departures.
	own.steps = c.turnSteps
	own.allowance = turnShares * c.share
	defer func() { c.turnSteps = own.steps }()
	queue := line{load: newLoad(&own), readings: c.readings(), rivals: make([]rival, len(c.members))}
	for range mostRounds {
		changed := false
		for _, t := range turns {
			gone := &t.gone.times[t.parcel]
			if *gone >= t.latest {
				continue
			}
			leaves := queue.leaves(t)
			if leaves >= horizon {
				return false
			}
			if leaves > *gone {
				*gone = leaves
				changed = true
			}
		}
		if !changed {
			return true
		}
		for _, p := range c.members {
			p.gone.ascend()
		}
	}
	return false
}

// A line is the parcels that may be ahead of one, as they are moved into a load from the last on.
type line struct {
	*load
	readings []reading
	// rivals is by member.
	rivals []rival
}

// A rival is the last parcel of a member that is not in the load.
type rival struct {
	parcel     int
	late, gone gate.Time
}

func (p *passage) rival(parcel int) rival { return rival{parcel, p.late.at(parcel), p.gone.at(parcel)} }

// leaves bounds when a parcel has left. For any late s up to its own, its backlog
// either begins after the late before s, or holds only parcels with late ≥ s once
// all the others are gone. Each s thus gives a bound, and the least counts.
func (l line) leaves(t turn) gate.Time {
	const mostStarts = 16
	c := l.class
	if c.steps > c.allowance {
		return t.latest
	}
	b := backlog{load: l.load, t: t.late.at(t.parcel)}
	b.limit = min(t.latest, b.t+mostHyperperiods*c.hyperperiod)
	l.clear()
	l.own = t.link
	for m, q := range c.members {
		l.rivals[m] = q.rival(t.firstBehind(t.parcel, q) - 1)
	}
	c.steps += 4 * len(c.members)
	eithers := l.findEithers(t)
	best := t.latest
	// sinceEmpty covers the backlogs that begin after s.
	sinceEmpty := -gate.Forever
	b.s = b.t
	for range mostStarts {
		before, free := l.takeFrom(b.s)
		eithers = l.spareFor(eithers)
		b.free = free
		if finish := max(sinceEmpty, b.finish(l.readings)); finish < b.limit {
			best = finish
			b.limit = finish
		}
		if best <= t.gone.times[t.parcel] || free <= b.s {
			break
		}
		b.free = -gate.Forever
		sinceEmpty = max(sinceEmpty, b.finish(l.readings))
		if sinceEmpty >= b.limit {
			break
		}
		b.s = before
	}
	return best
}

// spareFor lightens the load for each pair that it now holds, and gives the other pairs.
func (l line) spareFor(eithers []either) []either {
	return slices.DeleteFunc(eithers, func(e either) bool {
		both := e.parcel > l.rivals[e.member].parcel
		if both {
			l.spare(e.member, e.less)
		}
		return both
	})
}

// takeFrom moves the rivals with late ≥ s into the load. It gives the greatest late and gone of the others.
func (l line) takeFrom(s gate.Time) (late, gone gate.Time) {
	late = -gate.Forever
	gone = -gate.Forever
	for m, q := range l.class.members {
		r := &l.rivals[m]
		if r.late >= s {
			first := q.late.from(s)
			l.add(m, r.parcel+1-first)
			*r = q.rival(first - 1)
		}
		late = max(late, r.late)
		gone = max(gone, r.gone)
	}
	l.class.steps += len(l.rivals) / 4
	return late, gone
}
