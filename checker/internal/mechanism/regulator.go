package mechanism

import (
	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
	"nclint/schema"
)

// asynchronousShaper is that of 802.1Qcr. It stands between a node's latency
// and the queue, and lets each flow pass at its declared curve. One regulator
// serves all flows that come from one queue upstream. The schema has made sure
// that they all crossed the same queues since their last one, so that this
// stretch is one FIFO system. Shaping is then free: no frame leaves the
// regulator later than D after the stretch began, D being the greatest delay of
// any of the flows over it (Specht and Samii, 2016; Le Boudec, 2018).
var asynchronousShaper = Mechanism{
	Name:    "ats",
	Fields:  []string{"Queue.Regulated"},
	Samples: []string{`ports: {$port: {queues: {$queue: {ats: true}}}}`},
	keeps: contract.Served | contract.Itemised | contract.OrdinaryLink | contract.ByPriority |
		contract.ArrivesWhole | contract.InOrder | contract.Unmerged,
	keepsBeside: contract.JoinsAtOnce | contract.Plain | contract.Eager | contract.HopByHop,
	needs:       contract.ByLastBit,
	atQueue:     func(stated *schema.Queue) bool { return stated.Regulated },
	renews:      (*network).isRegulated,
	entrance: func(n *network) contract.Entrance {
		n.listRegulators()
		return func(rows *contract.Rows) func(int32) traffic.Source {
			stretches := n.boundStretches(rows)
			return func(h int32) traffic.Source { return n.regulate(rows, h, stretches[h]) }
		}
	},
}

func (n *network) isRegulated(h int32) bool {
	q := n.queueOf(h)
	return q != nil && q.stated.Regulated
}

// A regulator is known by the queue upstream or, at the flows' source, by their own.
type regulator struct {
	server, node int32
	queue        int
}

func (n *network) regulatorOf(h int32) regulator {
	if parent := n.Hops[h].Parent; parent != none {
		return regulator{server: n.Hops[parent].Server, node: none, queue: n.QueueOf(parent).Priority}
	}
	node := n.Hops[h].Server
	if port := n.spec.Servers[node].Port; port != nil {
		node = int32(port.From)
	}
	return regulator{server: none, node: node, queue: n.QueueOf(h).Priority}
}

func (n *network) listRegulators() {
	shared := map[regulator][]int32{}
	for h := range int32(len(n.Hops)) {
		if n.isRegulated(h) {
			at := n.regulatorOf(h)
			shared[at] = append(shared[at], h)
		}
	}
	n.Regulators = map[int32][]int32{}
	for _, hops := range shared {
		for _, h := range hops {
			n.Regulators[h] = hops
		}
	}
}

// boundStretches gives D for each regulated hop.
func (n *network) boundStretches(rows *contract.Rows) map[int32]fixpoint.Node {
	bounds := map[int32]fixpoint.Node{}
	for h := range int32(len(n.Hops)) {
		shared := n.Regulators[h]
		if shared == nil || shared[0] != h {
			continue
		}
		delays := make([]fixpoint.Node, len(shared))
		for k, other := range shared {
			hop := &n.Hops[other]
			rows.Enter(hop.Server)
			terms, _ := rows.DelaySince(hop.Parent, nil)
			delays[k] = rows.System.Sum(n.addLatency(terms, hop.Server))
		}
		rows.Enter(n.Hops[h].Server)
		greatest := rows.System.Max(delays)
		for _, other := range shared {
			bounds[other] = greatest
		}
	}
	return bounds
}

// regulate gives a hop's curve after its regulator. Of a general curve, only the slowest bucket is kept to.
func (n *network) regulate(rows *contract.Rows, h int32, stretch fixpoint.Node) traffic.Source {
	total := fixpoint.Of(stretch)
	if _, start := rows.DelaySince(n.Hops[h].Parent, nil); start != none {
		total = total.Plus(rows.Before[start], 1)
	}
	rows.Before[h] = rows.System.Sum(total)
	rows.Held[h] = rows.System.Sum(fixpoint.Of(stretch).Plus(model.One, -n.LeastStretchTo(h)))
	flow := n.FlowOf(h)
	burst := flow.BurstParam(flow.LongTerm)
	return traffic.Source{Pieces: curve.Lines{{Node: burst, Slope: flow.Rate()}}, LongTerm: burst}
}

// addHeld adds what waits before a queue to the bounds of the queue itself.
func (w *writer) addHeld(q *queue) {
	rows := w.rowsOf(q)
	queued := rows.Backlog
	total := fixpoint.Of(queued)
	for _, h := range q.Hops {
		hop := &w.Hops[h]
		bucket := w.Sources[h].Pieces[0]
		waiting := w.System.Sum(fixpoint.Of(bucket.Node).Plus(w.Held[h], bucket.Slope))
		own := w.System.Min(queued, w.System.Sum(fixpoint.Of(bucket.Node).Plus(hop.Span, bucket.Slope)))
		hop.Delay = w.System.Sum(fixpoint.Of(w.Held[h]).Plus(hop.Span, 1))
		hop.Backlog = w.System.Sum(fixpoint.Of(waiting).Plus(own, 1))
		total = total.Plus(waiting, 1)
	}
	rows.Backlog = w.System.Sum(total)
}
