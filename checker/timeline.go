package checker

import (
	"math"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/gate"
)

// A Timeline is one frame's way to a flow's worst destination: that of the
// release that takes longest. Times are in seconds, on each port's own clock.
type Timeline struct {
	// Release is when the talker may send it.
	Release Interval
	Stops   []Stop
	// Miss, unless empty, says in a clause which window it may be too late for.
	Miss string
}

// A Stop is the frame of a Timeline at one port.
type Stop struct {
	Server, Priority int
	// Joins is when it joins its queue, and Leaves when its last bit has left. Either may end at +Inf.
	Joins, Leaves Interval
	// Open lists the windows of its queue's gate around those times. It is nil if that never closes.
	Open []Interval
	// Missed is the window of the Timeline's Miss, if that is here.
	Missed *Interval
}

// An Interval is a stretch of time.
type Interval struct{ From, To float64 }

// Timeline is nil unless the flow crosses gates, and the network's clock is used.
func (s *Solved) Timeline(flow int) (*Timeline, error) {
	e, target := s.engine, Target{FlowDelay, flow}.internal()
	solved := e.Clock()
	if solved == nil {
		return unlessCancelled[*Timeline](s, nil)
	}
	way, miss := solved.WayTo(e.Net.Flows[flow].Last[e.Bound(target).Path]), e.MissFor(target)
	t := &Timeline{Release: interval(way.First, way.Last), Miss: miss.String()}
	end := way.Last
	for _, stop := range way.Stops {
		for _, at := range []gate.Time{stop.Late, stop.Soonest, stop.Gone} {
			if at < gate.Forever {
				end = max(end, at)
			}
		}
	}
	margin := (end - way.First) / 4
	for _, stop := range way.Stops {
		j := int(e.Net.Hops[stop.Hop].Server)
		converted := Stop{
			Server: j, Priority: e.Spec.QueueOf(flow, j), Joins: interval(stop.Early, stop.Late), Leaves: interval(stop.Soonest, stop.Gone),
			Open: windowsWithin(stop.Windows, way.First-margin, end+margin),
		}
		if miss != nil && miss.Hop == stop.Hop {
			converted.Missed = missedNear(miss, stop.Late, stop.Windows.Cycle)
		}
		t.Stops = append(t.Stops, converted)
	}
	if !slices.ContainsFunc(t.Stops, func(stop Stop) bool { return stop.Open != nil }) {
		t = nil
	}
	return unlessCancelled(s, t)
}

func interval(from, to gate.Time) Interval { return Interval{from.Seconds(), to.Seconds()} }

func windowsWithin(windows *gate.Windows, from, to gate.Time) []Interval {
	const most = 500
	if windows.Endless() {
		return nil
	}
	open := []Interval{}
	if windows.Len() > 0 {
		for k := windows.After(from); windows.At(k).Open <= to && len(open) < most; k++ {
			open = append(open, interval(windows.At(k).Open, windows.At(k).Close))
		}
	}
	return open
}

// missedNear is nil if the miss is that of another release, at another point of the cycle.
func missedNear(miss *engine.Miss, late, cycle gate.Time) *Interval {
	if shift := late - miss.Late; !math.IsInf(late.Seconds(), 1) && shift%cycle == 0 {
		return new(interval(miss.Window.Open+shift, miss.Window.Close+shift))
	}
	return nil
}
