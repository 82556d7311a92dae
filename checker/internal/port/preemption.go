package port

import (
	"cmp"
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// Frame preemption, 802.1Qbu and 802.3br, after Thiele and Ernst, 2016. These
// are bits on the wire, whatever the spec's overhead.
const (
	// shortestFrame is also the shortest fragment, unless the spec says otherwise.
	shortestFrame = 64 * 8
	// uncut is how much longer than the shortest fragment the longest frame is that cannot be cut.
	uncut = (143 - 64) * 8
	// cutCost is what each cut adds to a preemptable frame.
	cutCost = 24 * 8
)

// setBlocking gives each queue its B. An express queue waits for a lower express
// frame, and also for a fragment of a preemptable one, as a frame may keep its
// turn while it waits for the cut. Preemptable frames do not preempt each other.
func (n *Network) setBlocking(j int32, port *Port) {
	longestFragment := cmp.Or(valueOf(n.spec.Servers[j].MinFragment), shortestFrame) + uncut
	express, preemptable := int32(none), int32(none)
	for k := range slices.Backward(port.Queues) {
		q := &port.Queues[k]
		if q.stated.Preemptable {
			q.blocking, preemptable = preemptable, n.Larger(preemptable, q.largest)
			continue
		}
		q.blocking, express = express, n.Larger(express, q.largest)
		if preemptable != none {
			q.fragment = fixpoint.Term{Node: preemptable, Weight: min(longestFragment/n.Values[preemptable], 1)}
		}
	}
}

// countedSize is what a flow's curve is divided by, to count its frames. A
// periodic flow's declared curve has as many frames as full ones.
func countedSize(flow *model.Flow) float64 {
	if flow.Frames > 0 && flow.Packet > 0 {
		return flow.Packet
	}
	return shortestOfFlow(flow)
}

// shortestOfFlow is that of Ethernet if the flow does not say, unless it says that all are shorter.
func shortestOfFlow(flow *model.Flow) float64 {
	return cmp.Or(flow.Shortest, min(flow.Packet, shortestFrame), shortestFrame)
}

// fragmentRate is the long-term rate that the cuts for an express queue's frames take.
func (n *Network) fragmentRate(q *Queue) float64 {
	if q.Background {
		return q.Capacity * cutCost / n.shortestOf(q)
	}
	rate := 0.0
	for _, h := range q.Hops {
		rate += n.Hops[h].Rate * cutCost / countedSize(n.flowOf(h))
	}
	return rate
}

// shortestOf is the shortest frame of a queue with background.
func (n *Network) shortestOf(q *Queue) float64 {
	shortest := float64(shortestFrame)
	if q.largest != none {
		shortest = min(shortest, n.Values[q.largest])
	}
	for _, h := range q.Hops {
		shortest = min(shortest, shortestOfFlow(n.flowOf(h)))
	}
	return shortest
}

// cuts is 24 bytes × N(t), the number of express frames.
func (w *writer) cuts() curve.Formula {
	if len(w.express) == 0 {
		return nil
	}
	return curve.Scaled(curve.Sum(w.express...), cutCost)
}

// countExpress adds the frames of a level that has been written, if they can cut any.
func (w *writer) countExpress(level []Queue) {
	if level[0].stated.Preemptable || !w.port.Preempts() {
		return
	}
	for k := range level {
		q := &level[k]
		shift := w.spreadOf(q)
		switch shaper, shaped := q.mechanism.(creditShaper); {
		case shaped && q.Background:
			w.express = append(w.express, curve.Scaled(shaper.allowance(w, q), 1/w.net.shortestOf(q)))
			continue
		case shaped && q.Saturated:
			shift = w.System.Unbounded()
		case shaped:
			shift = w.spreadAndWait(q)
		}
		for _, h := range q.Hops {
			if q.stated.Slot != nil {
				h, shift = w.net.Timings[h].Since, w.window(h)
			}
			w.express = append(w.express, curve.Shifted(w.frames(h), shift))
		}
	}
}

// frames counts those of a flow where a hop's own span begins.
func (w *writer) frames(h int32) curve.Formula {
	flow, bits := w.net.flowOf(h), curve.Formula(w.Sources[h].Pieces)
	if flow.Frames > 0 {
		// Its present curve counts bits, which short frames leave unused.
		bits = curve.Shifted(curve.Lines{{Node: flow.BurstParam(0), Slope: flow.Rate()}}, w.sum(w.jitterBefore(h, nil)))
	}
	return curve.Scaled(bits, 1/countedSize(flow))
}
