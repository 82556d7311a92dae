package sim

import "nclint/schema"

// A port sends one frame at a time, from the highest queue that is ready
// (802.1Q, strict priority). A port without priorities has one queue.
type port struct {
	index int32
	spec  *schema.Server
	// node is the sending one or, in a spec of servers, the server itself.
	node                 int
	ticksPerBit          float64
	latency, propagation ticks
	clock                choice
	arbitrary            bool

	// queues are from the top, and the first express of them are not preemptable.
	queues     []*queue
	express    int
	rounds     []*round
	hops       []*hop
	background *background
	preemption *preemption

	sending int32
	// These count declared frames: those in the node, those in its queues, and all that have joined one.
	present, queued, joined int
	// touched is when anything last happened here.
	touched ticks
	// Only the latest event of each kind holds.
	endEvent, chooseEvent uint64
	chooseAt              ticks
}

func (b *builder) newPort(j int) *port {
	spec := &b.spec.Servers[j]
	p := &port{
		index: int32(j), spec: spec, node: j, arbitrary: spec.Scheduler == schema.Arbitrary,
		ticksPerBit: ticksPerSecond / spec.Service[0].Rate.Value,
		latency:     timeOf(spec.Service[0].Latency), propagation: timeOf(spec.Propagation),
	}
	if spec.Port != nil {
		p.node = spec.Port.From
	}
	p.clock = b.clockOf(p)
	return p
}

func (p *port) reset(plan plan) {
	p.sending, p.touched, p.chooseAt = none, 0, never
	p.present, p.queued, p.joined = 0, 0, 0
	for _, q := range p.queues {
		q.head = none
		if q.gate != nil {
			q.gate.setClock(plan[p.clock].rest)
		}
		if q.credit != nil {
			q.credit.reset()
		}
	}
	for _, r := range p.rounds {
		r.reset(plan)
	}
	if p.background != nil {
		p.background.frame = 0
	}
	if p.preemption != nil {
		p.preemption.reset()
	}
}

// timeFor rounds down, so that frames which fill a window exactly do fit it.
func (p *port) timeFor(bits int64) ticks { return max(1, ticks(float64(bits)*p.ticksPerBit+slack)) }

// join puts a declared frame into its queue.
func (s *Simulator) join(id int32, now ticks) {
	q := s.visits[id].queue
	p := q.port
	s.slipIn(p, now)
	s.push(q, id, now)
	p.queued++
	p.joined++
	p.touched = now
	if p.sending == none || p.preemption != nil {
		s.wake(p, now)
	}
}

func (s *Simulator) wake(p *port, at ticks) {
	if p.chooseAt != at {
		p.chooseAt, p.chooseEvent = at, s.events.add(at, chooseStep, 0, p.index)
	}
}

// choose starts a frame if one is ready, and otherwise sees to it that the port looks again.
func (s *Simulator) choose(p *port, now ticks) {
	p.touched, p.chooseAt, p.chooseEvent = now, never, 0
	switch {
	case p.preemption != nil:
		s.chooseWithPreemption(p, now)
	case p.sending == none:
		s.flood(p, now)
		if q := s.highestReady(p, p.queues, now); q != nil {
			s.start(q, now)
		}
	}
}

// highestReady gives the queue that sends next. If there is none, the port wakes when there is.
func (s *Simulator) highestReady(p *port, queues []*queue, now ticks) *queue {
	next := p.chooseAt
	for _, q := range queues {
		if q.head == none {
			continue
		}
		if q.round != nil {
			return q.round.next(s.visits)
		}
		at := s.readyAt(q, s.visits[q.head].bits, now)
		if at == now {
			return q
		}
		next = min(next, at)
	}
	s.wake(p, next)
	return nil
}

// start puts the first frame of a queue on the wire.
func (s *Simulator) start(q *queue, now ticks) {
	p := q.port
	if p.arbitrary {
		s.bringForward(q)
	}
	id := q.head
	v := &s.visits[id]
	if q.credit != nil {
		s.spendCredit(q, id, now)
	}
	q.head, v.started = v.behind, now
	s.transmit(p, id, v.bits, now)
	if v.hop != nil {
		p.queued--
	} else {
		s.flood(p, now)
	}
	if q.round != nil && q.head == none {
		q.round.endTurnEmpty()
	}
}

func (s *Simulator) transmit(p *port, id int32, bits int64, now ticks) {
	p.sending, p.endEvent = id, s.events.add(now+p.timeFor(bits), endStep, 0, p.index)
	if p.preemption != nil {
		p.preemption.begin(bits, now)
	}
}

// finish is the wire becoming free.
func (s *Simulator) finish(p *port, now ticks) {
	if p.preemption == nil || p.preemption.held != p.sending {
		s.leave(p.sending, now)
	}
	p.sending, p.touched = none, now
	if p.queued > 0 || p.background != nil || p.preemption != nil {
		s.wake(p, now)
	}
}
