package audit

import (
	"slices"

	"nclint/schema"
)

// sources send by their token buckets, or by their periods.
var sources = mechanism{
	fields:     []string{"Flow.Arrival", "TokenBucket.Rate", "TokenBucket.Burst", "Flow.Period", "Flow.Jitter", "Flow.Packets", "Flow.Offset"},
	checkSpec:  checkFrames,
	checkTrace: (*audit).checkSources,
}

// checkFrames requires flows that send frames, at times that can be told apart.
func checkFrames(n *schema.Network) error {
	for i := range n.Flows {
		f := &n.Flows[i]
		switch {
		case amount(f.MaxPacket) == 0:
			return unknown("flow", f.Name, "fluid traffic")
		case f.Period != nil && duration(f.Period) == 0:
			return unknown("flow", f.Name, "a period below a picosecond")
		}
	}
	return nil
}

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
			if lack := b.take(a.ownSize(f, r), r.arrived); lack > 0 {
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
	if isPaced(f) {
		// The other frames of a period follow from its first.
		firsts := *f
		firsts.Packets = 1
		return a.checkPeriod(&firsts, slices.DeleteFunc(slices.Clone(released), func(r *row) bool { return r.waited > 0 }))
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
		phase -= early
		if r.frame > furthest.frame {
			furthest = r
		}
	}
	return a.fault(furthest, "is released at %v, when its period and jitter leave no frame due, at any phase", furthest.arrived)
}

// firstUndue gives each frame the first period that has room for it, and for which
// it is not too late. It finds the first that is then early, and the most that any is.
func firstUndue(f *schema.Flow, released []*row, phase picos) (first *row, early picos) {
	period, jitter := duration(f.Period), duration(f.Jitter)
	due := -never
	room := 0
	for k, r := range released {
		if room == 0 {
			due = min(never, due+period)
			room = f.Packets
		}
		if _, rest := divide(phase-(r.arrived-jitter), period); k == 0 || r.arrived-jitter > due {
			due = r.arrived - jitter + rest
			room = f.Packets
		}
		room--
		early = max(early, due-r.arrived)
		if early > 0 && first == nil {
			first = r
		}
	}
	return first, early
}
