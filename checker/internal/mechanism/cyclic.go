package mechanism

import (
	"math"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// cyclicQueuing is cyclic queuing and forwarding, 802.1Qch: what joins the queue
// in one slot S leaves in the next. δ is the precision of the clocks.
var cyclicQueuing = Mechanism{
	Name:   "cqf",
	Fields: []string{"Queue.Slot"},
	Samples: []string{
		`{clock: {precision: 1us}, ports: {$port: {queues: {$queue: {cqf: 1ms}}}}}`,
		`{clock: {precision: 20us}, ports: {$port: {latency: 450us, min_latency: 450us, queues: {$queue: {cqf: 500us}}}}}`,
	},
	keeps:       contract.Served | contract.Itemised | contract.OrdinaryNode | contract.OrdinaryLink,
	keepsBeside: contract.Plain | contract.Eager | contract.HopByHop,
	needs:       contract.ByLastBit | contract.JoinsAtOnce | contract.Uninterrupted,
	atQueue:     func(stated *schema.Queue) bool { return stated.Slot != nil },
	setQueue: func(p *port, q *queue) {
		slot := q.stated.Slot
		p.net.Remembers = true
		q.Slot = &contract.Slot{Length: slot.Value, Limit: slot.Value * (1 + onBoundary)}
		q.serve("cqf", cyclic{slot: slot.Value, param: p.net.setting("cqf", p.stated.Name, slot, 0)})
	},
}

// onBoundary is the fraction within which two times count as the same instant.
const onBoundary = 1e-12

type cyclic struct {
	// slot is S, and param its Param.
	slot  float64
	param int32
}

// A run is a flow's cyclic queues in a row that have one S, up to some hop.
type run struct {
	// length is their number, m. early is k, the number of links between them
	// that are so quick that a frame may land a slot too soon.
	length, early int
}

// timeHop makes one span of a run. From joining the first queue to leaving the
// m-th takes at least ((m − 1 − k)·S − δ)₊ + l/C.
func (c cyclic) timeHop(n *network, h int32) {
	parent := n.Hops[h].Parent
	sofar, continues := n.runs[parent]
	if !continues || n.queueOf(parent).stated.Slot.Value != c.slot {
		n.runs[h] = run{length: 1}
		return
	}
	j := n.Hops[h].Server
	precision := n.sharedClock().Precision
	propagation := n.Servers[n.Hops[parent].Server].Propagation
	sofar.length++
	if n.QuickestFrame(parent)+propagation+n.Ports[j].LeastLatency() < precision*(1-onBoundary) {
		sofar.early++
	}
	n.runs[h] = sofar

	// The last frame of a slot before must join this queue in time, and an
	// instant on a boundary belongs to the later slot.
	deadTime := propagation + n.Servers[j].Service[0].Latency + precision
	before := n.queueOf(parent).Slot
	before.Limit = min(before.Limit, c.slot*(1-onBoundary)-deadTime)

	timing := &n.Timings[h]
	timing.Since = n.Timings[parent].Since
	slots := max(float64(sofar.length-1-sofar.early)*c.slot-precision, 0)
	bySlots := n.Ports[n.Hops[timing.Since].Server].MinLatency + slots + n.LeastSending(h)
	byHops := n.Timings[parent].LeastSpan + propagation + timing.LeastSpan
	timing.LeastSpan = max(bySlots, byHops)
}

func (cyclic) share(_ *port, level []queue, left float64) float64 {
	level[0].Capacity = left
	return level[0].demand()
}

// write gives a run of m queues the delay m·S + e + δ, where e is how long the
// last of them takes to send the load x of a slot.
func (c cyclic) write(w *writer, level []queue) {
	q := &level[0]
	rows := w.rowsOf(q)
	if q.Background {
		rows.Backlog = w.System.Unbounded()
		w.taken = append(w.taken, unlimited)
		return
	}
	arrivals := c.writeSlot(w, level)
	load := w.System.Provided(rows.Load, math.Inf(1), rows.OnTime)
	// One slot is sent while the next fills, and more may be within the latency.
	slotsHeld := 2 + math.Ceil(w.port.server().Service[0].Latency/c.slot)
	rows.Backlog = w.System.Sum(fixpoint.Add(nil, load, slotsHeld))
	here := w.System.Sum(w.net.addLatency(nil, w.port.index).Plus(c.param, 1).Plus(rows.OnTime, 1))
	for _, h := range q.Hops {
		first := w.net.Hops[w.net.Timings[h].Since].Server
		span := w.net.addLatency(fixpoint.Of(rows.OnTime), first).
			Plus(c.param, float64(w.net.runs[h].length)).
			PlusIfAny(w.net.sharedClock().Param, 1)
		w.Offer(h, w.System.Sum(span), rows.Backlog)
		w.Hops[h].Delay = here
	}

	// Lower queues lose min(x + x·t/S, Σ α(t + w)).
	w.taken = append(w.taken, curve.Of(arrivals, load, func(space *curve.Workspace) curve.Curve {
		x := space.At(load)
		if math.IsInf(x, 1) {
			return nil
		}
		return space.Min(arrivals.Curve(space), curve.Line{Node: load, Slope: x / c.slot})
	}))
}

// writeSlot bounds the load of a slot and the time to send it. It gives Σ α(t + w).
func (c cyclic) writeSlot(w *writer, level []queue) curve.Formula {
	q := &level[0]
	var (
		loads    fixpoint.Terms
		arrivals []curve.Formula
		earlier  []fixpoint.Node
	)
	for _, h := range q.Hops {
		first := w.net.Timings[h].Since
		window := c.window(w, h)
		loads = loads.Plus(w.loadOf(first, window), 1)
		arrivals = append(arrivals, curve.Shifted(w.Sources[first].Pieces, window))
		if first != h {
			parent := w.net.Hops[h].Parent
			earlier = append(earlier, w.Queues[w.net.Hops[parent].Server][w.net.Timings[parent].Queue].OnTime)
		}
	}
	// A slot's start need not be that of a busy period, so under higher queues it takes a strict curve.
	service := w.leftover(q, q.Blocking)
	if q.place > 0 {
		service = w.strictLeftover(level)
	}
	rows := w.rowsOf(q)
	rows.Load = w.System.Sum(loads)
	service.Arrivals = curve.Lines{{Node: rows.Load}}
	rows.Drain = service.Delay(w.System)
	w.System.Define(rows.OnTime, fixpoint.Of(w.System.Provided(rows.Drain, q.Slot.Limit, earlier...)))
	return curve.Sum(arrivals...)
}

// window is w, the time in which the frames of one slot at a hop can have reached
// the first server of its run: (1 + k)·S + δ, and that server's J.
func (c cyclic) window(w *writer, h int32) fixpoint.Node {
	terms := fixpoint.Add(nil, c.param, float64(1+w.net.runs[h].early)).PlusIfAny(w.net.sharedClock().Param, 1)
	first := w.net.Hops[w.net.Timings[h].Since].Server
	return w.System.Sum(w.net.addSpread(terms, first))
}

func (c cyclic) countFrames(w *writer, q *queue, counts []curve.Formula) []curve.Formula {
	for _, h := range q.Hops {
		window := c.window(w, h)
		counts = append(counts, curve.Shifted(w.framesOf(w.net.Timings[h].Since), window))
	}
	return counts
}

// loadOf is the most of a flow that reaches a hop's server within a window.
func (w *writer) loadOf(h int32, window fixpoint.Node) fixpoint.Node {
	load := fixpoint.Node(none)
	for _, piece := range w.Sources[h].Pieces {
		load = w.System.Min(load, w.System.Sum(fixpoint.Of(piece.Node).Plus(window, piece.Slope)))
	}
	if flow := w.net.FlowOf(h); flow.Frames > 0 {
		releases := staircase{flow, w.System.Sum(w.JitterBefore(h, fixpoint.Of(window)))}
		load = w.System.Min(load, w.System.Function(releases, fixpoint.Of(releases.time)))
	}
	return load
}

// A staircase is what a periodic flow releases within a time, and within its jitter besides.
type staircase struct {
	flow *model.Flow
	time fixpoint.Node
}

func (s staircase) frames(x []float64) float64 {
	periods := (x[s.time] + s.flow.Jitter) / s.flow.Period
	return s.flow.FramesIn(periods * (1 + onBoundary))
}

func (s staircase) Value(x []float64) float64 {
	if size := x[s.flow.PacketParam()]; size > 0 {
		return size * s.frames(x)
	}
	return 0
}

func (s staircase) Tangent(x []float64, terms []fixpoint.Term) []fixpoint.Term {
	return fixpoint.Add(terms, s.flow.PacketParam(), s.frames(x))
}
