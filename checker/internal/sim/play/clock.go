package play

import "nclint/checker/internal/sim"

// clockOf gives the choice of how far a port's clock is behind, for a whole run.
// With a shared clock that is its node's error. Without one, each port's gates
// have any phase.
func (b *builder) clockOf(p *Port) Choice {
	switch {
	case b.Spec.Precision != nil:
		if _, known := b.clocks[p.node]; !known {
			b.clocks[p.node] = b.offer(Range{Most: timeOf(b.Spec.Precision)})
		}
		return b.clocks[p.node]
	case p.Spec.Gates != nil:
		return b.offer(Range{Most: cycleOf(p.Spec.Gates) - 1})
	}
	return b.zero
}

// An arrivalClock measures when in their periods a flow's frames reach one destination.
type arrivalClock struct {
	id QuantityID
	// behind is the clock of the destination. One that sends nothing has the earliest.
	behind Choice
}

func (b *builder) newArrivalClock(last *Hop, path int) *arrivalClock {
	f := last.Flow
	if !f.Scheduled || f.spec.Budget.ArriveBy == nil {
		return nil
	}
	c := &arrivalClock{id: b.measure(sim.Quantity{Kind: sim.Arrival, Flow: int(f.Index), Path: path}), behind: b.zero}
	if last.Port.Spec.Port == nil {
		return c
	}
	if clock, sends := b.clocks[b.Spec.EndOf(f.spec.Paths[path])]; sends {
		c.behind = clock
	}
	return c
}

// noteArrival is for the frame of a visit that its destination has at some time.
func (s *Simulator) noteArrival(c *arrivalClock, id int32, at Ticks) {
	v := &s.Visits[id]
	f := v.Hop.Flow
	due := f.from + Ticks(v.Frame/f.packets)*f.Period
	periodBegins := due - f.offset - s.plan[f.Clock].Rest + s.plan[c.behind].Rest
	s.note(c.id, float64(at-periodBegins), id)
}
