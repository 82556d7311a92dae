package advice

import (
	"cmp"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/schema"
)

// counterpart is a goal in another network of the same spec. A new priority can
// empty a queue, and a new route a port, which renumbers the others.
func counterpart(from, to *schema.Network, goal engine.Goal) (_ engine.Goal, exists bool) {
	switch target := &goal.Target; target.Kind {
	case engine.ServerBacklog:
		target.Index, exists = sameServer(from, to, target.Index)
	case engine.QueueBacklog:
		q := &from.Queues[target.Index]
		if j, crossed := sameServer(from, to, q.Server); crossed {
			target.Index, exists = to.FindQueue(j, q.Priority)
		}
	case engine.NodeBacklog:
		exists = slices.ContainsFunc(to.Servers, func(server schema.Server) bool { return server.Port.From == target.Index })
	default:
		exists = true
	}
	return goal, exists
}

func sameServer(from, to *schema.Network, j int) (index int, exists bool) {
	port := from.Servers[j].Port
	if port == nil {
		return j, true
	}
	index, _ = slices.BinarySearchFunc(to.Servers, port.Link, func(server schema.Server, link int) int { return cmp.Compare(server.Port.Link, link) })
	for ; index < len(to.Servers) && to.Servers[index].Port.Link == port.Link; index++ {
		if *to.Servers[index].Port == *port {
			return index, true
		}
	}
	return 0, false
}

// faults lists the goals without a budget that a network fails: its saturated
// servers and its failing queues. It leaves out cycles, which are dear to judge.
func faults(e *engine.Engine) []engine.Goal {
	var goals []engine.Goal
	for j := range e.Spec.Servers {
		if isFull(e.Load(j)) {
			goals = append(goals, engine.Goal{Target: engine.Target{Kind: engine.ServerBacklog, Index: j}})
		}
	}
	for k := range e.Spec.Queues {
		if e.QueueFails(k) {
			goals = append(goals, engine.Goal{Target: engine.Target{Kind: engine.QueueBacklog, Index: k}})
		}
	}
	return goals
}

func isFull(load engine.Load) bool { return load.Critical || load.Overloaded }

// hasFault says that faults lists a goal.
func hasFault(e *engine.Engine, goal engine.Goal) bool {
	if goal.Target.Kind == engine.QueueBacklog {
		return e.QueueFails(goal.Target.Index)
	}
	return isFull(e.Load(goal.Target.Index))
}

// loadOf is that of the server or the queue of a goal without a budget.
func loadOf(e *engine.Engine, goal engine.Goal) engine.Load {
	if goal.Target.Kind == engine.QueueBacklog {
		return e.QueueLoad(goal.Target.Index)
	}
	return e.Load(goal.Target.Index)
}
