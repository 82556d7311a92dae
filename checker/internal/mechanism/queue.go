package mechanism

import (
	"fmt"
	"math"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/schema"
)

// A queue is a contract, and how the port serves it.
type queue struct {
	*contract.Queue
	// place is that among the port's queues.
	place  int
	stated *schema.Queue
	// discipline is strict until a mechanism sets its own, and servedBy names those that have.
	discipline discipline
	servedBy   []string
	// hasRoom says that the port can give it more than its idle slope reserves.
	hasRoom bool
	// slack is that of curve.Queue.
	slack float64
}

// A discipline serves one level of a port: a queue, or several that take turns.
type discipline interface {
	// share sets the Capacity of the level's queues, given the rate that higher
	// levels leave, and gives the rate that the level takes of it.
	share(p *port, level []queue, left float64) (taken float64)
	// write bounds the level's queues, and adds what they take to what is ahead of lower ones.
	write(w *writer, level []queue)
}

// A discipline may know more. Without each of these, nothing is presumed in its place.
type (
	// A serviceStater gives a Service, for a queue that is not saturated and whose
	// frames are declared, join at once and are never interrupted.
	serviceStater interface {
		service(p *port, q *queue) contract.Service
	}
	// A frameCounter appends how many frames a queue can start within a time.
	frameCounter interface {
		countFrames(w *writer, q *queue, counts []curve.Formula) []curve.Formula
	}
	// A hopTimer changes the Timing of a hop, once those before it have theirs.
	hopTimer interface {
		timeHop(n *network, hop int32)
	}
)

// unset is the settings of a queue that has none.
var unset schema.Queue

// useQueues gives the port its queues, from the top, each served by strict priority.
func (p *port) useQueues(queues []contract.Queue) {
	p.Queues = queues
	p.queues = make([]queue, len(queues))
	for k := range queues {
		q := queue{Queue: &queues[k], place: k, stated: &unset, discipline: strict{}}
		if q.Index != none {
			q.stated = &p.net.spec.Queues[q.Index]
		}
		p.queues[k] = q
	}
}

// newQueue is the contract, without any service yet, of the queue with some number.
func (p *port) newQueue(number int, hops []int32) contract.Queue {
	q := contract.Queue{Priority: number, Index: none, Blocking: none, Hops: hops, Rate: p.net.Rate(hops), Largest: p.net.LargestPacket(hops)}
	if index, stated := p.net.spec.FindQueue(int(p.index), number); stated {
		q.Index = int32(index)
	}
	return q
}

// serve lets a mechanism decide when the queue sends.
func (q *queue) serve(mechanism string, d discipline) {
	q.discipline = d
	q.servedBy = append(q.servedBy, mechanism)
}

// checkServed refuses a queue that two mechanisms serve, or that none does and strict priority cannot.
func (p *port) checkServed() error {
	for k := range p.queues {
		q := &p.queues[k]
		if len(q.servedBy) > 1 {
			return p.notTogether(q.servedBy[0], q.servedBy[1])
		}
		if len(q.servedBy) > 0 {
			continue
		}
		for m := range p.mechanisms {
			if !m.kept(m.holdsFor(q)).Has(contract.ByPriority) {
				return fmt.Errorf("server %s has %s, which does not say how queue %d is served", p.stated.Name, m.Name, q.Priority)
			}
		}
	}
	return nil
}

// demand is the long-term rate at which the queue would send if it could.
func (q *queue) demand() float64 {
	if q.Background {
		return math.Inf(1)
	}
	return q.Rate
}

// levels yields the port's queues from the top, those that take turns together.
func (p *port) levels(yield func(level []queue) bool) {
	for start := 0; start < len(p.queues); {
		end := start + 1
		for end < len(p.queues) && p.queues[start].TakesTurnsWith(p.queues[end].Queue) {
			end++
		}
		if !yield(p.queues[start:end]) {
			return
		}
		start = end
	}
}

// stateServices asks for the Service of each queue, from the top.
func (p *port) stateServices() {
	if !p.Has(contract.Served | contract.Uninterrupted) {
		return
	}
	for k := range p.queues {
		q := &p.queues[k]
		stater, states := q.discipline.(serviceStater)
		if states && q.Has(contract.JoinsAtOnce) && !q.Background && !q.Saturated {
			q.Service = stater.service(p, q)
		}
	}
}

// queueOf is nil at a server without queues.
func (n *network) queueOf(hop int32) *queue {
	k := n.Timings[hop].Queue
	if k == none {
		return nil
	}
	return &n.ports[n.Hops[hop].Server].queues[k]
}
