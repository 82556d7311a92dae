package port

import (
	"cmp"
	"math"
	"slices"
)

// addBackground adds undeclared traffic: a flow at this one port, with an
// infinite curve. It counts in B and L, and never in a load.
func (n *Network) addBackground(j int32, port *Port) {
	server := &n.spec.Servers[j]
	if server.Background == nil {
		return
	}
	number := server.QueueFor(server.Background.Priority)
	k, found := slices.BinarySearchFunc(port.Queues, number, func(q Queue, number int) int { return cmp.Compare(number, q.Priority) })
	if !found {
		port.Queues = slices.Insert(port.Queues, k, Queue{Priority: number, Index: none, stated: &unset, largest: none})
	}
	port.Blocking = n.setting("background", server.Name, server.Background.MaxPacket, valueOf(n.spec.Overhead))
	q := &port.Queues[k]
	q.Background, q.largest = true, n.Larger(q.largest, port.Blocking)
}

// backgroundIsLast says that any undeclared traffic sends only when no flow waits.
func (p *Port) backgroundIsLast() bool {
	if p.Blocking == none {
		return true
	}
	var last []Queue
	for last = range p.levels { //nolint:revive // Only the last counts.
	}
	return len(last) == 1 && last[0].Background && len(last[0].Hops) == 0
}

// demand is the long-term rate at which the queue would send if it could.
func (q *Queue) demand() float64 {
	if q.Background {
		return math.Inf(1)
	}
	return q.Rate
}
