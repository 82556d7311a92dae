package sim

import (
	"context"
	"math"
	"slices"
)

// An Effort says how long Pursue goes on. With one Seed, more Work never reaches less.
type Effort struct {
	Seed uint64
	// Work counts about one for each frame that is played at a port. Up to
	// Shrinking more of it goes into making the run small.
	Work, Shrinking int64
	// Limit is what the goal cannot pass, or else infinite. There is no need to look on once it is reached.
	Limit float64
	// Progress, if set, is told now and then what share of the Work is done.
	Progress func(done float64)
}

// A Witness is a run in which a quantity reaches a Value, without the frames that do not matter to that.
type Witness struct {
	Value float64
	Trace Trace
	// Way follows the frame that brings the Value about, from its source on.
	Way []Stop
}

// A Stop is the frame of a Witness at one port.
type Stop struct {
	// Passage indexes those of the Trace.
	Passage int
	// Closed lists when its gate was closed while it waited.
	Closed []Pause
}

// firstRuns is the length of the first contest. Each later one is twice as long, up to mostRuns.
const (
	firstRuns = 250
	mostRuns  = 1 << 16
)

// Pursue looks for the extreme of a quantity. It gives nil if no run measured
// that, or if ctx has ended.
func (n *Network) Pursue(ctx context.Context, goal Quantity, effort Effort) *Witness {
	if goal.Kind.ofFlow() && n.refusals[goal.Flow] != nil {
		return nil
	}
	flows := n.cast(goal)
	s, goal := n.narrow(flows, goal)
	g, known := s.index[goal]
	if !known {
		return nil
	}
	x := s.newSearch(g, effort.Seed)
	x.over = func() bool { return x.work >= effort.Work || ctx.Err() != nil }
	x.played = func() {
		if effort.Progress != nil && x.runs%256 == 0 {
			effort.Progress(min(1, float64(x.work)/float64(effort.Work)))
		}
	}
	x.survey()
	for runs := firstRuns; !x.over() && !x.reaches(effort.Limit); runs = min(2*runs, mostRuns) {
		x.contest(runs)
	}
	if x.best.plan == nil {
		return nil
	}
	limit := x.work + effort.Shrinking
	x.over = func() bool { return x.work >= limit || ctx.Err() != nil }
	if x.shrink(); ctx.Err() != nil {
		return nil
	}
	w := x.witness()
	for k := range w.Trace.Passages {
		if p := &w.Trace.Passages[k]; p.Flow != Background {
			p.Flow = flows[p.Flow]
		}
	}
	return w
}

// reaches is false until a contest has had its chance to pass a limit that is wrong.
func (x *search) reaches(limit float64) bool {
	value, measured := x.quantities[x.goal].Kind.value(x.best.score)
	return math.IsInf(value, 1) || measured && x.runs > 1 && math.Abs(value-limit) <= 1e-6*value
}

func (x *search) witness() *Witness {
	w := &Witness{Trace: x.trace(x.best.plan)}
	w.Value, _ = x.quantities[x.goal].Kind.value(x.readings[x.goal].score)
	rows := x.arrivals()
	for id := x.readings[x.goal].by; id != none; id = x.visits[id].before {
		v := &x.visits[id]
		w.Way = append(w.Way, Stop{slices.Index(rows, id), v.closedTimes()})
	}
	slices.Reverse(w.Way)
	return w
}

// closedTimes takes the last of too many for one long time.
func (v *visit) closedTimes() (closed []Pause) {
	const most = 64
	if v.queue.gate == nil || v.started == never {
		return nil
	}
	for at := v.joined; at < v.started; {
		opens, closes := v.queue.gate.windowAt(at)
		if len(closed) == most {
			opens, closes = v.started, v.started
		}
		if opens > at {
			closed = append(closed, Pause{seconds(at), seconds(opens)})
		}
		at = closes
	}
	return closed
}
