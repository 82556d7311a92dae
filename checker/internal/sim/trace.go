package sim

import (
	"cmp"
	"slices"
)

// Background stands for the flow of a frame that is not declared.
const Background = -1

// A Trace is all that happened in one run, from an empty network on.
type Trace struct {
	// Passages are in order of arrival.
	Passages []Passage
	// Clocks says, for each server, by how many seconds its gates, slots and
	// offsets come later than the spec has them.
	Clocks []float64
}

// A Passage is one frame at one server. A copy that is lost or eliminated has none.
type Passage struct {
	// Frame numbers the frames of Flow in order of release, and those of the Background at each server.
	Flow, Frame, Server int
	// Bits includes the overhead.
	Bits int64
	// These are when it reached the node, joined its queue, and put its first and
	// last bit on the wire. They are in seconds, and +Inf for what never happened.
	Arrived, Joined, Started, Ended float64
}

func (s *Simulator) trace(p plan) Trace {
	s.play(p)
	var t Trace
	for _, port := range s.ports {
		t.Clocks = append(t.Clocks, seconds(p[port.clock].rest))
	}
	// The plan's numbers count absent frames too. A frame's first visit precedes those of later frames.
	type source struct{ flow, server int }
	numbers := map[source]map[int32]int{}
	for _, v := range s.visits {
		if v.arrived == never {
			continue
		}
		server := int(v.queue.port.index)
		from := source{Background, server}
		if v.hop != nil {
			from = source{flow: int(v.hop.flow.index)}
		}
		if numbers[from] == nil {
			numbers[from] = map[int32]int{}
		}
		if _, known := numbers[from][v.frame]; !known {
			numbers[from][v.frame] = len(numbers[from])
		}
		t.Passages = append(t.Passages, Passage{
			from.flow, numbers[from][v.frame], server, v.bits,
			seconds(v.arrived), seconds(v.joined), seconds(v.started), seconds(v.ended),
		})
	}
	slices.SortStableFunc(t.Passages, func(a, b Passage) int { return cmp.Compare(a.Arrived, b.Arrived) })
	return t
}
