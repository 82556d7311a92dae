package play

import (
	"slices"

	"nclint/schema"
)

// A Queue is first in, first out, unless it is Unordered.
type Queue struct {
	Port   *Port
	Number int
	// Unordered says that only each flow's own frames keep their order.
	Unordered bool
	// Gate and Round are nil where it has none.
	Gate  *Gate
	Round *Round

	spec       schema.Queue
	intake     intake
	conditions []condition
	accounts   []account
	arbiter    arbiter

	// head and tail are visits, which are linked by behind.
	head, tail int32
}

// queueOf finds a port's queue, or else makes it.
func (b *builder) queueOf(p *Port, number int) *Queue {
	for _, q := range p.Queues {
		if q.Number == number {
			return q
		}
	}
	q := &Queue{Port: p, Number: number}
	if k, found := b.Spec.FindQueue(int(p.index), number); found {
		q.spec = b.Spec.Queues[k]
	}
	p.addQueue(q)
	for _, m := range b.mechanisms {
		if m.equipQueue != nil {
			m.equipQueue(b, q)
		}
	}
	return q
}

// addQueue puts a queue after all that are not lower.
func (p *Port) addQueue(q *Queue) {
	k := 0
	for k < len(p.Queues) && p.Queues[k].Number >= q.Number {
		k++
	}
	p.Queues = slices.Insert(p.Queues, k, q)
}

func (s *Simulator) push(q *Queue, id int32, now Ticks) {
	if q.intake != nil {
		q = q.intake.queueAt(now)
	}
	for _, a := range q.accounts {
		a.joining(now)
	}
	v := &s.Visits[id]
	v.Queue = q
	v.Joined = now
	v.behind = None
	if q.head == None {
		q.head = id
	} else {
		s.Visits[q.tail].behind = id
	}
	q.tail = id
}

// readyAt is when a queue may next start a frame of some size, if the wire is free.
func (q *Queue) readyAt(bits int64, now Ticks) Ticks {
	for _, c := range q.conditions {
		if now < Never {
			now = c.allowsAt(bits, now)
		}
	}
	return now
}
