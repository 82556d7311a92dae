package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// A Queue gives the bounds of one queue of a port.
type Queue struct {
	*contract.Queue
	engine *Engine
	server int32
	place  int
}

// Queue is the one at some place, from the top, of a server's.
func (e *Engine) Queue(server, place int) Queue {
	return Queue{&e.Net.Ports[server].Queues[place], e, int32(server), place}
}

// StatedQueue is the contract of one of the spec's Queues.
func (e *Engine) StatedQueue(index int) *contract.Queue {
	queues := e.Net.Ports[e.Spec.Queues[index].Server].Queues
	return &queues[slices.IndexFunc(queues, func(q contract.Queue) bool { return int(q.Index) == index })]
}

// Delay is the worst of its flows' at this hop.
func (q Queue) Delay() float64 {
	delay := 0.0
	for _, h := range q.Hops {
		delay = max(delay, q.engine.Solvers.hopDelays()[h])
	}
	if q.Background {
		return math.Inf(1)
	}
	return delay
}

// Backlog is given that of the whole server. For a queue that can have no
// buffer, it asks no method anything new.
func (q Queue) Backlog(whole Bound) Bound {
	if q.Index != model.None {
		return q.engine.Bound(Target{QueueBacklog, int(q.Index)}).Bound
	}
	solvers := q.engine.Solvers
	least := Bound{Value: whole.Value, Method: whole.Method}
	for _, solved := range solvers.wholeCurves() {
		if value := solved.Value(solved.Queue(q.server, q.place).Backlog); value < least.Value {
			least = Bound{Value: value, Method: TFA}
		}
	}
	sum := 0.0
	for _, h := range q.Hops {
		sum += solvers.linearHops()[h].Value
	}
	least.Value = min(least.Value, sum)
	var scratch []fixpoint.Term
	for _, s := range solvers.refining {
		if s.key == totalFlow || s.key == refinement {
			continue
		}
		if bound := s.bound(query{hops: q.Hops}, &scratch).Bound; bound.Value < least.Value {
			least = bound
		}
	}
	return least
}

// Credit is the range of a queue's credit, in bits.
type Credit struct{ Max, Min float64 }

// CreditRange is nil for a queue that has no credit.
func (q Queue) CreditRange() *Credit {
	if q.Credit == nil {
		return nil
	}
	solvers := q.engine.Solvers
	credit := &Credit{Max: math.Inf(1), Min: q.Credit.Least}
	for _, solved := range append(solvers.wholeCurves(), solvers.afterClockAt(q.server)...) {
		credit.Max = min(credit.Max, solved.Value(solved.Queue(q.server, q.place).Credit.Node))
	}
	return credit
}

// SlotLoad is the most bits that one of its slots holds, and the time that they take to send.
func (q Queue) SlotLoad() (bits, seconds float64) {
	seconds = math.Inf(1)
	for _, solved := range q.engine.Solvers.wholeCurves() {
		rows := solved.Queue(q.server, q.place)
		if drain := solved.Value(rows.Drain); drain < seconds {
			bits = solved.Value(rows.Load)
			seconds = drain
		}
	}
	return bits, seconds
}
