package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/model"
	"nclint/checker/internal/port"
	"nclint/internal/tolerance"
)

// QueueBounds are the results for one queue of a server that looks at priorities.
type QueueBounds struct {
	Server, Priority int
	Load             Load
	Delay            float64
	Backlog          Bound
	Credit           *Credit
}

// Credit is the range of a credit-based shaper's credit, in bits.
type Credit struct{ Max, Min float64 }

// Queues bounds each queue of a server, from the top, if it looks at priorities.
func (e *Engine) Queues(j int, whole Bound) []QueueBounds {
	port := &e.Net.Ports[j]
	if !port.Ranked {
		return nil
	}
	var all []QueueBounds
	for k := range port.Queues {
		q := &port.Queues[k]
		bounds := QueueBounds{Server: j, Priority: q.Priority, Load: loadOf(q), Backlog: whole}
		for _, h := range q.Hops {
			bounds.Delay = max(bounds.Delay, e.hopDelays()[h])
		}
		if q.Index != model.None {
			bounds.Backlog = e.Bound(Target{QueueBacklog, int(q.Index)}).Bound
		} else {
			bounds.Backlog = e.quickBacklog(j, k, whole)
		}
		if q.Background {
			bounds.Delay = math.Inf(1)
		}
		if q.Index != model.None && e.Spec.Queues[q.Index].IdleSlope != nil {
			if solved, err := e.totalFlow(); err == nil {
				bounds.Credit = &Credit{solved.Value(solved.Queue(int32(j), k).Credit.Node), e.Net.LeastCredit(int32(j), q)}
			}
		}
		all = append(all, bounds)
	}
	return all
}

// quickBacklog is for a queue that can have no buffer. It asks no method anything new.
func (e *Engine) quickBacklog(j, k int, whole Bound) Bound {
	least, sum := Bound{Value: whole.Value, Method: whole.Method}, 0.0
	for _, solved := range e.wholeCurves() {
		if value := solved.Value(solved.Queue(int32(j), k).Backlog); value < least.Value {
			least = Bound{Value: value, Method: TFA}
		}
	}
	for _, h := range e.Net.Ports[j].Queues[k].Hops {
		sum += e.linearHops()[h].Value
	}
	least.Value = min(least.Value, sum)
	return least
}

// statedQueue is one of the spec's Queues.
func (e *Engine) statedQueue(index int) *port.Queue {
	queues := e.Net.Ports[e.Spec.Queues[index].Server].Queues
	return &queues[slices.IndexFunc(queues, func(q port.Queue) bool { return int(q.Index) == index })]
}

// QueueLoad is the long-term demand on one of the spec's Queues. It is neither
// critical nor overloaded where only the whole server is.
func (e *Engine) QueueLoad(index int) Load { return loadOf(e.statedQueue(index)) }

// QueueDemands lists the flows that join one of the spec's Queues, heaviest first.
func (e *Engine) QueueDemands(index int) []Demand { return e.demands(e.statedQueue(index).Hops) }

func loadOf(q *port.Queue) Load {
	load := Load{Rate: q.Rate, Capacity: q.Capacity}
	if q.Background {
		load.Capacity = 0
	}
	if load.Rate > 0 {
		load.Utilization = load.Rate / load.Capacity
	}
	if q.Saturated {
		load.Critical = load.Capacity > 0 && tolerance.Within(load.Rate, load.Capacity)
		load.Overloaded = !load.Critical
	}
	return load
}

// An OverfullSlot is a cyclic queue that may get more in one slot than it can send in the next.
type OverfullSlot struct {
	Queue            int
	Load, Needs, Has float64
}

// OverfullSlots leaves out those whose load has no bound, for that is the fault of something before them.
func (e *Engine) OverfullSlots() []OverfullSlot { return e.overfull() }

func (e *Engine) findOverfullSlots() []OverfullSlot {
	var overfull []OverfullSlot
	for j := range e.Net.Ports {
		for k := range e.Net.Ports[j].Queues {
			q := &e.Net.Ports[j].Queues[k]
			limit, cyclic := q.SlotLimit()
			if !cyclic {
				continue
			}
			solved, err := e.totalFlow()
			if err != nil {
				return nil
			}
			rows := solved.Queue(int32(j), k)
			if needs := solved.Value(rows.Drain); needs > limit && !math.IsInf(needs, 1) {
				overfull = append(overfull, OverfullSlot{int(q.Index), solved.Value(rows.Load), needs, max(limit, 0)})
			}
		}
	}
	return overfull
}

// QueueFails says that one of the spec's Queues is saturated, or its slot overfull.
func (e *Engine) QueueFails(index int) bool {
	return e.statedQueue(index).Saturated || slices.ContainsFunc(e.OverfullSlots(), func(slot OverfullSlot) bool { return slot.Queue == index })
}
