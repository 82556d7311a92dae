package search

import "nclint/checker/internal/sim/play"

// This file changes the draft, and keeps each choice within its range.

func (x *Search) clamp(c play.Choice, value int64) int64 {
	return min(max(value, x.Ranges[c].Least), x.Ranges[c].Most)
}

// put sets a choice for all frames, as near to a value as its range allows.
func (x *Search) put(c play.Choice, value int64) (changed bool) {
	value = x.clamp(c, value)
	t := &x.draft[c]
	changed = t.Rest != value || len(t.Head) > 0
	t.SetAll(value)
	return changed
}

// spread sets a choice for one frame, and sometimes for those before or after it too.
func (x *Search) spread(c play.Choice, frame int32, value int64) (changed bool) {
	t := &x.draft[c]
	if t.At(frame) == value {
		return false
	}
	switch x.random.IntN(6) {
	case 0:
		t.SetAll(value)
	case 1:
		t.SetFrom(frame, value)
	case 2:
		t.SetUpTo(frame, value)
	default:
		t.Set(frame, value)
	}
	return true
}

// adjust adds to the value of one frame.
func (x *Search) adjust(c play.Choice, frame int32, by int64) (changed bool) {
	was := x.draft[c].At(frame)
	value := x.clamp(c, was+by)
	if value != was {
		x.draft[c].Set(frame, value)
	}
	return value != was
}

func (x *Search) isSilent(f *play.Flow) bool { return x.draft[f.Length].Rest <= play.Silent }

// send has a flow release its first frame at some time, and go on for some length.
func (x *Search) send(f *play.Flow, release, length play.Ticks) {
	x.put(f.Start, release-x.draft[f.Late].At(0))
	x.put(f.Length, length)
}

// shiftFlow makes a flow start later, unless it keeps to a schedule.
func (x *Search) shiftFlow(f *play.Flow, by play.Ticks) (changed bool) {
	return !f.Scheduled && x.put(f.Start, x.draft[f.Start].Rest+by)
}

// shiftFlowsAt shifts each flow of a port once.
func (x *Search) shiftFlowsAt(p *play.Port, by play.Ticks) (changed bool) {
	for k, h := range p.Hops {
		if k == 0 || p.Hops[k-1].Flow != h.Flow {
			changed = x.shiftFlow(h.Flow, by) || changed
		}
	}
	return changed
}

// shiftPhase makes a port's gates later, if they are on no shared clock.
func (x *Search) shiftPhase(p *play.Port, by play.Ticks) (changed bool) {
	if p.Spec.Gates == nil || x.Spec.Precision != nil {
		return false
	}
	phase := x.draft[p.Clock].Rest + by
	cycle := x.Ranges[p.Clock].Most + 1
	return x.put(p.Clock, phase-play.FloorDiv(phase, cycle)*cycle)
}
