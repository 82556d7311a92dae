package diagnosis

import (
	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
)

// QueueBounds are the results for one queue of a server that looks at priorities.
type QueueBounds struct {
	Server, Priority int
	Load             Load
	Delay            float64
	Backlog          engine.Bound
	Credit           *engine.Credit
	Fails            bool
}

// Queues bounds each queue of a server, from the top, if it looks at priorities.
// It is given the backlog of the whole server.
func (n *Network) Queues(j int, whole engine.Bound) []QueueBounds {
	if !n.Net.Ports[j].Ranked {
		return nil
	}
	var all []QueueBounds
	for k := range n.Net.Ports[j].Queues {
		q := n.Queue(j, k)
		all = append(all, QueueBounds{
			Server:   j,
			Priority: q.Priority,
			Load:     loadOf(q.Queue),
			Delay:    q.Delay(),
			Backlog:  q.Backlog(whole),
			Fails:    q.Index != model.None && n.Faults.QueueFails(int(q.Index)),
			Credit:   q.CreditRange(),
		})
	}
	return all
}
