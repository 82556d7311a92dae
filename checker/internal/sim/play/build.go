package play

import (
	"math"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/schema"
)

// A builder makes a Simulator of a spec.
type builder struct {
	*Simulator
	mechanisms []mechanism
	// clocks holds the error of each node's clock.
	clocks      map[int]Choice
	laneNumbers map[lane]int
	// zero is a choice that is always 0.
	zero Choice
}

func build(n *schema.Network) *Simulator {
	s := &Simulator{Spec: n, Room: MostVisits, Overhead: bitsOf(n.Overhead), minFrame: bitsOf(n.MinFrame)}
	s.ids = map[sim.Quantity]QuantityID{}
	b := &builder{Simulator: s, mechanisms: mechanisms, clocks: map[int]Choice{}, laneNumbers: map[lane]int{}}
	b.zero = b.offer(Range{})
	for j := range n.Servers {
		s.Ports = append(s.Ports, b.newPort(j))
	}
	for i := range n.Flows {
		b.addFlow(i)
	}
	b.measureGroups()
	for _, p := range s.Ports {
		if len(p.Hops) > 0 {
			b.use(p)
		}
	}
	s.lanes = make([]Ticks, len(b.laneNumbers))
	return s
}

func (b *builder) addFlow(i int) {
	f := b.newFlow(i)
	b.Flows = append(b.Flows, f)
	b.route(f)
	for _, m := range b.mechanisms {
		if m.equipFlow != nil {
			m.equipFlow(b, f)
		}
	}
}

func (b *builder) measureGroups() {
	for g, group := range b.Spec.Groups {
		for _, h := range b.Ports[group.At].Hops {
			if slices.Contains(group.Flows, int(h.Flow.Index)) {
				h.backlogs = append(h.backlogs, b.measure(sim.Quantity{Kind: sim.GroupBacklog, Group: g}))
			}
		}
	}
}

// use completes a port that has flows. It gets all its queues, so that it is
// the same whichever of its flows are played.
func (b *builder) use(p *Port) {
	b.Used = append(b.Used, p)
	for _, q := range queuesAt(b.Spec, int(p.index)) {
		b.queueOf(p, q.Priority)
	}
	for _, m := range b.mechanisms {
		if m.equipPort != nil {
			m.equipPort(b, p)
		}
	}
}

func queuesAt(n *schema.Network, server int) []schema.Queue {
	first, _ := n.FindQueue(server, math.MaxInt)
	end, _ := n.FindQueue(server+1, math.MaxInt)
	return n.Queues[first:end]
}
