package port

import (
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
)

// The asynchronous traffic shaper of 802.1Qcr stands between a node's latency
// and the queue, and lets each flow pass at its declared curve. One regulator
// serves all flows that come from one queue upstream. The schema has made sure
// that they all crossed the same queues since their last one, so that this
// stretch is one FIFO system. Shaping is then free: no frame leaves the
// regulator later than D after the stretch began, D being the greatest delay of
// any of the flows over it (Specht and Samii, 2016; Le Boudec, 2018).

// A regulator is known by the queue upstream or, at the flows' source, by their own.
type regulator struct {
	server, node int32
	queue        int
}

func (n *Network) regulatorOf(h int32) regulator {
	if parent := n.Hops[h].Parent; parent != none {
		return regulator{n.Hops[parent].Server, none, n.QueueOf(parent).Priority}
	}
	node := n.Hops[h].Server
	if port := n.spec.Servers[node].Port; port != nil {
		node = int32(port.From)
	}
	return regulator{none, node, n.QueueOf(h).Priority}
}

// boundRegulators gives D for each regulated hop.
func (r *Rows) boundRegulators() map[int32]fixpoint.Node {
	stretches := map[regulator][]fixpoint.Node{}
	var hops []int32
	for h := range int32(len(r.net.Hops)) {
		if hop := &r.net.Hops[h]; r.net.Timings[h].Regulated {
			r.enter(hop.Server)
			terms, _ := r.delaySince(hop.Parent, nil)
			at := r.net.regulatorOf(h)
			hops, stretches[at] = append(hops, h), append(stretches[at], r.System.Sum(r.net.latency(terms, hop.Server)))
		}
	}
	r.held = map[int32]fixpoint.Node{}
	bounds := map[int32]fixpoint.Node{}
	for _, h := range hops {
		r.enter(r.net.Hops[h].Server)
		at := r.net.regulatorOf(h)
		bounds[h] = r.System.Max(stretches[at])
		stretches[at] = []fixpoint.Node{bounds[h]}
	}
	return bounds
}

// regulate gives a hop's curve after its regulator. Of a general curve, only the slowest bucket is kept to.
func (r *Rows) regulate(h int32, stretch fixpoint.Node) traffic.Source {
	total, quickest := fixpoint.Add(nil, stretch, 1), r.net.leastToReach(h)
	if _, start := r.delaySince(r.net.Hops[h].Parent, nil); start != none {
		total, quickest = fixpoint.Add(total, r.before[start], 1), quickest-r.net.leastBefore(start)
	}
	r.before[h] = r.System.Sum(total)
	r.held[h] = r.System.Sum(fixpoint.Add(fixpoint.Add(nil, stretch, 1), model.One, -quickest))
	flow := r.net.flowOf(h)
	burst := flow.BurstParam(flow.LongTerm)
	return traffic.Source{Pieces: curve.Lines{{Node: burst, Slope: flow.Rate()}}, LongTerm: burst}
}

// addRegulator adds what waits before a queue to the bounds of the queue itself.
func (w *writer) addRegulator(q *Queue, rows *QueueRows) {
	queued := rows.Backlog
	total := fixpoint.Add(nil, queued, 1)
	for _, h := range q.Hops {
		hop, bucket := &w.Hops[h], w.Sources[h].Pieces[0]
		waiting := w.System.Sum(fixpoint.Add(fixpoint.Add(nil, bucket.Node, 1), w.held[h], bucket.Slope))
		own := w.System.Min(queued, w.System.Sum(fixpoint.Add(fixpoint.Add(nil, bucket.Node, 1), hop.Span, bucket.Slope)))
		hop.Delay = w.System.Sum(fixpoint.Add(fixpoint.Add(nil, w.held[h], 1), hop.Span, 1))
		hop.Backlog = w.System.Sum(fixpoint.Add(fixpoint.Add(nil, waiting, 1), own, 1))
		total = fixpoint.Add(total, waiting, 1)
	}
	rows.Backlog = w.System.Sum(total)
}
