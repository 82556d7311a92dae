package clock

import (
	"slices"

	"nclint/checker/internal/gate"
)

// A class falls back on its bound for any phases after this many changes, or
// if a backlog lasts this many hyperperiods.
const mostChanges, mostHyperperiods = 50, 16

// visit raises the gone of a class's parcels, and wakes the classes that this affects.
func (s *Run) visit(c *class) {
	c.pending = false
	fed := !slices.ContainsFunc(c.members, func(p *passage) bool { return p.stranded })
	var out timetable
	c.followed = c.followed && fed && c.changes < mostChanges
	if c.followed {
		out, c.followed = c.departures()
		c.tooLong = c.steps > c.allowance
	}
	changed := false
	for m, p := range c.members {
		if p.lost || !p.raise(func(late gate.Time) gate.Time {
			if !c.followed {
				return gate.Forever
			}
			return out.of(late)
		}) {
			continue
		}
		changed = true
		c.lostHere = c.lostHere || p.lost && fed && !slices.ContainsFunc(c.higher, (*class).lost)
		for h := s.net.Hops[c.hops[m]].Child; h != none; h = s.net.Hops[h].Sibling {
			next := s.passages[h]
			if next == nil {
				continue
			}
			next.stranded = p.lost && !next.lost
			if !p.lost && !next.lost {
				next.late = p.gone.over(next.class.hyperperiod, s.lag(p, next))
			}
			next.class.wake()
		}
	}
	if changed {
		c.changes++
		for _, other := range slices.Concat(c.higher, c.lower) {
			other.wake()
		}
		if out.provisional {
			c.wake()
		}
	}
}

func (c *class) lost() bool {
	return slices.ContainsFunc(c.members, func(p *passage) bool { return p.lost })
}

// raise makes gone the lesser of out and the bound for any phases, where that is more than it was.
func (p *passage) raise(out func(late gate.Time) gate.Time) (changed bool) {
	for k, late := range p.late.times {
		gone := min(out(late), late-p.class.latency+p.anyPhase)
		if p.stranded || max(gone, late) >= horizon {
			p.lost = true
			return true
		}
		if gone > p.gone.times[k] {
			p.gone.times[k] = gone
			changed = true
		}
	}
	return changed
}
