package mechanism

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
)

// A writer writes the rows of one port, level by level from the top.
type writer struct {
	*contract.Rows
	net  *network
	port *port
	// service is negated. If it leaves out the latency, so that the latency
	// comes before the queues, latency and spread are its T and J. They may be none.
	service         curve.Formula
	latency, spread fixpoint.Node
	// lead is the greatest of the queues so far, under cut-through.
	lead float64
	// Higher queues take their arrivals, which were held on the way in or not, and whatever else is in taken.
	direct, held traffic.Arrivals
	taken        []curve.Formula
	// express counts their frames, each of which may cut a preemptable one.
	express []curve.Formula
	// waits holds each queue's d, once it is known. It is nil if service has the latency.
	waits map[*queue]fixpoint.Terms
}

// unlimited is the curve of traffic of which nothing is known.
var unlimited curve.Formula = curve.Lines{}

// Write implements contract.Writer.
func (p *port) Write(rows *contract.Rows, service curve.Formula) {
	w := writer{Rows: rows, net: p.net, port: p, service: service, latency: none, spread: none}
	// Only plain queues that keep their order can take the latency as a part of their service.
	if !p.Has(contract.Plain|contract.InOrder) || p.MinLatency > 0 {
		w.service = curve.Lines{{Node: none, Slope: -p.server().Service[0].Rate}}
		w.latency = w.sumIfAny(p.net.addLatency(nil, p.index))
		w.spread = w.sumIfAny(p.net.addSpread(nil, p.index))
		w.waits = map[*queue]fixpoint.Terms{}
	}
	for level := range p.levels {
		w.widenSpread(level)
		level[0].discipline.write(&w, level)
		w.countExpress(level)
	}
}

func (w *writer) rowsOf(q *queue) *contract.QueueRows { return &w.Queues[w.port.index][q.place] }

// sumIfAny is none for no terms.
func (w *writer) sumIfAny(terms fixpoint.Terms) fixpoint.Node {
	if len(terms) == 0 {
		return none
	}
	return w.System.Sum(terms)
}

// putAhead makes lower queues wait for a queue's arrivals, with one cap for each link.
func (w *writer) putAhead(q *queue, own traffic.Arrivals) {
	switch {
	case q.Background:
		w.taken = append(w.taken, unlimited)
	case q.Has(contract.JoinsAtOnce):
		w.direct = w.Join(w.direct, own)
	default:
		w.held = w.Join(w.held, own)
	}
}

// leftover is β for a queue, if it may have to wait for the whole of one packet.
func (w *writer) leftover(q *queue, packet int32) curve.Queue {
	ahead := curve.Shifted(w.direct.Formula(), w.spread)
	if len(w.held)+len(w.taken) > 0 {
		ahead = curve.Sum(append([]curve.Formula{ahead, w.held.Formula()}, w.taken...)...)
	}
	if !q.Has(contract.Uninterrupted) {
		ahead = curve.Sum(ahead, w.cuts())
	}
	service := curve.Raised(w.service, packet, 1)
	service = curve.Raised(service, q.Fragment.Node, q.Fragment.Weight)
	return curve.Queue{Ahead: ahead, Service: service, Held: none, Slack: q.slack}
}

// strictLeftover is β°: β is strict once B covers the level's own frames too
// (Bouillard, Jouhet and Thierry, 2009).
func (w *writer) strictLeftover(level []queue) curve.Queue {
	last := &level[len(level)-1]
	packet := last.Blocking
	for k := range level {
		packet = w.net.Larger(packet, level[k].Largest)
	}
	return w.leftover(last, packet)
}

// deficitOf is the whole of a service, negated.
func deficitOf(service curve.Queue) curve.Formula { return curve.Sum(service.Ahead, service.Service) }

