package engine

import (
	"fmt"
	"math"

	"nclint/checker/internal/contract"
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
func (e *Engine) UnfitFrames() []UnfitFrame {
	var unfit []UnfitFrame
	for k := range e.Spec.Queues {
		q := e.StatedQueue(k)
		if g := q.Gate; g != nil && g.Unfit {
			gates := e.Spec.Servers[e.Spec.Queues[k].Server].Gates
			window := g.Windows.Longest()
			frame := UnfitFrame{k, int(e.Net.Hops[q.Hops[0]].Flow), g.Frames.Need().Seconds(), (window.Close - window.Open).Seconds(), gates.Span}
			if largest := e.Net.Largest(q.Hops); largest != model.None {
				frame.Flow = int(largest)
			}
			if math.IsInf(frame.Needs, 1) {
				frame.Needs = max(e.Net.Flows[frame.Flow].Packet/e.Net.Ports[e.Spec.Queues[k].Server].LineRate, quantity.Value(gates.GuardBand))
			}
			if g.Windows.Len() > 0 {
				frame.Span = closingEntry(gates, window).For.Span
			}
			unfit = append(unfit, frame)
		}
	}
	return unfit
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
func (e *Engine) UnprovenQueues() []UnprovenQueue {
	var unproven []UnprovenQueue
	for k := range e.Spec.Queues {
		if q := e.StatedQueue(k); e.unproven(q) {
			found := UnprovenQueue{Queue: k, Sure: q.Gate.Sure, Span: e.Spec.Servers[e.Spec.Queues[k].Server].Gates.Span}
			if miss := e.MissFor(Target{QueueBacklog, k}); miss != nil {
				found.Miss = miss.String()
				found.Span = miss.Span
			}
			unproven = append(unproven, found)
		}
	}
	return unproven
}

func (e *Engine) unproven(q *contract.Queue) bool {
	if g := q.Gate; g == nil || !g.Unproven || !e.crossesAll() {
		return false
	}
	solved := e.Clock()
	return solved == nil || solved.LostAt(q.Hops[0])
}

// gateFault is Fault for a gated queue that is not saturated, or whose frame fits no window.
func (e *Engine) gateFault(j int, q *contract.Queue) string {
	g := q.Gate
	if g == nil || !g.Unfit && !e.unproven(q) {
		return ""
	}
	name := fmt.Sprintf("queue %d of %s", q.Priority, e.Spec.Servers[j].Name)
	if g.Unfit {
		return "a frame fits no window of " + name
	}
	if miss := e.MissFor(Target{QueueBacklog, int(q.Index)}); miss != nil {
		return miss.String()
	}
	return "the windows of " + name + " are not proved to be enough for its flows"
}
