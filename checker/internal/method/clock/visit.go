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
	stored := c.findStored()
	if c.followed {
		out, c.followed = c.departures()
		c.tooLong = c.steps > c.allowance
	}
	latest := func(p *passage, parcel int) gate.Time {
		late := p.late.times[parcel]
		if p.cutsThrough(parcel) {
			return late + p.leastStay()
		}
		if !c.followed {
			return late - c.latency + p.anyPhase
		}
		return min(out.of(late), late-c.latency+p.anyPhase)
	}
	c.takesTurns = c.takesTurns && fed && c.changes < mostChanges/2 && !c.lost()
	changed := c.raise(latest)
	for m, p := range c.members {
		changed[m] = changed[m] || stored[p]
		if changed[m] {
			c.lostHere = c.lostHere || p.lost && fed && !slices.ContainsFunc(c.higher, (*class).lost)
			s.passOn(c.hops[m])
		}
	}
	if slices.Contains(changed, true) {
		c.changes++
		for _, other := range slices.Concat(c.higher, c.lower, c.express) {
			other.wake()
		}
		if out.provisional || c.cuts {
			c.wake()
		}
	}
}

// raise makes each gone what latest gives, where that is more than it was, or
// as much less as the order in the queue allows. It says which members have changed.
func (c *class) raise(latest func(p *passage, parcel int) gate.Time) (changed []bool) {
	changed = make([]bool, len(c.members))
	var turns []turn
	// were has, by member, the gones of those with turns.
	were := map[int][]gate.Time{}
	for m, p := range c.members {
		if !c.takesTurns || p.slice > 0 {
			changed[m] = p.raise(latest)
			continue
		}
		count := len(turns)
		for k, late := range p.late.times {
			if gone := latest(p, k); gone > p.gone.times[k] {
				_, joins := late.Split(c.hyperperiod)
				turns = append(turns, turn{p, k, joins, gone})
			}
		}
		if len(turns) > count {
			were[m] = slices.Clone(p.gone.times)
		}
	}
	if len(turns) == 0 {
		return changed
	}
	c.takesTurns = !c.lost() && c.takeTurns(turns)
	c.byOrder = c.takesTurns && slices.ContainsFunc(turns, func(t turn) bool { return t.gone.times[t.parcel] < t.latest })
	for m, was := range were {
		p := c.members[m]
		if !c.takesTurns {
			copy(p.gone.times, was)
			p.raise(latest)
		}
		changed[m] = p.lost || !slices.Equal(was, p.gone.times)
	}
	return changed
}

func (p *passage) raise(latest func(p *passage, parcel int) gate.Time) (changed bool) {
	if p.lost {
		return false
	}
	for k, late := range p.late.times {
		gone := latest(p, k)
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

// passOn gives the hops after one their new lates.
func (s *Run) passOn(hop int32) {
	p := s.passages[hop]
	for h := s.net.Hops[hop].Child; h != none; h = s.net.Hops[h].Sibling {
		next := s.passages[h]
		if next == nil {
			continue
		}
		next.stranded = p.lost && !next.lost
		if !p.lost && !next.lost {
			next.late = p.gone.over(next.class.hyperperiod, s.lag(p, next))
		}
		next.class.wake()
		if next.slice == 0 {
			s.doubtOrder(h, s.net.Servers[p.class.server].Component)
		}
	}
}

// doubtOrder wakes the later classes of a cycle that may rely on the order of a
// hop's parcels. That can change though their own intervals do not.
func (s *Run) doubtOrder(hop, component int32) {
	for h := s.net.Hops[hop].Child; h != none; h = s.net.Hops[h].Sibling {
		if s.net.Servers[s.net.Hops[h].Server].Component != component {
			continue
		}
		if c := s.passages[h].class; c.byOrder {
			c.wake()
		}
		s.doubtOrder(h, component)
	}
}

func (c *class) lost() bool {
	return slices.ContainsFunc(c.members, func(p *passage) bool { return p.lost })
}
