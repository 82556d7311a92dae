package port

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
)

// A writer writes the rows of one port, level by level from the top.
type writer struct {
	*Rows
	j    int32
	port *Port
	// service is negated. If it leaves out the latency, so that the latency
	// comes before the queues, latency and spread are its T and J. They may be none.
	service         curve.Formula
	latency, spread fixpoint.Node

	// Higher queues take their arrivals, which are regulated or not, and whatever else is in taken.
	direct, regulated traffic.Arrivals
	taken             []curve.Formula
	// express counts their frames, each of which may cut a preemptable one.
	express []curve.Formula
	// waits holds each queue's d, once it is known.
	waits map[*Queue][]fixpoint.Term
}

// Write offers each hop at a server the bounds of its queue. service is that of Service.
func (r *Rows) Write(j int32, service curve.Formula) {
	port := &r.net.Ports[j]
	w := writer{Rows: r, j: j, port: port, service: service, latency: none, spread: none}
	shaped := slices.ContainsFunc(port.Queues, func(q Queue) bool { return q.mechanism != strict{} || q.stated.Regulated || q.stated.Preemptable })
	if shaped || port.minLatency > 0 || port.reorders {
		w.service = curve.Lines{{Node: none, Slope: -r.net.Servers[j].Service[0].Rate}}
		w.latency, w.spread = r.sum(r.net.latency(nil, j)), r.sum(r.net.spread(nil, j))
		w.waits = map[*Queue][]fixpoint.Term{}
	}
	for level := range port.levels {
		level[0].mechanism.write(&w, level)
		w.countExpress(level)
	}
}

func (w *writer) rowsOf(q *Queue) *QueueRows {
	k, _ := slices.BinarySearchFunc(w.port.Queues, q.Priority, func(other Queue, number int) int { return cmp.Compare(number, other.Priority) })
	return &w.Queues[w.j][k]
}

// putAhead makes lower queues wait for a queue's arrivals, with one cap for each link.
func (w *writer) putAhead(q *Queue, own traffic.Arrivals) {
	switch {
	case q.Background:
		w.taken = append(w.taken, curve.Lines{})
	case q.stated.Regulated:
		w.regulated = w.Join(w.regulated, own)
	default:
		w.direct = w.Join(w.direct, own)
	}
}

// leftover is β for a queue, if it may have to wait for the whole of one packet.
func (w *writer) leftover(q *Queue, packet int32) curve.Queue {
	left := curve.Queue{
		Ahead:   curve.Shifted(w.direct.Formula(), w.spread),
		Service: curve.Raised(curve.Raised(w.service, packet, 1), q.fragment.Node, q.fragment.Weight),
		Held:    none, Slack: q.slack,
	}
	if len(w.regulated)+len(w.taken) > 0 {
		left.Ahead = curve.Sum(append([]curve.Formula{left.Ahead, w.regulated.Formula()}, w.taken...)...)
	}
	if q.stated.Preemptable {
		left.Ahead = curve.Sum(left.Ahead, w.cuts())
	}
	return left
}

// strictLeftover is β°: β is strict once B covers the level's own frames too
// (Bouillard, Jouhet and Thierry, 2009).
func (w *writer) strictLeftover(level []Queue) curve.Queue {
	last := &level[len(level)-1]
	packet := last.blocking
	for k := range level {
		packet = w.net.Larger(packet, level[k].largest)
	}
	return w.leftover(last, packet)
}

// deficitOf is the whole of a service, negated.
func deficitOf(service curve.Queue) curve.Formula { return curve.Sum(service.Ahead, service.Service) }

// bound offers a queue's hops the least bounds by any of some services, each of which holds alone.
func (w *writer) bound(q *Queue, own traffic.Arrivals, services ...curve.Queue) {
	rows := w.rowsOf(q)
	if q.Background || q.Saturated {
		rows.Backlog = w.System.Unbounded()
		return
	}
	latency, joining := w.latency, own.Formula()
	if q.stated.Regulated {
		latency = none
	} else if w.port.reorders && w.net.hasSeveralLinks(q) {
		joining = curve.Shifted(joining, w.spread)
	}
	for _, service := range services {
		service.Arrivals, service.Held = curve.Shifted(own.Formula(), latency), q.largest
		rows.Backlog = w.System.Min(rows.Backlog, service.Backlog(w.System))
	}
	w.offerDelays(q, latency, func(least float64) fixpoint.Node {
		wait := fixpoint.Node(none)
		for _, service := range services {
			service.Arrivals = curve.Raised(joining, model.One, -least)
			wait = w.System.Min(wait, service.Delay(w.System))
		}
		return wait
	})
	if q.stated.Regulated {
		w.addRegulator(q, rows)
		return
	}
	for _, h := range q.Hops {
		w.Offer(h, none, rows.Backlog)
	}
}

// offerDelays gives a flow whose frames are at least l long d = h(α − l, β) + l/C:
// once a frame has started, nothing else can get in its way (Mohammadpour, Stai
// and Le Boudec, "Improved delay bound", 2019). startsBy gives that h.
//
// Large networks afford it for few sizes. A longer frame then gains only what
// the queue's long-term rate guarantees.
func (w *writer) offerDelays(q *Queue, latency fixpoint.Node, startsBy func(least float64) fixpoint.Node) {
	const allowance = 600
	leastOf := func(h int32) float64 {
		if w.port.lineRate == 0 || q.stated.Preemptable {
			return 0
		}
		return w.net.flowOf(h).Shortest
	}
	sizes := make([]float64, 0, 32)
	for _, h := range q.Hops {
		sizes = append(sizes, leastOf(h))
	}
	slices.Sort(sizes)
	sizes = slices.Compact(sizes)
	stride := 1 + (len(sizes)-1)/max(allowance/len(w.net.Hops), 1)
	spans := make([]fixpoint.Node, 0, 32)
	var start fixpoint.Node
	for k, least := range sizes {
		if k%stride == 0 {
			start = startsBy(least)
		}
		wait := append(make([]fixpoint.Term, 0, 3), fixpoint.Term{Node: start, Weight: 1})
		if beyond := least - sizes[k-k%stride]; least > 0 {
			wait = fixpoint.Add(wait, model.One, least/w.port.lineRate-beyond/max(q.Capacity, q.Rate, math.SmallestNonzeroFloat32))
		}
		if k == 0 && w.waits != nil {
			w.waits[q] = slices.Clone(wait)
		}
		spans = append(spans, w.System.Sum(addParam(wait, latency, 1)))
	}
	for _, h := range q.Hops {
		k, _ := slices.BinarySearch(sizes, leastOf(h))
		w.Offer(h, spans[k], none)
	}
}

// departures is α(t + J + d): the most that a queue sends, whatever its service.
func (w *writer) departures(q *Queue, own traffic.Arrivals) curve.Formula {
	if w.waits[q] == nil {
		return curve.Lines{}
	}
	return curve.Shifted(own.Formula(), w.spreadAndWait(q))
}

// spreadAndWait is J + d, and must not be asked of a queue without a bound.
func (w *writer) spreadAndWait(q *Queue) fixpoint.Node {
	return w.System.Sum(addParam(slices.Clone(w.waits[q]), w.spreadOf(q), 1))
}

// spreadOf is the J with which a queue's arrivals join it.
func (w *writer) spreadOf(q *Queue) fixpoint.Node {
	if q.stated.Regulated {
		return none
	}
	return w.spread
}
