package witness

import (
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/sim"
	"nclint/internal/destination"
	"nclint/schema"
)

// goalsOf lists the quantities that a target is the worst of.
func goalsOf(spec *schema.Network, t engine.Target) (goals []sim.Quantity) {
	switch t.Kind {
	case engine.FlowDelay:
		return delaysOf(spec, t.Index)
	case engine.DestinationDelay:
		deadline := &spec.Deadlines[t.Index]
		return slices.DeleteFunc(delaysOf(spec, deadline.Flow), func(q sim.Quantity) bool {
			return !destination.Limits(spec, deadline, q.Path)
		})
	case engine.FlowArrival:
		for _, arrival := range delaysOf(spec, t.Index) {
			arrival.Kind = sim.Arrival
			goals = append(goals, arrival)
		}
	case engine.FlowJitter:
		for _, delay := range delaysOf(spec, t.Index) {
			goals = append(goals, delay, leastOf(delay))
		}
	case engine.FlowBacklog:
		for _, path := range spec.Flows[t.Index].Paths {
			for _, j := range path.Servers {
				goals = append(goals, sim.Quantity{Kind: sim.HopBacklog, Flow: t.Index, Server: j})
			}
		}
	case engine.PolicerBurst:
		goals = append(goals, sim.Quantity{Kind: sim.MeteredBurst, Flow: engine.FlowOf(spec, t), Node: engine.NodeOf(spec, t)})
	case engine.ServerBacklog:
		goals = append(goals, sim.Quantity{Kind: sim.ServerBacklog, Server: t.Index})
	case engine.QueueBacklog:
		q := &spec.Queues[t.Index]
		goals = append(goals, sim.Quantity{Kind: sim.QueueBacklog, Server: q.Server, Queue: q.Priority})
	case engine.GroupBacklog:
		goals = append(goals, sim.Quantity{Kind: sim.GroupBacklog, Group: t.Index})
	}
	return goals
}

// delaysOf has one for each path, except that replicas which end on one link are one.
func delaysOf(spec *schema.Network, i int) (delays []sim.Quantity) {
	flow := &spec.Flows[i]
	ends := map[int]bool{}
	for p, path := range flow.Paths {
		last := path.Servers[len(path.Servers)-1]
		if !flow.Replicated || !ends[last] {
			delays = append(delays, sim.Quantity{Kind: sim.Delay, Flow: i, Path: p})
		}
		ends[last] = true
	}
	return delays
}

func leastOf(delay sim.Quantity) sim.Quantity {
	delay.Kind = sim.LeastDelay
	return delay
}
