package port

import (
	"cmp"
	"slices"

	"nclint/checker/internal/model"
)

// priority has a queue for each priority. The highest goes first, but a packet
// that has started is sent to its end.
func priority(net *model.Network, server *model.Server) Port {
	priorityOf := func(h int32) int { return net.Flows[net.Hops[h].Flow].Priority }
	ranked := slices.Clone(server.Hops)
	slices.SortStableFunc(ranked, func(a, b int32) int { return cmp.Compare(priorityOf(b), priorityOf(a)) })
	queues, load := make([]Queue, 0, min(len(ranked), 8)), 0.0
	for hops := range model.Runs(ranked, priorityOf) {
		load += net.Rate(hops)
		queues = append(queues, Queue{Hops: hops, Slack: roughSlack(server.Service[server.LongTerm].Rate, load)})
	}
	blocking, spare := int32(model.None), server.Slack
	for k := range slices.Backward(queues) {
		q := &queues[k]
		if q.Blocking = blocking; server.Slack >= 0 {
			q.Slack = spare
		}
		blocking, spare = net.Larger(blocking, net.Largest(q.Hops)), spare+net.Rate(q.Hops)
	}
	return Port{WorkConserving: true, Queues: queues, Ranked: true}
}

// roughSlack is for the higher classes of an overloaded server. It is not
// exact, so it errs on the safe side where digits cancel.
func roughSlack(capacity, load float64) float64 {
	if load > 0.9*capacity {
		load *= 1 + 1e-10
	}
	return capacity - load
}
