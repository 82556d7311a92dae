package port

import (
	"math"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// cyclic is cyclic queuing and forwarding, 802.1Qch: what joins the queue in
// one slot S leaves in the next. δ is the precision of the clocks.
type cyclic struct {
	// slot and precision are Params. The latter may be none.
	slot, precision int32
	// dead is the time that must be left of a slot for the last frame to join
	// the next queue of its run, or negative if no run goes on.
	dead float64
}

// A run is a flow's cyclic queues in a row that have one S, up to some hop.
type run struct {
	// length is their number, m. early is k, the number of links between them
	// that are so quick that a frame may land a slot too soon.
	length, early int
}

func (n *Network) newCyclic(j int32, stated *schema.Queue) *cyclic {
	return &cyclic{n.setting("cqf", n.spec.Servers[j].Name, stated.Slot, 0), n.Precision, -1}
}

// addToRun completes the Timing of a hop at a cyclic queue. From joining the
// first queue to leaving the m-th takes at least ((m − 1 − k)·S − δ)₊ + l/C.
func (n *Network) addToRun(h int32) {
	if n.runs == nil {
		n.runs = map[int32]run{}
	}
	parent, j, slot := n.Hops[h].Parent, n.Hops[h].Server, n.QueueOf(h).stated.Slot
	sofar, continues := n.runs[parent]
	if !continues || n.QueueOf(parent).stated.Slot.Value != slot.Value {
		n.runs[h] = run{length: 1}
		return
	}
	precision, propagation := valueOf(n.spec.Precision), n.Servers[n.Hops[parent].Server].Propagation
	if sofar.length++; n.QuickestFrame(parent)+propagation+n.Ports[j].minLatency < precision*(1-1e-12) {
		sofar.early++
	}
	n.runs[h] = sofar
	before := n.QueueOf(parent).mechanism.(*cyclic)
	before.dead = max(before.dead, propagation+n.Servers[j].Service[0].Latency+precision)

	timing := &n.Timings[h]
	timing.Since = n.Timings[parent].Since
	slots := max(float64(sofar.length-1-sofar.early)*slot.Value-precision, 0)
	timing.LeastSpan = max(n.Ports[n.Hops[timing.Since].Server].minLatency+slots+n.QuickestFrame(h),
		n.Timings[parent].LeastSpan+propagation+timing.LeastSpan)
}

func (*cyclic) share(_ *Network, level []Queue, left float64) float64 {
	level[0].Capacity = left
	return level[0].demand()
}

// SlotLimit is the longest that a cyclic queue may take to send a slot's load.
// Past it, by however little, the slot is overfull.
func (q *Queue) SlotLimit() (limit float64, cyclical bool) {
	c, cyclical := q.mechanism.(*cyclic)
	switch {
	case !cyclical:
		return 0, false
	case c.dead < 0:
		return q.stated.Slot.Value * (1 + 1e-12), true
	default:
		// An instant on a boundary belongs to the later slot.
		return q.stated.Slot.Value*(1-1e-12) - c.dead, true
	}
}

// write gives a run of m queues the delay m·S + e + δ, where e is how long the
// last of them takes to send the load x of a slot.
func (c *cyclic) write(w *writer, level []Queue) {
	q, system := &level[0], w.System
	rows := w.rowsOf(q)
	if q.Background {
		rows.Backlog, w.taken = system.Unbounded(), append(w.taken, curve.Lines{})
		return
	}
	var loads []fixpoint.Term
	var arrivals []curve.Formula
	var earlier []fixpoint.Node
	for _, h := range q.Hops {
		first, window := w.net.Timings[h].Since, w.window(h)
		loads, arrivals = fixpoint.Add(loads, w.loadOf(first, window), 1), append(arrivals, curve.Shifted(w.Sources[first].Pieces, window))
		if parent := w.net.Hops[h].Parent; first != h {
			earlier = append(earlier, w.Queues[w.net.Hops[parent].Server][w.net.Timings[parent].Queue].onTime)
		}
	}
	// A slot's start need not be that of a busy period, so under higher queues it takes a strict curve.
	service := w.leftover(q, q.blocking)
	if q != &w.port.Queues[0] {
		service = w.strictLeftover(level)
	}
	rows.Load = system.Sum(loads)
	service.Arrivals = curve.Lines{{Node: rows.Load}}
	rows.Drain = service.Delay(system)
	limit, _ := q.SlotLimit()
	system.Define(rows.onTime, fixpoint.Add(nil, system.Provided(rows.Drain, limit, earlier...), 1))

	load, slot := system.Provided(rows.Load, math.Inf(1), rows.onTime), q.stated.Slot.Value
	rows.Backlog = system.Sum(fixpoint.Add(nil, load, 2+math.Ceil(w.net.Servers[w.j].Service[0].Latency/slot)))
	here := system.Sum(fixpoint.Add(fixpoint.Add(w.net.latency(nil, w.j), c.slot, 1), rows.onTime, 1))
	for _, h := range q.Hops {
		span := w.net.latency(fixpoint.Add(nil, rows.onTime, 1), w.net.Hops[w.net.Timings[h].Since].Server)
		w.Offer(h, system.Sum(addParam(fixpoint.Add(span, c.slot, float64(w.net.runs[h].length)), c.precision, 1)), rows.Backlog)
		w.Hops[h].Delay = here
	}

	// Lower queues lose min(x + x·t/S, Σ α(t + w)).
	all := curve.Sum(arrivals...)
	w.taken = append(w.taken, curve.Of(all, load, func(space *curve.Workspace) curve.Curve {
		if x := space.At(load); !math.IsInf(x, 1) {
			return space.Min(all.Curve(space), curve.Line{Node: load, Slope: x / slot})
		}
		return nil
	}))
}

// window is the time in which the frames of one slot at a hop can have reached
// the first server of its run: (1 + k)·S + δ, and that server's J.
func (w *writer) window(h int32) fixpoint.Node {
	c := w.net.QueueOf(h).mechanism.(*cyclic)
	terms := addParam(fixpoint.Add(nil, c.slot, float64(1+w.net.runs[h].early)), c.precision, 1)
	return w.System.Sum(w.net.spread(terms, w.net.Hops[w.net.Timings[h].Since].Server))
}

// loadOf is the most of a flow that reaches a hop's server within a window.
func (w *writer) loadOf(h int32, window fixpoint.Node) fixpoint.Node {
	load := fixpoint.Node(none)
	for _, piece := range w.Sources[h].Pieces {
		load = w.System.Min(load, w.System.Sum(fixpoint.Add(fixpoint.Add(nil, piece.Node, 1), window, piece.Slope)))
	}
	if flow := w.net.flowOf(h); flow.Frames > 0 {
		releases := staircase{flow, w.System.Sum(w.jitterBefore(h, fixpoint.Add(nil, window, 1)))}
		load = w.System.Min(load, w.System.Function(releases, fixpoint.Add(nil, releases.time, 1)))
	}
	return load
}

// A staircase is what a periodic flow releases within a time: n·L·(⌊(t + jitter)/P⌋ + 1).
type staircase struct {
	flow *model.Flow
	time fixpoint.Node
}

func (s staircase) frames(x []float64) float64 {
	return float64(s.flow.Frames) * (math.Floor((x[s.time]+s.flow.Jitter)/s.flow.Period*(1+1e-12)) + 1)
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
