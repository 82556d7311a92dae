package search

import (
	"context"
	"math"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/play"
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
	Trace sim.Trace
	// Way follows the frame that brings the Value about, from its source on.
	Way []Stop
}

// A Stop is the frame of a Witness at one port.
type Stop struct {
	// Passage indexes those of the Trace.
	Passage int
	// Closed lists when its gate was closed while it waited, and Held when a hold lasted before it had left.
	Closed, Held []sim.Pause
}

const (
	// firstRuns is the length of the first contest. Each later one is twice as long, up to mostRuns.
	firstRuns = 250
	mostRuns  = 1 << 16
	// runsPerReport spaces the calls of Progress.
	runsPerReport = 256
	// nearLimit is the share by which a value may miss its limit, and count as
	// having reached it. A worst case is often a few ticks short of its bound.
	nearLimit = 1e-6
	// mostClosedTimes keeps the story of a long wait short.
	mostClosedTimes = 64
)

// Pursue looks for the extreme of a quantity. It gives nil if no run measured
// that, or if ctx has ended.
func (n *Network) Pursue(ctx context.Context, goal sim.Quantity, effort Effort) *Witness {
	if goal.Kind.OfFlow() && n.refusals[goal.Flow] != nil {
		return nil
	}
	flows := n.flowsFor(goal)
	part, goal := n.narrow(flows, goal)
	s, err := play.New(part)
	if err != nil {
		// Refusal tells why.
		return nil
	}
	id, found := s.Find(goal)
	if !found {
		return nil
	}
	w := New(s, id, effort.Seed).pursue(ctx, effort)
	if w == nil {
		return nil
	}
	for k := range w.Trace.Passages {
		if p := &w.Trace.Passages[k]; p.Flow != sim.Background {
			p.Flow = flows[p.Flow]
		}
	}
	return w
}

func (x *Search) pursue(ctx context.Context, effort Effort) *Witness {
	mostWork := effort.Work
	x.Over = func() bool { return x.work >= mostWork || ctx.Err() != nil }
	x.Played = func(play.Plan) {
		if effort.Progress != nil && x.runs%runsPerReport == 0 {
			effort.Progress(min(1, float64(x.work)/float64(effort.Work)))
		}
	}
	x.Survey()
	for runs := firstRuns; !x.Over() && !x.reaches(effort.Limit); runs = min(2*runs, mostRuns) {
		x.Contest(runs)
	}
	if x.best.plan == nil {
		return nil
	}
	mostWork = x.work + effort.Shrinking
	x.shrink()
	if ctx.Err() != nil {
		return nil
	}
	return x.witness()
}

// reaches says that the best plan has come to a limit. It is false until a
// contest has had its chance to pass a limit that is wrong.
func (x *Search) reaches(limit float64) bool {
	value, measured := x.Value(x.goalID, x.best.score)
	return math.IsInf(value, 1) || measured && x.hasContested() && math.Abs(value-limit) <= nearLimit*value
}

func (x *Search) witness() *Witness {
	w := &Witness{Trace: x.Trace(x.best.plan)}
	reading := x.Readings[x.goalID]
	w.Value, _ = x.Value(x.goalID, reading.Score)
	passages := x.Arrivals()
	for id := reading.By; id != play.None; id = x.Visits[id].Before {
		v := &x.Visits[id]
		w.Way = append(w.Way, Stop{
			Passage: slices.Index(passages, id),
			Closed:  closedTimes(v.Queue.Gate, v.Joined, v.Started),
			Held:    closedTimes(v.Queue.Released(), v.Joined, v.Ended),
		})
	}
	slices.Reverse(w.Way)
	return w
}

// closedTimes lists when a gate, which may be nil, was closed during a wait. It takes the last of too many for one long time.
func closedTimes(g *play.Gate, from, to play.Ticks) (closed []sim.Pause) {
	if g == nil || to == play.Never {
		return nil
	}
	for at := from; at < to; {
		opens, closes := g.WindowAt(at)
		if len(closed) == mostClosedTimes {
			opens, closes = to, to
		}
		if opens > at {
			closed = append(closed, sim.Pause{From: play.Seconds(at), To: play.Seconds(opens)})
		}
		at = closes
	}
	return closed
}
