package play

import (
	"slices"

	"nclint/checker/internal/sim"
	"nclint/internal/destination"
)

// flowMetering drops the frames that exceed a bucket as they come to a node (802.1Qci).
var flowMetering = mechanism{
	fields:    []string{"Flow.Policers", "Policer.Node", "Policer.Rate", "Policer.Burst"},
	equipFlow: addMeters,
}

// spareBits keeps the rounding of times to ticks from dropping a frame.
const spareBits = 0.25

// A meter takes tokens for each frame that it passes, and none for one that it drops.
type meter struct {
	Bucket
	node   int
	demand QuantityID
}

func (m *meter) reset(Plan) { m.fill() }

// A verdict is what a meter did with the frame of a visit.
type verdict struct {
	visit int32
	sim.Verdict
}

func addMeters(b *builder, f *Flow) {
	for _, policer := range f.spec.Policers {
		m := &meter{
			Bucket: Bucket{Rate: policer.Rate.Value / ticksPerSecond, Burst: policer.Burst.Value},
			node:   policer.Node,
			demand: b.measure(sim.Quantity{Kind: sim.MeteredBurst, Flow: int(f.Index), Node: policer.Node}),
		}
		f.states = append(f.states, m)
		for _, h := range f.Hops {
			if destination.Leads(b.Spec, f.spec, int(h.Port.index), m.node) {
				h.meters = append(h.meters, m)
			}
		}
	}
}

// police is the last bit of a visit's frame coming to the meters after its link.
func (s *Simulator) police(id int32, now Ticks) {
	v := &s.Visits[id]
	size := v.Bits - s.Overhead
	var droppedAt []int
	for _, m := range v.Hop.meters {
		isLost := func(a Arc) bool { return a.To.Port.node == m.node && s.plan[a.lost].At(v.Frame) != 0 }
		if slices.ContainsFunc(v.Hop.Next, isLost) {
			continue
		}
		demand := m.Burst - m.level(now) + float64(size)
		s.note(m.demand, demand, id)
		dropped := demand > m.Burst+spareBits
		s.verdicts = append(s.verdicts, verdict{id, sim.Verdict{Node: m.node, Dropped: dropped}})
		if dropped {
			droppedAt = append(droppedAt, m.node)
		} else {
			m.take(size, now)
		}
	}
	s.deliver(id, now, droppedAt)
}
