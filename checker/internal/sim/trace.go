package sim

import (
	"cmp"
	"slices"
)

const (
	// Background stands for the flow of a frame that is not declared.
	Background = -1
	// Source stands for the server before a frame's first.
	Source = -1
)

// A Trace is all that happened in one run, from an empty network on.
type Trace struct {
	// Passages are in order of arrival. Those of one instant are in the order in which their nodes took them.
	Passages []Passage
	// Clocks says, for each server, by how many seconds its gates, slots and
	// offsets come later than the spec has them.
	Clocks []float64
}

// A Passage is one frame at one server. A copy that is lost or eliminated has none.
type Passage struct {
	// Frame numbers the frames of Flow in order of release, and those of the Background at each server.
	Flow, Frame, Server int
	// From is the server that sent it here, or Source. Path is the first of the flow's
	// Paths that it is on, which tells apart multicast copies that meet again.
	From, Path int
	// Bits includes the overhead.
	Bits int64
	// These are when it reached the node, joined its queue, and put its first and
	// last bit on the wire. They are in seconds, and +Inf for what never happened.
	Arrived, Joined, Started, Ended float64
	// Pauses are where it was preempted, in order.
	Pauses []Pause
}

// A Pause lies between two fragments of a frame, in seconds.
type Pause struct{ From, To float64 }

func (s *Simulator) trace(p plan) Trace {
	s.play(p)
	var t Trace
	for _, port := range s.ports {
		t.Clocks = append(t.Clocks, seconds(p[port.clock].rest))
	}
	// The plan's numbers count absent frames too.
	type source struct{ flow, server int }
	numbers := map[source]map[int32]int{}
	pauses := s.pauses()
	for _, id := range s.arrivals() {
		v := &s.visits[id]
		row := Passage{
			Flow: Background, Server: int(v.queue.port.index), From: Source, Bits: v.bits, Pauses: pauses[id],
			Arrived: seconds(v.arrived), Joined: seconds(v.joined), Started: seconds(v.started), Ended: seconds(v.ended),
		}
		from := source{Background, row.Server}
		if v.hop != nil {
			row.Flow, row.Path = int(v.hop.flow.index), v.hop.path
			from = source{flow: row.Flow}
		}
		if v.before != none {
			row.From = int(s.visits[v.before].hop.port.index)
		}
		if numbers[from] == nil {
			numbers[from] = map[int32]int{}
		}
		if _, known := numbers[from][v.frame]; !known {
			numbers[from][v.frame] = len(numbers[from])
		}
		row.Frame = numbers[from][v.frame]
		t.Passages = append(t.Passages, row)
	}
	return t
}

// arrivals lists the visits of the last run in the order of their reachSteps.
func (s *Simulator) arrivals() (ids []int32) {
	for id := range s.visits {
		if s.visits[id].arrived != never {
			ids = append(ids, int32(id))
		}
	}
	rank := func(v *visit) int64 {
		if v.hop == nil {
			return topRank
		}
		return s.plan[v.hop.rank].rest
	}
	slices.SortStableFunc(ids, func(x, y int32) int {
		a, b := &s.visits[x], &s.visits[y]
		return cmp.Or(cmp.Compare(a.arrived, b.arrived), cmp.Compare(rank(a), rank(b)))
	})
	return ids
}

// pauses gives those of the last run, by visit.
func (s *Simulator) pauses() map[int32][]Pause {
	pauses := map[int32][]Pause{}
	for _, p := range s.ports {
		if p.preemption != nil {
			for _, c := range p.preemption.cuts {
				pauses[c.visit] = append(pauses[c.visit], Pause{seconds(c.from), seconds(c.to)})
			}
		}
	}
	return pauses
}
