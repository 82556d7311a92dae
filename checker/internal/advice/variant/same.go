package variant

import (
	"cmp"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/schema"
)

// SameGoal finds a goal in another network of the same spec. A new priority can
// empty a queue, and a new route a port, which renumbers the others.
func SameGoal(from, to *schema.Network, goal engine.Goal) (same engine.Goal, exists bool) {
	same = goal
	if goal.Target.Failed() && !goal.Target.OfFlow() {
		same.Target = engine.BacklogAfterFailure(to, from, goal.Target)
		return same, true
	}
	index := goal.Target.Index
	switch goal.Target.Kind {
	case engine.ServerBacklog:
		same.Target.Index, exists = SameServer(from, to, index)
	case engine.QueueBacklog:
		q := &from.Queues[index]
		if j, crossed := SameServer(from, to, q.Server); crossed {
			same.Target.Index, exists = to.FindQueue(j, q.Priority)
		}
	case engine.NodeBacklog:
		exists = slices.ContainsFunc(to.Servers, func(server schema.Server) bool { return server.Port.From == index })
	default:
		exists = true
	}
	return same, exists
}

// SameServer finds a server in another network of the same spec.
func SameServer(from, to *schema.Network, j int) (index int, exists bool) {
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
