package engine

import (
	"fmt"
	"math"

	"nclint/checker/internal/clock"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
	"nclint/checker/internal/port"
	"nclint/internal/wording"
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
		if g := q.Gate(); g != nil && g.Unfit {
			gates, window := e.Spec.Servers[e.Spec.Queues[k].Server].Gates, g.Windows.Longest()
			frame := UnfitFrame{k, int(e.Net.Hops[q.Hops[0]].Flow), g.Frames.Need().Seconds(), (window.Close - window.Open).Seconds(), gates.Span}
			if largest := e.Net.Largest(q.Hops); largest != model.None {
				frame.Flow = int(largest)
			}
			if math.IsInf(frame.Needs, 1) {
				frame.Needs = max(e.Net.Flows[frame.Flow].Packet/e.Net.Ports[e.Spec.Queues[k].Server].LineRate(), valueOf(gates.GuardBand))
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
			found := UnprovenQueue{Queue: k, Sure: q.Gate().Sure, Span: e.Spec.Servers[e.Spec.Queues[k].Server].Gates.Span}
			if miss := e.MissFor(Target{QueueBacklog, k}); miss != nil {
				found.Miss, found.Span = miss.String(), miss.Span
			}
			unproven = append(unproven, found)
		}
	}
	return unproven
}

func (e *Engine) unproven(q *port.Queue) bool {
	if g := q.Gate(); g == nil || !g.Unproven || !e.crossesAll() {
		return false
	}
	solved := e.Clock()
	return solved == nil || solved.LostAt(q.Hops[0])
}

// gateFault is Fault for a gated queue that is not saturated, or whose frame fits no window.
func (e *Engine) gateFault(j int, q *port.Queue) string {
	g := q.Gate()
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

// A Miss is a frame that may be too late for the window that seems meant for it.
type Miss struct {
	*clock.Miss
	// Span is the entry with which the window ends.
	Span schema.Span
	text string
}

// MissFor gives the Miss that is likeliest to explain the bound of a flow or a queue, or nil.
func (e *Engine) MissFor(t Target) *Miss {
	solved := e.Clock()
	switch {
	case solved == nil:
		return nil
	case t.Kind == QueueBacklog:
		return e.describeMiss(solved.MissBefore(e.StatedQueue(t.Index).Hops))
	case t.Kind == FlowDelay || t.Kind == FlowJitter:
		return e.describeMiss(solved.MissBefore(e.Bound(t).query.hops))
	default:
		return nil
	}
}

func (e *Engine) describeMiss(miss *clock.Miss) *Miss {
	if miss == nil {
		return nil
	}
	hop := &e.Net.Hops[miss.Hop]
	server := &e.Spec.Servers[hop.Server]
	// Times count from the start of a cycle of the clock, as an offset does.
	_, opens := miss.Window.Open.Split(gate.Nearest(server.Gates.Cycle.Value))
	at := func(t gate.Time) string { return wording.Picoseconds(int64(t - miss.Window.Open + opens)) }
	comes := "at " + at(miss.Late)
	if miss.Early < miss.Late {
		comes = "as late as " + at(miss.Late)
	}
	if miss.Behind > 0 {
		comes += ", may wait " + wording.Picoseconds(int64(miss.Behind)) + " for other frames"
	}
	flow := &e.Spec.Flows[hop.Flow]
	text := fmt.Sprintf("%s may miss the window from %s to %s of queue %d of %s: it joins the queue %s, and the gate closes %s too soon for it",
		flow.Name, at(miss.Window.Open), at(miss.Window.Close), e.Net.QueueOf(miss.Hop).Priority, server.Name, comes, wording.Picoseconds(int64(miss.Short)))
	if flow.Offset != nil && flow.Period != nil {
		if period, cycle := gate.Up(flow.Period.Value), gate.Nearest(server.Gates.Cycle.Value); period%cycle != 0 && cycle%period != 0 {
			text += fmt.Sprintf("; its period of %s drifts against the cycle of %s", flow.Period, server.Gates.Cycle)
		}
	}
	return &Miss{miss, closingEntry(server.Gates, miss.Window).For.Span, text}
}

// String is a clause, and empty for no Miss.
func (m *Miss) String() string {
	if m == nil {
		return ""
	}
	return m.text
}
