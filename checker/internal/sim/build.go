package sim

import (
	"cmp"
	"math"
	"slices"

	"nclint/schema"
)

// A hop is a flow at a port. Multicast paths that part and meet again have a
// hop each from there on, while replicas share one.
type hop struct {
	flow  *flow
	port  *port
	queue *queue
	// before is the hop that it comes from, or one of them, and nil at the source.
	before *hop
	next   []arc
	// path is the first of the flow's paths that crosses it.
	path int
	// ends are the flow's paths that end here.
	ends []end

	delays   [2]gauge
	backlogs []gauge

	// latency is what the node adds to each frame. Of frames that reach a node
	// at one instant, the lowest rank is first.
	latency, rank choice

	regulator  *regulator
	eliminator *eliminator
}

// An arc leads to a hop, from the source or from the hop before.
type arc struct {
	to   *hop
	lane int
	// lost is 1 for a replica's copy that does not arrive.
	lost choice
}

type end struct {
	greatest, least gauge
	receiveLatency  ticks
}

type builder struct {
	*Simulator
	clocks    map[int]choice
	laneIndex map[lane]int
	// certain is a choice that is always 0.
	certain choice
}

func build(n *schema.Network) *Simulator {
	s := &Simulator{spec: n, room: mostVisits, overhead: bitsOf(n.Overhead), gauges: gauges{index: map[Quantity]gauge{}}}
	b := builder{s, map[int]choice{}, map[lane]int{}, s.offer(0, 0, 0)}
	for j := range n.Servers {
		s.ports = append(s.ports, b.newPort(j))
	}
	for i := range n.Flows {
		s.flows = append(s.flows, b.newFlow(i))
		b.route(s.flows[i])
	}
	for g, group := range n.Groups {
		for _, h := range s.ports[group.At].hops {
			if slices.Contains(group.Flows, int(h.flow.index)) {
				h.backlogs = append(h.backlogs, s.gaugeOf(Quantity{Kind: GroupBacklog, Group: g}))
			}
		}
	}
	for _, p := range s.ports {
		if len(p.hops) > 0 {
			s.used = append(s.used, p)
			// A port is the same whichever of its flows are played.
			for _, q := range queuesAt(n, int(p.index)) {
				b.queueOf(p, q.Priority)
			}
			b.addBackground(p)
			slices.SortStableFunc(p.queues, func(x, y *queue) int { return cmp.Compare(y.number, x.number) })
			b.formRounds(p)
			b.addPreemption(p)
		}
	}
	s.lanes = make([]ticks, len(b.laneIndex))
	return s
}

func queuesAt(n *schema.Network, server int) []schema.Queue {
	first, _ := n.FindQueue(server, math.MaxInt)
	end, _ := n.FindQueue(server+1, math.MaxInt)
	return n.Queues[first:end]
}

func (b *builder) route(f *flow) {
	spec := &b.spec.Flows[f.index]
	type place struct {
		after  *hop
		server int
	}
	hops := map[place]*hop{}
	for p, path := range spec.Paths {
		var last *hop
		arcs := &f.first
		for _, j := range path.Servers {
			at := place{last, j}
			if spec.Replicated {
				at.after = nil
			}
			h, met := hops[at]
			if !met {
				h = b.newHop(f, last, j)
				hops[at], h.before, h.path = h, last, p
			}
			if !met && !spec.Replicated {
				*arcs = append(*arcs, arc{h, b.laneOf(last, h), b.certain})
			}
			last, arcs = h, &h.next
		}
		e := end{
			greatest: b.gaugeOf(Quantity{Kind: Delay, Flow: int(f.index), Path: p}),
			least:    b.gaugeOf(Quantity{Kind: LeastDelay, Flow: int(f.index), Path: p}),
		}
		if link := last.port.spec.Port; link != nil {
			e.receiveLatency = timeOf(b.spec.Nodes[link.To].ReceiveLatency)
		}
		last.ends = append(last.ends, e)
	}
	if spec.Replicated {
		b.joinReplicas(f)
	}
}

func (b *builder) newHop(f *flow, before *hop, j int) *hop {
	i, p := int(f.index), b.ports[j]
	number := b.spec.QueueOf(i, j)
	h := &hop{
		flow: f, port: p, queue: b.queueOf(p, number),
		latency: b.offer(timeOf(p.spec.MinLatency), p.latency, p.latency), rank: b.offer(0, topRank, topRank/2),
		delays: [2]gauge{
			b.gaugeOf(Quantity{Kind: HopDelay, Flow: i, Server: j}),
			b.gaugeOf(Quantity{Kind: QueueDelay, Server: j, Queue: number}),
		},
		backlogs: []gauge{
			b.gaugeOf(Quantity{Kind: HopBacklog, Flow: i, Server: j}),
			b.gaugeOf(Quantity{Kind: QueueBacklog, Server: j, Queue: number}),
			b.gaugeOf(Quantity{Kind: ServerBacklog, Server: j}),
		},
	}
	if h.queue.spec.Regulated {
		h.regulator = b.newRegulator(before, h)
	}
	f.hops, p.hops = append(f.hops, h), append(p.hops, h)
	return h
}
