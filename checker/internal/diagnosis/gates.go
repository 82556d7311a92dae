package diagnosis

import (
	"fmt"
	"math"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
	"nclint/internal/quantity"
	"nclint/schema"
)

// An UnfitFrame is a flow's longest, where it fits no window of its queue.
type UnfitFrame struct {
	Queue, Flow   int
	Needs, Window float64
	Span          schema.Span
}

// UnfitFrames has one for each of the spec's Queues that is held up for ever.
func (f *Faults) UnfitFrames() []UnfitFrame {
	var unfit []UnfitFrame
	for k := range f.e.Spec.Queues {
		if g := f.e.StatedQueue(k).Gate; g != nil && g.Unfit {
			unfit = append(unfit, unfitFrame(f.e, k))
		}
	}
	return unfit
}

func unfitFrame(e *engine.Engine, k int) UnfitFrame {
	q := e.StatedQueue(k)
	j := e.Spec.Queues[k].Server
	gates := e.Spec.Servers[j].Gates
	window := q.Gate.Windows.Longest()
	frame := UnfitFrame{
		Queue:  k,
		Flow:   int(e.Net.Hops[q.Hops[0]].Flow),
		Needs:  q.Gate.Frames.Need().Seconds(),
		Window: (window.Close - window.Open).Seconds(),
		Span:   gates.Span,
	}
	if largest := e.Net.Largest(q.Hops); largest != model.None {
		frame.Flow = int(largest)
	}
	if math.IsInf(frame.Needs, 1) {
		frame.Needs = max(e.Net.Flows[frame.Flow].Packet/e.Net.Ports[j].LineRate, quantity.Value(gates.GuardBand))
	}
	if q.Gate.Windows.Len() > 0 {
		frame.Span = closingEntry(gates, window).For.Span
	}
	return frame
}

func closingEntry(gates *schema.Gates, window gate.Window) *schema.GateEntry {
	return &gates.Entries[gate.EntryAt(gates, window.Close-1)]
}

// An UnprovenQueue has enough open time for its flows, and yet no bound.
type UnprovenQueue struct {
	Queue int
	Sure  float64
	Miss  string
	Span  schema.Span
}

// UnprovenQueues leaves out those that have no bound by the fault of something before them.
func (f *Faults) UnprovenQueues() []UnprovenQueue {
	spec := f.e.Spec
	var unproven []UnprovenQueue
	for k := range spec.Queues {
		q := f.e.StatedQueue(k)
		if !f.unproven(q) {
			continue
		}
		found := UnprovenQueue{Queue: k, Sure: q.Gate.Sure, Span: spec.Servers[spec.Queues[k].Server].Gates.Span}
		if miss := MissFor(f.e, engine.Target{Kind: engine.QueueBacklog, Index: k}); miss != nil {
			found.Miss = miss.String()
			found.Span = miss.Span
		}
		unproven = append(unproven, found)
	}
	return unproven
}

func (f *Faults) unproven(q *contract.Queue) bool {
	if q.Gate == nil || !q.Gate.Unproven || !f.e.Method().CrossesAll() {
		return false
	}
	solved := f.e.Solvers.ClockAt(q.Hops...)
	return solved == nil || solved.LostAt(q.Hops[0])
}

// ofGate is the fault of a gated queue that is not saturated, or whose frame fits no window.
func (f *Faults) ofGate(j int, q *contract.Queue) string {
	if q.Gate == nil || !q.Gate.Unfit && !f.unproven(q) {
		return ""
	}
	name := fmt.Sprintf("queue %d of %s", q.Priority, f.e.Spec.Servers[j].Name)
	if q.Gate.Unfit {
		return "a frame fits no window of " + name
	}
	if miss := MissFor(f.e, engine.Target{Kind: engine.QueueBacklog, Index: int(q.Index)}); miss != nil {
		return miss.String()
	}
	return "the windows of " + name + " are not proved to be enough for its flows"
}
