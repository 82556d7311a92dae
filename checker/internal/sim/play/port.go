package play

import "nclint/schema"

// A Port sends one frame at a time, from the highest queue that is ready
// (802.1Q, strict priority). A port without priorities has one queue.
type Port struct {
	Spec        *schema.Server
	TicksPerBit float64
	Propagation Ticks
	// Clock is how far its gates, slots and offsets are behind.
	Clock Choice
	// Queues are from the top.
	Queues     []*Queue
	Hops       []*Hop
	Background *Background
	// Bus is nil for a port that has its wire to itself.
	Bus *Bus

	// These tell a search what is worth trying here. Habits are the choices that a
	// standard leaves to the maker of the device, and the Rounds have their own.
	Habits []Choice
	Rounds []*Round
	// LongestUncut is the longest frame that no other can interrupt, or 0 if none can be interrupted.
	LongestUncut int64

	index int32
	// node is the sending one or, in a spec of servers, the server itself.
	node        int
	latency     Ticks
	transmitter transmitter

	// The rest is the state of a run. sending is the visit on the wire, or None.
	sending int32
	// These count declared frames: those in the node, those in its queues, and all that have joined one.
	present, queued, joined int
	// touched is when anything last happened here.
	touched Ticks
	// Only the latest event of each kind holds.
	endEvent, chooseEvent uint64
	chooseAt              Ticks
}

func (b *builder) newPort(j int) *Port {
	spec := &b.Spec.Servers[j]
	p := &Port{
		Spec: spec, index: int32(j), node: j,
		TicksPerBit: ticksPerSecond / spec.Service[0].Rate.Value,
		Propagation: timeOf(spec.Propagation),
		latency:     timeOf(spec.Service[0].Latency),
	}
	if spec.Port != nil {
		p.node = spec.Port.From
	}
	p.Clock = b.clockOf(p)
	return p
}

func (p *Port) reset() {
	p.sending = None
	p.touched = 0
	p.chooseAt = Never
	p.present, p.queued, p.joined = 0, 0, 0
	for _, q := range p.Queues {
		q.head = None
	}
}

// Contenders are the hops that use the port's wire.
func (p *Port) Contenders() []*Hop {
	if p.Bus != nil {
		return p.Bus.Hops
	}
	return p.Hops
}

// TimeFor is how long some bits are on the wire. It rounds down, so that frames which fill a window exactly do fit it.
func (p *Port) TimeFor(bits int64) Ticks {
	return max(1, Ticks(float64(bits)*p.TicksPerBit+tickRounding))
}

// join puts a declared frame into its queue.
func (s *Simulator) join(id int32, now Ticks) {
	q := s.Visits[id].Queue
	p := q.Port
	s.slipIn(p, now)
	s.push(q, id, now)
	p.queued++
	p.joined++
	p.touched = now
	if p.sending == None || p.transmitter != nil {
		s.wake(p, now)
	}
}

// wake has a port choose at some time, in place of any other that it was to.
func (s *Simulator) wake(p *Port, at Ticks) {
	if p.chooseAt != at {
		p.chooseAt = at
		p.chooseEvent = s.events.add(at, chooseStep, 0, p.index)
	}
}

// choose starts a frame if one is ready, and otherwise sees to it that the port looks again.
func (s *Simulator) choose(p *Port, now Ticks) {
	p.touched = now
	p.chooseAt = Never
	p.chooseEvent = 0
	switch {
	case p.transmitter != nil:
		p.transmitter.choose(now)
	case p.sending == None:
		s.flood(p, now)
		if q := s.highestReady(p, p.Queues, now); q != nil {
			s.start(q, now)
		}
	}
}

// highestReady gives the queue that sends next. If there is none, the port wakes when there is.
func (s *Simulator) highestReady(p *Port, queues []*Queue, now Ticks) *Queue {
	next := p.chooseAt
	for _, q := range queues {
		if q.head == None {
			continue
		}
		if q.arbiter != nil {
			return q.arbiter.next()
		}
		at := q.readyAt(s.Visits[q.head].Bits, now)
		if at == now {
			return q
		}
		next = min(next, at)
	}
	s.wake(p, next)
	return nil
}

// start puts the first frame of a queue on the wire.
func (s *Simulator) start(q *Queue, now Ticks) {
	p := q.Port
	id := q.head
	for _, a := range q.accounts {
		a.starting(id, now)
	}
	v := &s.Visits[id]
	q.head = v.behind
	v.Started = now
	s.transmit(p, id, v.Bits, now)
	if v.Hop != nil {
		p.queued--
		s.announce(id, now)
	} else {
		s.flood(p, now)
	}
	if q.arbiter != nil && q.head == None {
		q.arbiter.emptied()
	}
}

func (s *Simulator) transmit(p *Port, id int32, bits int64, now Ticks) {
	p.sending = id
	p.endEvent = s.events.add(now+p.TimeFor(bits), endStep, 0, p.index)
	if p.transmitter != nil {
		p.transmitter.began(bits, now)
	}
}

// finish is the wire becoming free.
func (s *Simulator) finish(p *Port, now Ticks) {
	if p.transmitter == nil || p.transmitter.isDone(p.sending) {
		s.leave(p.sending, now)
	}
	p.sending = None
	p.touched = now
	if p.queued > 0 || p.Background != nil || p.transmitter != nil {
		s.wake(p, now)
	}
}
