package checker

import (
	"fmt"
	"slices"

	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/method/clock"
	"nclint/checker/internal/solved"
)

// A Timeline is one frame's way to a flow's worst destination: that of the
// release that takes longest. Times are in seconds, on each port's own clock.
type Timeline struct {
	// Release is when the talker may send it.
	Release Interval
	Stops   []Stop
	// Span holds the release, every finite time of a Stop and a missed window, with a margin.
	Span Interval
	// Miss, unless empty, says in a clause which window it may be too late for.
	Miss string
}

// A Stop is the frame of a Timeline at one port.
type Stop struct {
	Server, Priority int
	// Joins is when it joins its queue, and Leaves when its last bit has left. Either may end at +Inf.
	// If it fits no window, Leaves also starts there, and no Stop follows.
	Joins, Leaves Interval
	// Open lists the windows of its queue's gate within the Timeline's Span. It is nil if that never closes.
	Open []Interval
	// Unlisted are the stretches whose windows Open leaves out, for being many and far from the frame.
	Unlisted []Interval
	// Held lists the times within the Span in which the port holds preemptable frames back, from their
	// advance on. Of many, it has only those near the frame.
	Held []Interval
	// Missed is the window of the Timeline's Miss, if that is here and this release may miss it.
	Missed *Interval
}

// An Interval is a stretch of time.
type Interval struct{ From, To float64 }

// Timeline is nil unless the network's clock is used all the way, and a gate closes for the
// flow, or an entry holds preemptable frames, on the way to its worst destination.
func (s *Solved) Timeline(flow int) (*Timeline, error) {
	e, target := s.engine, Target{FlowDelay, flow}.internal()
	if flow < 0 || flow >= len(e.Spec.Flows) {
		return nil, fmt.Errorf("the network has no flow %d", flow)
	}
	last := e.Net.Flows[flow].Last[e.Bound(target).Path]
	solved := e.Solvers.ClockAt(last)
	if solved == nil {
		return unlessCancelled[*Timeline](s, nil)
	}
	way, miss := solved.WayTo(last), diagnosis.MissFor(e.Engine, target)
	if !slices.ContainsFunc(way.Stops, func(stop clock.Stop) bool { return !stop.Windows.Endless() || heldAt(e, stop) != nil }) {
		return unlessCancelled[*Timeline](s, nil)
	}
	t := &Timeline{Release: interval(way.First, way.Last), Miss: miss.String()}
	from, to := way.First, way.Last
	if k := slices.IndexFunc(way.Stops, func(stop clock.Stop) bool { return stuck(e, stop) }); k >= 0 {
		way.Stops, way.Stops[k].Soonest = way.Stops[:k+1], gate.Forever
		if last := way.Stops[k]; last.Windows.Len() > 0 {
			to = max(to, last.Windows.At(last.Windows.After(last.Early)).Close)
		}
	}
	for _, stop := range way.Stops {
		j := int(e.Net.Hops[stop.Hop].Server)
		converted := Stop{Server: j, Priority: e.Spec.QueueOf(flow, j), Joins: interval(stop.Early, stop.Late), Leaves: interval(stop.Soonest, stop.Gone)}
		for _, at := range finiteTimes(stop) {
			from, to = min(from, at), max(to, at)
		}
		if w, missed := missedAt(stop, miss); missed {
			converted.Missed, from, to = new(interval(w.Open, w.Close)), min(from, w.Open), max(to, w.Close)
		}
		t.Stops = append(t.Stops, converted)
	}
	margin := (to - from) / 4
	t.Span = interval(from-margin, to+margin)
	for k, stop := range way.Stops {
		t.Stops[k].Open, t.Stops[k].Unlisted = windowsWithin(stop.Windows, stop, from-margin, to+margin)
		if held := heldAt(e, stop); held != nil {
			t.Stops[k].Held, _ = windowsWithin(held, stop, from-margin, to+margin)
		}
	}
	return unlessCancelled(s, t)
}

// heldAt is nil unless a stop's port at times holds preemptable frames, and at times does not.
func heldAt(e *solved.Network, stop clock.Stop) *gate.Windows {
	for _, q := range e.Net.Ports[e.Net.Hops[stop.Hop].Server].Queues {
		if q.Gate != nil && q.Gate.Preemptable != nil && q.Gate.Preemptable.Held.Alternates() {
			return q.Gate.Preemptable.Held
		}
	}
	return nil
}

// stuck says that not even the flow's smallest frame fits a window.
func stuck(e *solved.Network, stop clock.Stop) bool {
	hop, longest := &e.Net.Hops[stop.Hop], stop.Windows.Longest()
	q := e.Net.QueueOf(stop.Hop)
	if q == nil || q.Gate == nil || !q.Gate.Unfit {
		return false
	}
	smallest := gate.Down(e.Net.Flows[hop.Flow].Shortest / e.Net.Ports[hop.Server].LineRate)
	return longest.Close-longest.Open < max(smallest, q.Gate.Frames.Guard, 1)
}

func interval(from, to gate.Time) Interval { return Interval{from.Seconds(), to.Seconds()} }

// finiteTimes are those of a stop that have a bound, ascending.
func finiteTimes(stop clock.Stop) []gate.Time {
	times := []gate.Time{stop.Early, stop.Late, stop.Soonest, stop.Gone}
	slices.Sort(times)
	return slices.DeleteFunc(times, func(at gate.Time) bool { return at >= gate.Forever })
}

// windowsWithin keeps, of too many windows, those next to each of the stop's times.
func windowsWithin(windows *gate.Windows, stop clock.Stop, from, to gate.Time) (open, unlisted []Interval) {
	const most, eachSide = 24, 3
	switch {
	case windows.Endless():
		return nil, nil
	case windows.Len() == 0:
		return []Interval{}, nil
	}
	next, end := windows.After(from), windows.After(to)
	if windows.At(end).Open < to {
		end++
	}
	open = []Interval{}
	listUpTo := func(number int) {
		for ; next < min(number, end); next++ {
			open = append(open, interval(windows.At(next).Open, windows.At(next).Close))
		}
	}
	skipUpTo := func(number int) {
		if next < number {
			unlisted, next = append(unlisted, interval(windows.At(next).Open, windows.At(number-1).Close)), number
		}
	}
	if end-next <= most {
		listUpTo(end)
	}
	for _, at := range finiteTimes(stop) {
		skipUpTo(windows.After(at) - eachSide)
		listUpTo(windows.After(at) + eachSide)
	}
	skipUpTo(end)
	return open, unlisted
}

// missedAt is false if the miss is at another port, or that of a release at another point of the cycle.
func missedAt(stop clock.Stop, miss *diagnosis.Miss) (gate.Window, bool) {
	if miss == nil || miss.Hop != stop.Hop || stop.Late >= gate.Forever {
		return gate.Window{}, false
	}
	shift := stop.Late - miss.Late
	w := gate.Window{Open: miss.Window.Open + shift, Close: miss.Window.Close + shift}
	return w, shift%stop.Windows.Cycle == 0 && stop.Gone > w.Close
}
