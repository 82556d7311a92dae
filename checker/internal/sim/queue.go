package sim

import "nclint/schema"

// A queue is first in, first out. Its mechanisms are nil where it has none.
type queue struct {
	port   *port
	number int
	spec   schema.Queue

	gate   *gate
	credit *credit
	round  *round
	// twin takes the frames of odd slots, under cyclic queuing.
	twin *queue

	head, tail int32
}

func (b *builder) queueOf(p *port, number int) *queue {
	for _, q := range p.queues {
		if q.number == number {
			return q
		}
	}
	q := &queue{port: p, number: number}
	p.queues = append(p.queues, q)
	if k, found := b.spec.FindQueue(int(p.index), number); found {
		q.spec = b.spec.Queues[k]
	}
	if p.spec.Gates != nil {
		q.gate = newGate(p.spec.Gates, number)
	}
	if q.spec.IdleSlope != nil {
		q.credit = b.newCredit(q)
	}
	if q.spec.Slot != nil {
		p.queues = append(p.queues, q.addTwin())
	}
	return q
}

func (s *Simulator) push(q *queue, id int32, now ticks) {
	if q.twin != nil {
		q = q.filling(now)
	}
	if q.credit != nil {
		s.settleCredit(q, now)
	}
	v := &s.visits[id]
	v.queue, v.joined, v.behind = q, now, none
	if q.head == none {
		q.head = id
	} else {
		s.visits[q.tail].behind = id
	}
	q.tail = id
}

// readyAt is when a queue may next start a frame of some size, if the wire is free.
func (s *Simulator) readyAt(q *queue, bits int64, now ticks) ticks {
	if q.credit != nil {
		now = s.creditAt(q, now)
	}
	if q.gate != nil && now < never {
		now = q.gate.admits(q.port.timeFor(bits), now)
	}
	return now
}
