package audit

import "nclint/schema"

func (a *audit) checkSources() error {
	for i, route := range a.routes {
		f := &a.Flows[i]
		check := a.checkBuckets
		if f.Period != nil {
			check = a.checkPeriod
		}
		if err := check(f, route.released); err != nil {
			return err
		}
	}
	return nil
}

func (a *audit) checkBuckets(f *schema.Flow, released []*row) error {
	for _, stated := range f.Arrival {
		b := declared(f, stated)
		for _, r := range released {
			if lack := b.take(r.bits-amount(a.Overhead), r.arrived); lack > 0 {
				return a.fault(r, "is released at %v, %.6g bits beyond its burst of %v and rate of %v", r.arrived, lack, stated.Burst, stated.Rate)
			}
		}
	}
	return nil
}

func (a *audit) checkPeriod(f *schema.Flow, released []*row) error {
	if len(released) == 0 {
		return nil
	}
	if f.Offset != nil && a.Precision != nil {
		phase := duration(f.Offset) + a.clocks[f.Paths[0].Servers[0]]
		if r, _ := firstUndue(f, released, phase); r != nil {
			return a.fault(r, "is released at %v, when its offset, period and jitter leave no frame due", r.arrived)
		}
		return nil
	}
	// Any phase will do. No phase fits that is earlier by less than some frame is
	// early, so these steps go once round the period and miss none that does.
	furthest := released[0]
	for phase := furthest.arrived; phase > released[0].arrived-duration(f.Period); {
		r, early := firstUndue(f, released, phase)
		if r == nil {
			return nil
		}
		if phase -= early; r.frame > furthest.frame {
			furthest = r
		}
	}
	return a.fault(furthest, "is released at %v, when its period and jitter leave no frame due, at any phase", furthest.arrived)
}

// firstUndue gives each frame the first period that has room for it, and for which
// it is not too late. It finds the first that is then early, and the most that any is.
func firstUndue(f *schema.Flow, released []*row, phase picos) (first *row, early picos) {
	period, jitter := duration(f.Period), duration(f.Jitter)
	due, room := -never, 0
	for _, r := range released {
		if room == 0 {
			due, room = min(never, due+period), f.Packets
		}
		if _, rest := divide(phase-(r.arrived-jitter), period); r.frame == 0 || r.arrived-jitter > due {
			due, room = r.arrived-jitter+rest, f.Packets
		}
		room--
		if early = max(early, due-r.arrived); early > 0 && first == nil {
			first = r
		}
	}
	return first, early
}
