package remedy

import (
	"slices"

	"nclint/checker/internal/engine"
)

// leaveQueue moves the heaviest flows of a queue, or all, to another.
var leaveQueue = remedy{
	forOverrun: func(o *overrun) []Option {
		if o.target.Kind != engine.QueueBacklog {
			return nil
		}
		return moveOutOfQueue(o.network, o.target.Index)
	},
	forQueue: func(q *failingQueue) []Option { return moveOutOfQueue(q.network, q.queue) },
}

func moveOutOfQueue(n *network, k int) (options []Option) {
	server := n.Spec.Queues[k].Server
	flows := slices.DeleteFunc(flowsOfDemands(n.Loads.QueueDemands(k)), func(i int) bool { return !obeysPriority(n, i, server) })
	for _, i := range firstOf(flows, n.breadth()) {
		up := setPriority(n.Spec, []int{i}, prioritiesAbove(n.Spec, i))
		down := setPriority(n.Spec, []int{i}, prioritiesBelow(n.Spec, i))
		options = append(options, up, down)
	}
	if len(flows) > 1 {
		options = append(options, setPriority(n.Spec, flows, prioritiesAbove(n.Spec, flows[0])))
	}
	return options
}
