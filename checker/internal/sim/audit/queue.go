package audit

import "nclint/schema"

// A queue holds its frames in order of sending.
type queue struct {
	*schema.Queue
	rows []*row
}

// ready is the first time from t on at which nothing but other frames keeps it back.
func (r *row) ready(t picos) picos {
	t = r.gate.nextFit(max(t, r.since), r.needs)
	if r.released == nil {
		return t
	}
	for last := t + r.released.cycle; t <= last && t < never; {
		released := r.released.nextFit(t, 1)
		if released == t {
			return t
		}
		t = r.gate.nextFit(released, r.needs)
	}
	return never
}

// checkQueues requires that each queue is FIFO, and that no frame starts before its queue may send it.
func (p *port) checkQueues() error {
	if p.isArbitrary() {
		return nil
	}
	if err := p.formQueues(); err != nil {
		return err
	}
	for _, q := range p.queues {
		for _, m := range mechanisms {
			if m.checkQueue == nil {
				continue
			}
			if err := m.checkQueue(p, q); err != nil {
				return err
			}
		}
	}
	return nil
}

// formQueues sorts the port's frames into their queues, and notes when each was first in its own.
func (p *port) formQueues() error {
	type place struct {
		*schema.Queue
		half picos
	}
	queues := map[place]*queue{}
	for _, r := range p.rows {
		at := place{r.queue, p.halfOf(r)}
		q := queues[at]
		if q == nil {
			q = &queue{Queue: r.queue}
			queues[at] = q
			p.queues = append(p.queues, q)
		}
		r.since = r.joined
		if len(q.rows) > 0 {
			before := q.rows[len(q.rows)-1]
			if r.joined < before.joined {
				return p.fault(before, "is sent before %s, which joined their queue first", p.name(r))
			}
			r.since = max(r.since, before.ended)
		}
		q.rows = append(q.rows, r)
	}
	return nil
}
