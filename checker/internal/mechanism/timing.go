package mechanism

import (
	"fmt"

	"nclint/checker/internal/contract"
)

// listTimings gives each hop its queue, its entrance and its least delays.
func (n *network) listTimings() error {
	n.Timings = make([]contract.Timing, len(n.Hops))
	for h := range n.Timings {
		n.Timings[h] = contract.Timing{Since: int32(h), Queue: none}
	}
	for j := range n.Ports {
		for k := range n.Ports[j].Queues {
			q := &n.Ports[j].Queues[k]
			for _, h := range q.Hops {
				n.Timings[h].Queue = int32(k)
				n.Timings[h].Held = !q.Has(contract.JoinsAtOnce)
			}
		}
	}
	if err := n.listEntrances(); err != nil {
		return err
	}
	for h := range int32(len(n.Hops)) {
		if timing := &n.Timings[h]; timing.Held && !timing.Renewed() {
			return fmt.Errorf("server %s holds frames back for a time that is not modelled", n.Servers[n.Hops[h].Server].Name)
		}
		n.timeHop(h)
	}
	return nil
}

func (n *network) timeHop(h int32) {
	j := n.Hops[h].Server
	timing := &n.Timings[h]
	timing.LeastSpan = n.LeastAt(h)
	if timing.Held {
		timing.LeastSpan = n.LeastSending(h)
	}
	if q := n.queueOf(h); q != nil {
		if timer, times := q.discipline.(hopTimer); times {
			timer.timeHop(n, h)
		}
	}
	stay := timing.LeastSpan
	if timing.Held {
		// The frame that is cut through soonest is not the one that is sent quickest.
		stay = n.LeastAt(h)
	}
	timing.Least = n.LeastToReach(timing.Since) + stay + n.Servers[j].Propagation
}

// listEntrances lists those that some hop passes. No hop can pass two.
func (n *network) listEntrances() error {
	var names []string
	for k, m := range n.table {
		if m.entrance == nil {
			continue
		}
		hops := n.renewedBy(k)
		if len(hops) == 0 {
			continue
		}
		n.Remembers = true
		n.Entrances = append(n.Entrances, m.entrance(n))
		names = append(names, m.Name)
		for _, h := range hops {
			timing := &n.Timings[h]
			if timing.Renewed() {
				return n.ports[n.Hops[h].Server].notTogether(names[timing.Entrance-1], m.Name)
			}
			timing.Entrance = uint8(len(n.Entrances))
		}
	}
	return nil
}

// renewedBy lists the hops that pass the entrance of a mechanism in the table.
func (n *network) renewedBy(k int) []int32 {
	var hops []int32
	for j := range n.ports {
		if !n.ports[j].present.has(k) {
			continue
		}
		for _, h := range n.Servers[j].Hops {
			if n.table[k].renews(n, h) {
				hops = append(hops, h)
			}
		}
	}
	return hops
}
