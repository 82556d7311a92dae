package play

import "nclint/schema"

// arbitraryOrder lets a port send its frames in any order that keeps each flow's own.
var arbitraryOrder = mechanism{
	equipQueue: func(b *builder, q *Queue) {
		if q.Port.Spec.Scheduler == schema.Arbitrary {
			q.Unordered = true
			q.arbiter = &lowestRankFirst{b.Simulator, q}
		}
	},
}

// lowestRankFirst sends the frame of the lowest rank in a port's one queue.
// Rank belongs to a hop, so each flow keeps its own order.
type lowestRankFirst struct {
	sim   *Simulator
	queue *Queue
}

// next moves that frame to the head of the queue.
func (a *lowestRankFirst) next() *Queue {
	q := a.queue
	visits := a.sim.Visits
	best := q.head
	leastRank := a.sim.rankOf(best)
	aheadOfBest := None
	for ahead := q.head; visits[ahead].behind != None; ahead = visits[ahead].behind {
		id := visits[ahead].behind
		if rank := a.sim.rankOf(id); rank < leastRank {
			best = id
			leastRank = rank
			aheadOfBest = ahead
		}
	}
	if best == q.head {
		return q
	}
	if q.tail == best {
		q.tail = aheadOfBest
	}
	visits[aheadOfBest].behind = visits[best].behind
	visits[best].behind = q.head
	q.head = best
	return q
}

func (*lowestRankFirst) emptied() {}
