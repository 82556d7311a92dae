package train

import (
	"nclint/checker/internal/gate"
)

// A slice is some times at which a frame may be released. It leaves no later
// than one that is released at the end.
type slice struct {
	from, to float64
	visit    *visit
	delay    float64
}

// tryPhases follows the frame on the shared clock, where it meets the windows of all
// ports as they are aligned. It halves the worst slice, up to some number of them.
func (w *walk) tryPhases(path []int32, most int) {
	// closeEnough is the part of the delay that a slice may be long.
	const closeEnough = 0.004
	w.phased = true
	all := w.firstSlices(w.cycleOf(path), most)
	if all == nil {
		return
	}
	total := w.value(w.hops[path[len(path)-1]].total)
	// No part of a slice can be better than its end.
	hopeless := func(s *slice) bool { return !(s.delay-(s.to-s.from) < total*(1-closeEnough)) }
	for k := range all {
		w.release(&all[k], path)
		if hopeless(&all[k]) {
			return
		}
	}
	for {
		worst := &all[worstOf(all)]
		width := worst.to - worst.from
		if hopeless(worst) {
			return
		}
		if len(all) >= most || width <= closeEnough*worst.delay {
			w.keep(worst.visit, worst.delay)
			return
		}
		earlier := slice{from: worst.from, to: worst.from + width/2}
		w.release(&earlier, path)
		if earlier.delay > worst.delay {
			earlier.visit = worst.visit
			earlier.delay = worst.delay
		}
		worst.from = earlier.to
		worst.delay = w.delayOf(worst.visit, worst.from)
		all = append(all, earlier)
	}
}

func worstOf(all []slice) (worst int) {
	for k := range all {
		if all[k].delay > all[worst].delay {
			worst = k
		}
	}
	return worst
}

func (w *walk) release(s *slice, path []int32) {
	w.released = s.to
	s.visit = w.along(path)
	s.delay = w.delayOf(s.visit, s.from)
}

// cycleOf is the time after which all windows of a path repeat. It is 0 if it has none, or if that is too long to be of use.
func (w *walk) cycleOf(path []int32) gate.Time {
	const mostCycles = 16
	var together gate.Time
	shortest := gate.Forever
	for _, h := range path {
		if v := w.serviceOf(h, w.measure, w.company.at(h)); v != nil && v.cycle() > 0 {
			together = gate.CommonMultiple(together, v.cycle())
			shortest = min(shortest, v.cycle())
		}
	}
	if together/mostCycles > shortest {
		return 0
	}
	return together
}

// firstSlices cover all releases, on the clock of the first port, but for whole cycles.
func (w *walk) firstSlices(cycle gate.Time, most int) (all []slice) {
	const untimedSlices = 4
	if cycle == 0 {
		return nil
	}
	flow := w.flow
	period := gate.Up(flow.Period)
	if flow.Timed && period == gate.Down(flow.Period) && gate.Up(flow.Offset) == gate.Down(flow.Offset) {
		if releases := gate.CommonMultiple(period, cycle) / period; releases <= gate.Time(most/2) {
			_, offset := gate.Nearest(flow.Offset).Split(cycle)
			for k := range releases {
				_, first := (offset + k*period).Split(cycle)
				late := flow.Jitter + float64(flow.Frames-1)*flow.Pace
				all = append(all, slice{from: first.Seconds(), to: first.Seconds() + late})
			}
			return all
		}
	}
	for k := range untimedSlices {
		width := cycle.Seconds() / untimedSlices
		all = append(all, slice{from: float64(k) * width, to: float64(k+1) * width})
	}
	return all
}
