package remedy

import "slices"

// lowerSlopes leaves more of their ports to some queues: it divides the idle slopes above them.
var lowerSlopes = remedy{
	forOverrun: func(o *overrun) []Option { return divideSlopesAbove(o.network, o.queues) },
	forQueue:   func(q *failingQueue) []Option { return divideSlopesAbove(q.network, []int{q.queue}) },
}

// divideSlopesAbove goes only so far that the load of each slope stays comfortable.
func divideSlopesAbove(n *network, queues []int) []Option {
	var higher []int
	busiest := 0.0
	for _, k := range queues {
		for above := k - 1; above >= 0 && n.Spec.Queues[above].Server == n.Spec.Queues[k].Server; above-- {
			utilization := n.Loads.Queue(above).Utilization
			if n.Spec.Queues[above].IdleSlope != nil && utilization < comfortableLoad {
				higher = append(higher, above)
				busiest = max(busiest, utilization)
			}
		}
	}
	if len(higher) == 0 {
		return nil
	}
	steps, _ := slices.BinarySearch(factors, comfortableLoad/busiest)
	return []Option{{Kind: Shaper, Steps: steps, guess: steps - 1, Propose: func(step int) (Proposal, bool) {
		return scaleShares(n, "lower", higher, 1/factors[step])
	}}}
}
