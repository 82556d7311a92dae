package mechanism

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/internal/quantity"
	"nclint/schema"
)

// preemption lets the frames of express queues interrupt those of preemptable
// ones: 802.1Qbu and 802.3br, after Thiele and Ernst, 2016.
var preemption = Mechanism{
	Name:   "preemptable",
	Fields: []string{"Queue.Preemptable", "Server.MinFragment"},
	Samples: []string{
		`ports: {$port: {queues: {0: {preemptable: true}, 1: {preemptable: true}}}}`,
		`ports: {$port: {min_fragment: 192B, queues: {0: {preemptable: true}, 1: {preemptable: true}, 2: {preemptable: true}}}}`,
	},
	keeps:       contract.Served | contract.OrdinaryNode | contract.OneInterrupted | contract.ByPriority | contract.HopByHop | contract.Itemised,
	keepsBeside: contract.Plain | contract.Eager | contract.Uninterrupted,
	atQueue:     func(stated *schema.Queue) bool { return stated.Preemptable },
	setQueue: func(p *port, _ *queue) {
		p.net.Remembers = true
		p.CutCost = cutCost
		p.LongestUncut = cmp.Or(quantity.Value(p.stated.MinFragment), shortestFrame) + uncut
	},
}

// These are bits on the wire, whatever the spec's overhead.
const (
	// shortestFrame is also the shortest fragment, unless the spec says otherwise.
	shortestFrame = model.ShortestFrame
	// uncut is how much longer than the shortest fragment the longest frame is that cannot be cut.
	uncut = (143 - 64) * 8
	// cutCost is what each cut adds to a preemptable frame.
	cutCost = 24 * 8
	// edgeCuts are for express frames that end just outside a time.
	edgeCuts = 2
)

// mayInterrupt says that a queue is express, at a port where some other is not.
func (p *port) mayInterrupt(q *queue) bool {
	return q.Has(contract.Uninterrupted) && !p.Has(contract.Uninterrupted)
}

// checkExpressFirst refuses an express queue below a preemptable one, as it would go before it all the same.
func (p *port) checkExpressFirst() error {
	for k := 1; k < len(p.queues); k++ {
		if p.queues[k].Has(contract.Uninterrupted) && !p.queues[k-1].Has(contract.Uninterrupted) {
			return fmt.Errorf("server %s has a preemptable queue above an express one, which is not modelled", p.stated.Name)
		}
	}
	return nil
}

// setBlocking gives each queue its B. An express queue waits for a lower express
// frame, and also for a fragment of a preemptable one, as a frame may keep its
// turn while it waits for the cut. Preemptable frames do not preempt each other.
func (p *port) setBlocking() {
	express := int32(none)
	preemptable := int32(none)
	for k := range slices.Backward(p.queues) {
		q := &p.queues[k]
		if !q.Has(contract.Uninterrupted) {
			q.Blocking = preemptable
			preemptable = p.net.Larger(preemptable, q.Largest)
			continue
		}
		q.Blocking = express
		express = p.net.Larger(express, q.Largest)
		if preemptable != none {
			q.Fragment = fixpoint.Term{Node: preemptable, Weight: min(p.LongestUncut/p.net.Values[preemptable], 1)}
		}
	}
}

// countedSize is what a flow's curve is divided by, to count its frames. A
// periodic flow's declared curve has as many frames as full ones.
func countedSize(flow *model.Flow) float64 {
	if flow.Frames > 0 && flow.Packet > 0 {
		return flow.Packet
	}
	return flow.ShortestOnEthernet()
}

// shortestOf is the shortest frame of a queue with background.
func (n *network) shortestOf(q *queue) float64 {
	shortest := float64(shortestFrame)
	if q.Largest != none {
		shortest = min(shortest, n.Values[q.Largest])
	}
	for _, h := range q.Hops {
		shortest = min(shortest, n.FlowOf(h).ShortestOnEthernet())
	}
	return shortest
}

// cutRate is the long-term rate that the cuts for an express queue's frames take.
func (n *network) cutRate(q *queue) float64 {
	if q.Background {
		return q.Capacity * cutCost / n.shortestOf(q)
	}
	rate := 0.0
	for _, h := range q.Hops {
		rate += n.Hops[h].Rate * cutCost / countedSize(n.FlowOf(h))
	}
	return rate
}

// cuts is 24 bytes × N(t), the number of express frames.
func (w *writer) cuts() curve.Formula {
	if len(w.express) == 0 {
		return nil
	}
	return curve.Scaled(curve.Sum(w.express...), cutCost)
}

// countExpress adds the frames of a level that has been written, if they can cut any.
func (w *writer) countExpress(level []queue) {
	if !w.port.mayInterrupt(&level[0]) {
		return
	}
	for k := range level {
		q := &level[k]
		if counter, counts := q.discipline.(frameCounter); counts {
			w.express = counter.countFrames(w, q, w.express)
		} else {
			w.express = append(w.express, unlimited)
		}
	}
}

// countArrivals appends the frames of each of a queue's hops, which may bunch by some time or none.
func (w *writer) countArrivals(q *queue, bunching fixpoint.Node, counts []curve.Formula) []curve.Formula {
	for _, h := range q.Hops {
		counts = append(counts, curve.Shifted(w.framesOf(h), bunching))
	}
	return counts
}

// framesOf counts those of a flow where a hop's own span begins.
func (w *writer) framesOf(h int32) curve.Formula {
	flow := w.net.FlowOf(h)
	bits := curve.Formula(w.Sources[h].Pieces)
	if flow.Frames > 0 {
		// Its present curve counts bits, which short frames leave unused.
		declared := curve.Lines{{Node: flow.BurstParam(0), Slope: flow.Rate()}}
		bits = curve.Shifted(declared, w.sumIfAny(w.JitterBefore(h, nil)))
	}
	return curve.Scaled(bits, 1/countedSize(flow))
}
