package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/internal/tolerance"
)

// QueueBounds are the results for one queue of a server that looks at priorities.
type QueueBounds struct {
	Server, Priority int
	Load             Load
	Delay            float64
	Backlog          Bound
	Credit           *Credit
	Fails            bool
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
			bounds.Backlog, bounds.Fails = e.Bound(Target{QueueBacklog, int(q.Index)}).Bound, e.QueueFails(int(q.Index))
		} else {
			bounds.Backlog = e.quickBacklog(j, k, whole)
		}
		if q.Background {
			bounds.Delay = math.Inf(1)
		}
		bounds.Credit = e.creditOf(j, k)
		all = append(all, bounds)
	}
	return all
}

// creditOf is nil for a queue k of server j that has no idle slope.
func (e *Engine) creditOf(j, k int) *Credit {
	q := &e.Net.Ports[j].Queues[k]
	if q.Credit == nil {
		return nil
	}
	credit := &Credit{math.Inf(1), q.Credit.Least}
	for _, solved := range append(e.wholeCurves(), e.afterClock()...) {
		credit.Max = min(credit.Max, solved.Value(solved.Queue(int32(j), k).Credit.Node))
	}
	return credit
}

// quickBacklog is for a queue that can have no buffer. It asks no method anything new.
func (e *Engine) quickBacklog(j, k int, whole Bound) Bound {
	least := Bound{Value: whole.Value, Method: whole.Method}
	sum := 0.0
	for _, solved := range e.wholeCurves() {
		if value := solved.Value(solved.Queue(int32(j), k).Backlog); value < least.Value {
			least = Bound{Value: value, Method: TFA}
		}
	}
	for _, h := range e.Net.Ports[j].Queues[k].Hops {
		sum += e.linearHops()[h].Value
	}
	least.Value = min(least.Value, sum)
	var scratch []fixpoint.Term
	for _, s := range e.refining {
		if s.key == totalFlow || s.key == refinement {
			continue
		}
		if bound := s.bound(query{hops: e.Net.Ports[j].Queues[k].Hops}, &scratch).Bound; bound.Value < least.Value {
			least = bound
		}
	}
	return least
}

// StatedQueue is one of the spec's Queues.
func (e *Engine) StatedQueue(index int) *contract.Queue {
	queues := e.Net.Ports[e.Spec.Queues[index].Server].Queues
	return &queues[slices.IndexFunc(queues, func(q contract.Queue) bool { return int(q.Index) == index })]
}

// QueueLoad is the long-term demand on one of the spec's Queues. It is neither
// critical nor overloaded where only the whole server is.
func (e *Engine) QueueLoad(index int) Load { return loadOf(e.StatedQueue(index)) }

// QueueDemands lists the flows that join one of the spec's Queues, heaviest first.
func (e *Engine) QueueDemands(index int) []Demand { return e.demands(e.StatedQueue(index).Hops) }

func loadOf(q *contract.Queue) Load {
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
			if q.Slot == nil {
				continue
			}
			limit := q.Slot.Limit
			slot := OverfullSlot{Queue: int(q.Index), Needs: math.Inf(1), Has: max(limit, 0)}
			for _, solved := range e.wholeCurves() {
				if rows := solved.Queue(int32(j), k); solved.Value(rows.Drain) < slot.Needs {
					slot.Load, slot.Needs = solved.Value(rows.Load), solved.Value(rows.Drain)
				}
			}
			if slot.Needs > limit && !math.IsInf(slot.Needs, 1) {
				overfull = append(overfull, slot)
			}
		}
	}
	return overfull
}

// QueueFails says that one of the spec's Queues is saturated or unproven, or its slot overfull.
func (e *Engine) QueueFails(index int) bool {
	return e.StatedQueue(index).Saturated || e.unproven(e.StatedQueue(index)) ||
		slices.ContainsFunc(e.OverfullSlots(), func(slot OverfullSlot) bool { return slot.Queue == index })
}