// bound offers a queue's hops the least bounds by any of some services, each of which holds alone.
func (w *writer) bound(q *queue, own traffic.Arrivals, services ...curve.Queue) {
	rows := w.rowsOf(q)
	if q.Background || q.Saturated {
		rows.Backlog = w.System.Unbounded()
		return
	}
	held := !q.Has(contract.JoinsAtOnce)
	latency := w.latency
	joining := own.Formula()
	if held {
		latency = none // The span begins after it.
	} else if !w.net.KeepsOrder(q.Queue) {
		joining = curve.Shifted(joining, w.spread)
	}
	for _, service := range services {
		service.Arrivals = curve.Shifted(own.Formula(), latency)
		service.Held = q.Largest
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
	if held {
		w.addHeld(q)
		return
	}
	for _, h := range q.Hops {
		w.Offer(h, none, rows.Backlog)
	}
}

// sizesAllowance, over the hops that can reach a port, is the number of sizes
// of frames that get a bound of their own in each of its queues.
const sizesAllowance = 600

// offerDelays gives a flow whose frames are at least l long d = h(α − l, β) + l/C:
// once a frame has started, nothing else can get in its way (Mohammadpour, Stai
// and Le Boudec, "Improved delay bound", 2019). startsBy gives that h.
//
// A port that much traffic can reach affords it for few sizes. A longer frame then gains only what
// the queue's long-term rate guarantees.
func (w *writer) offerDelays(q *queue, latency fixpoint.Node, startsBy func(least float64) fixpoint.Node) {
	// usualSizes keeps the lists on the stack as a rule.
	const usualSizes = 32
	sizes := make([]float64, 0, usualSizes)
	for _, h := range q.Hops {
		sizes = append(sizes, w.uninterrupted(q, h))
	}
	slices.Sort(sizes)
	sizes = slices.Compact(sizes)
	stride := 1
	if len(sizes) > 1 {
		stride += (len(sizes) - 1) / max(sizesAllowance/w.net.coneHops()[w.port.index], 1)
	}
	sureRate := max(q.Capacity, q.Rate, math.SmallestNonzeroFloat32)
	spans := make([]fixpoint.Node, 0, usualSizes)
	var start fixpoint.Node
	for k, least := range sizes {
		if k%stride == 0 {
			start = startsBy(least)
		}
		wait := make(fixpoint.Terms, 0, 3).Plus(start, 1)
		if least > 0 {
			beyond := least - sizes[k-k%stride]
			wait = wait.Plus(model.One, least/w.port.LineRate-beyond/sureRate)
		}
		if k == 0 && w.waits != nil {
			w.waits[q] = slices.Clone(wait)
		}
		spans = append(spans, w.System.Sum(wait.PlusIfAny(latency, 1)))
	}
	for _, h := range q.Hops {
		k, _ := slices.BinarySearch(sizes, w.uninterrupted(q, h))
		w.Offer(h, spans[k], none)
	}
}

// uninterrupted is l, the bits of a hop's frame that are sure to leave in one go at the line rate.
func (w *writer) uninterrupted(q *queue, h int32) float64 {
	if w.port.LineRate == 0 || !q.Has(contract.Uninterrupted) {
		return 0
	}
	return w.net.FlowOf(h).Shortest
}

// departures is α(t + J + d): the most that a queue sends, whatever its service.
func (w *writer) departures(q *queue, own traffic.Arrivals) curve.Formula {
	if w.waits[q] == nil {
		return unlimited
	}
	return curve.Shifted(own.Formula(), w.spreadAndWait(q))
}

// spreadAndWait is J + d, and must not be asked of a queue without a bound.
func (w *writer) spreadAndWait(q *queue) fixpoint.Node {
	return w.System.Sum(slices.Clone(w.waits[q]).PlusIfAny(w.spreadOf(q), 1))
}

// spreadOf is the J with which a queue's arrivals join it.
func (w *writer) spreadOf(q *queue) fixpoint.Node {
	if q.Has(contract.JoinsAtOnce) {
		return w.spread
	}
	return none
}
