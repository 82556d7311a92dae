package play

import "nclint/checker/internal/sim"

// A Hop is a flow at a port. Multicast paths that part and meet again have a
// hop each from there on, while replicas share one.
type Hop struct {
	Flow  *Flow
	Port  *Port
	Queue *Queue
	// Before is the hop that it comes from, or one of them, and nil at the source.
	Before *Hop
	Next   []Arc
	// Latency is what the node adds to each frame. Of frames that reach a node
	// at one instant, the lowest Rank is first.
	Latency, Rank Choice
	// Storing is how long a frame waits for the rest of itself, if the hop MayCut but need not.
	Storing Choice
	// header is the bits that must have come before that, and 0 if all must.
	header int64

	// path is the first of the flow's paths that crosses it.
	path int
	// ends are the flow's paths that end here.
	ends     []pathEnd
	delays   [2]QuantityID
	backlogs []QuantityID

	filters []filter
	holder  holder
	// meters stand after its link.
	meters []*meter
}

// An Arc leads to a hop, from the source or from the hop before.
type Arc struct {
	To   *Hop
	lane int
	// lost is 1 for a frame that does not arrive.
	lost Choice
}

// A pathEnd measures the delays to one destination.
type pathEnd struct {
	greatest, least QuantityID
	receiveLatency  Ticks
	// arrival is nil unless the flow must arrive by some time.
	arrival *arrivalClock
	// node is the destination, in a spec of nodes and links.
	node int
}

// route makes the hops of a flow, and their arcs. Those of replicas are left to their mechanism.
func (b *builder) route(f *Flow) {
	type place struct {
		after  *Hop
		server int
	}
	hops := map[place]*Hop{}
	for p, path := range f.spec.Paths {
		var last *Hop
		arcs := &f.First
		for _, j := range path.Servers {
			at := place{last, j}
			if f.spec.Replicated {
				at.after = nil
			}
			if hops[at] == nil {
				hops[at] = b.newHop(f, p, last, j)
				if !f.spec.Replicated {
					*arcs = append(*arcs, Arc{hops[at], b.laneOf(last, hops[at]), b.zero})
				}
			}
			last = hops[at]
			arcs = &last.Next
		}
		last.ends = append(last.ends, b.newPathEnd(last, p))
	}
}

func (b *builder) newPathEnd(last *Hop, path int) pathEnd {
	i := int(last.Flow.Index)
	end := pathEnd{
		greatest: b.measure(sim.Quantity{Kind: sim.Delay, Flow: i, Path: path}),
		least:    b.measure(sim.Quantity{Kind: sim.LeastDelay, Flow: i, Path: path}),
		arrival:  b.newArrivalClock(last, path),
	}
	if last.Port.Spec.Port != nil {
		end.node = b.Spec.EndOf(last.Flow.spec.Paths[path])
		end.receiveLatency = timeOf(b.Spec.Nodes[end.node].ReceiveLatency)
	}
	return end
}

func (b *builder) newHop(f *Flow, path int, before *Hop, j int) *Hop {
	i := int(f.Index)
	p := b.Ports[j]
	number := b.Spec.QueueOf(i, j)
	h := &Hop{
		Flow: f, Port: p, Queue: b.queueOf(p, number), Before: before, path: path,
		Latency: b.offer(Range{Least: timeOf(p.Spec.MinLatency), Most: p.latency, Plain: p.latency}),
		Rank:    b.offer(Range{Most: TopRank, Plain: TopRank / 2}),
		delays: [2]QuantityID{
			b.measure(sim.Quantity{Kind: sim.HopDelay, Flow: i, Server: j}),
			b.measure(sim.Quantity{Kind: sim.QueueDelay, Server: j, Queue: number}),
		},
		backlogs: []QuantityID{
			b.measure(sim.Quantity{Kind: sim.HopBacklog, Flow: i, Server: j}),
			b.measure(sim.Quantity{Kind: sim.QueueBacklog, Server: j, Queue: number}),
			b.measure(sim.Quantity{Kind: sim.ServerBacklog, Server: j}),
		},
	}
	for _, m := range b.mechanisms {
		if m.equipHop != nil {
			m.equipHop(b, h)
		}
	}
	f.Hops = append(f.Hops, h)
	p.Hops = append(p.Hops, h)
	return h
}
