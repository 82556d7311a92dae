package diagnosis

import (
	"cmp"
	"fmt"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/method/clock"
	"nclint/internal/quantity"
	"nclint/internal/wording"
	"nclint/schema"
)

// A Miss is a frame that may be too late for the window that seems meant for it.
type Miss struct {
	*clock.Miss
	// Span is the entry with which the window ends.
	Span schema.Span
	text string
}

// MissFor gives the Miss that is likeliest to explain the bound of a flow or a queue, or nil.
func MissFor(e *engine.Engine, t engine.Target) *Miss {
	var hops []int32
	switch {
	case !e.Solvers.Clocked():
		return nil
	case t.Kind == engine.QueueBacklog:
		hops = e.StatedQueue(t.Index).Hops
	case t.Kind == engine.FlowDelay || t.Kind == engine.FlowJitter || t.Kind == engine.FlowArrival:
		hops = e.Bound(t).Hops()
	}
	solved := e.Solvers.ClockAt(hops...)
	if solved == nil {
		return nil
	}
	return describeMiss(e, solved.MissBefore(hops))
}

func describeMiss(e *engine.Engine, miss *clock.Miss) *Miss {
	if miss == nil {
		return nil
	}
	hop := &e.Net.Hops[miss.Hop]
	server := &e.Spec.Servers[hop.Server]
	// Times count from the start of a cycle of the clock, as an offset does.
	_, opens := miss.Window.Open.Split(gate.Nearest(server.Gates.Cycle.Value))
	at := func(t gate.Time) string { return duration(t - miss.Window.Open + opens) }
	flow := &e.Spec.Flows[hop.Flow]
	text := fmt.Sprintf("%s may miss the window from %s to %s of queue %d of %s: it joins the queue %s the gate closes %s too soon for it",
		flow.Name, at(miss.Window.Open), at(miss.Window.Close), e.Net.QueueOf(miss.Hop).Priority, server.Name, whyLate(e, miss, at(miss.Late)), duration(miss.Short))
	if flow.Offset != nil && flow.Period != nil {
		period := gate.Up(flow.Period.Value)
		cycle := gate.Nearest(server.Gates.Cycle.Value)
		if period%cycle != 0 && cycle%period != 0 {
			text += fmt.Sprintf("; its period of %s drifts against the cycle of %s", flow.Period, server.Gates.Cycle)
		}
	}
	return &Miss{miss, closingEntry(server.Gates, miss.Window).For.Span, text}
}

// whyLate goes between "it joins the queue" and "the gate closes".
func whyLate(e *engine.Engine, miss *clock.Miss, joins string) string {
	comes := "at " + joins
	if miss.Early < miss.Late {
		comes = "as late as " + joins
	}
	switch {
	case miss.Behind <= 0:
		return comes + ", and"
	case !miss.InTime:
		return fmt.Sprintf("%s, may wait %s behind %s, and", comes, duration(miss.Behind), othersIn(e, miss))
	}
	w := miss.Window
	from := miss.Crowd.From
	need := duration(w.Close + miss.Short - from)
	room := "the window is " + duration(w.Close-w.Open) + " long"
	if quantity.Value(e.Spec.Servers[e.Net.Hops[miss.Hop].Server].Gates.GuardBand) > 0 {
		need += " with the guard band"
	}
	if from > w.Open {
		room = fmt.Sprintf("may find only %s of the window's %s left", duration(w.Close-from), duration(w.Close-w.Open))
	}
	return fmt.Sprintf("in time, by %s, but may wait behind %s; together they need %s, and %s, so", joins, othersIn(e, miss), need, room)
}

// othersIn names the frames that hold up that of a miss.
func othersIn(e *engine.Engine, miss *clock.Miss) string {
	const named = 3
	const own = "other frames of its own"
	var names []string
	if miss.Crowd.Own {
		names = append(names, own)
	}
	for _, h := range miss.Crowd.Hops {
		if h != miss.Hop {
			names = append(names, e.Spec.Flows[e.Net.Hops[h].Flow].Name)
		}
	}
	if miss.Crowd.Blocked {
		names = append(names, blockerOf(e, miss))
	}
	return cmp.Or(wording.List(names, named), own)
}

// blockerOf names what is on the wire when the frames of a miss are ready.
func blockerOf(e *engine.Engine, miss *clock.Miss) string {
	own := e.Net.QueueOf(miss.Hop)
	lingers := false
	for _, q := range e.Net.Ports[e.Net.Hops[miss.Hop].Server].Queues {
		switch {
		case q.Gate.Preemptable != nil:
			lingers = true
		case q.Priority < own.Priority && q.Gate.Windows.Overlaps(own.Gate.Windows):
			return "a frame of a lower queue"
		}
	}
	if lingers {
		return "a preemptable frame that no hold has stopped"
	}
	return "a frame of a lower queue"
}

func duration(t gate.Time) string { return wording.Picoseconds(int64(t)) }

// String is a clause, and empty for no Miss.
func (m *Miss) String() string {
	if m == nil {
		return ""
	}
	return m.text
}
