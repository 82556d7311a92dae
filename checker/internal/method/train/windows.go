package train

import (
	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
)

// addGate gives a service the windows that are left by some higher queues. It says whether they are sure of anything.
func (s *solver) addGate(v *service, lower []contract.Queue, unbounded []*contract.Queue) bool {
	own := v.queue.Gate
	windows := own.Windows
	for _, q := range unbounded {
		windows = windows.Without(q.Gate.Windows)
	}
	blocks := func(y, z gate.Time) (most gate.Time) {
		for k := range lower {
			most = max(most, lower[k].Gate.Windows.Blocks(y, z, lower[k].Gate.Frames.Longest))
		}
		return most
	}
	v.blocking = blocks(0, 2*windows.Cycle).Seconds() * v.rate
	if windows.Endless() {
		return true
	}
	// Any frame that is counted may be the one that does not fit.
	least := v.sizes.least
	longest := v.sizes.most
	if v.queue.Credit != nil {
		least = s.sizesOf(v.hops, bits).least
	}
	for _, r := range v.rivals {
		least = min(least, r.shortest)
		longest = max(longest, r.longest)
	}
	frames := gate.Frames{Longest: v.timeOf(longest), Least: gate.Down(least / v.rate)}
	if own.Frames.Guard > 0 {
		frames.Guard = max(own.Frames.Guard, frames.Longest)
	}
	v.supply = gate.NewSupply(windows, frames, blocks)
	return v.supply != nil
}

// addSlots uses that higher queues with slots are done by some time in each. The
// rest of the slot is like a window, in which a frame may start to the last.
func (v *service) addSlots() {
	var length, done gate.Time
	for _, r := range v.rivals {
		if r.hasSlots() && (length == 0 || r.hasSlotsOf(length)) {
			length = gate.Up(r.queue.Slot.Length)
			done = max(done, gate.Up(r.drain))
		}
	}
	if done < length && v.queue.Has(contract.Uninterrupted) {
		v.slots = gate.NewSupply(gate.From(done, length), gate.Frames{}, func(_, _ gate.Time) gate.Time { return 0 })
	}
}

func (r *rival) hasSlots() bool { return r.queue != nil && r.queue.Slot != nil }

// hasSlotsOf says that its slots are just so long.
func (r *rival) hasSlotsOf(length gate.Time) bool {
	return r.hasSlots() && gate.Up(r.queue.Slot.Length) == length && gate.Down(r.queue.Slot.Length) == length
}

// startBetweenSlots leaves out the rivals that addSlots has dealt with.
func (v *service) startBetweenSlots(from float64, r request, got response) gate.Time {
	work := v.blocking + r.ahead
	for k := range v.rivals {
		if one := &v.rivals[k]; !one.hasSlotsOf(v.slots.Cycle) {
			work += v.sentByOne(one, got.while, r)
		}
	}
	return v.slots.Start(gate.Up(from), gate.Up(from), v.timeOf(work), 0)
}
