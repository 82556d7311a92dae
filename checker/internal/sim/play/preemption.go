package play

import (
	"math"
	"slices"
)

// framePreemption lets express frames cut into the others (802.1Qbu).
var framePreemption = mechanism{
	fields:    []string{"Queue.Preemptable", "Server.MinFragment"},
	equipPort: addPreemption,
}

// The parts of a fragment on the wire, in bits (802.3br).
const (
	preamble = 8 * Octet
	checksum = 4 * Octet
	frameGap = 12 * Octet
	// shortestFrame is also the shortest last fragment, whatever min_fragment is.
	shortestFrame = 64 * Octet
	// longestUncutRest is one byte short of a last fragment and its gap.
	longestUncutRest = shortestFrame + frameGap - Octet
)

// preemption runs the wire of one port. At most one frame is cut at a time.
type preemption struct {
	sim                  *Simulator
	port                 *Port
	express, preemptable []*Queue
	// firstCut is how much of a fragment must be out before it can be cut.
	firstCut int64
	// With commits 1, the express frame that asks for a cut keeps its turn while it waits.
	commits Choice
	// released is open while no gate entry holds the MAC. It is nil if none does.
	released *Gate

	// What is on the wire began at this time, with so many bits to send.
	beganAt, endsAt Ticks
	bits            int64
	// asked says that a hold or an express frame waits for it to end, and promised is that frame's queue.
	asked    bool
	promised *Queue
	// held is the frame that was cut, and rest what it has left. pause indexes the run's pauses.
	held  int32
	rest  int64
	pause int
}

func addPreemption(b *builder, p *Port) {
	express := slices.IndexFunc(p.Queues, func(q *Queue) bool { return q.spec.Preemptable })
	if express < 0 {
		return
	}
	m := &preemption{
		sim: b.Simulator, port: p, express: p.Queues[:express], preemptable: p.Queues[express:],
		firstCut: preamble + max(shortestFrame, bitsOf(p.Spec.MinFragment)) - checksum,
		commits:  b.offer(Range{Most: 1, Plain: 1}),
	}
	p.transmitter = m
	p.Habits = append(p.Habits, m.commits)
	p.LongestUncut = m.firstCut + longestUncutRest
	b.states = append(b.states, m)
	b.padExpressFrames(p)
}

// padExpressFrames makes those of no stated least size as long as Ethernet's shortest.
func (b *builder) padExpressFrames(p *Port) {
	pad := func(size Choice) int64 {
		r := &b.Ranges[size]
		r.Least = max(r.Least, min(shortestFrame, r.Most))
		return r.Least
	}
	for _, h := range p.Hops {
		if f := h.Flow; !h.Queue.spec.Preemptable && valueOf(f.spec.MinPacket) == 0 {
			f.Smallest = pad(f.Size)
		}
	}
	if bg := p.Background; bg != nil && !bg.Queue.spec.Preemptable {
		pad(bg.Size)
	}
}

func (m *preemption) reset(Plan) {
	m.promised = nil
	m.held = None
}

func (m *preemption) began(bits int64, now Ticks) {
	m.beganAt = now
	m.endsAt = now + m.port.TimeFor(bits)
	m.bits = bits
	m.asked = false
}

func (m *preemption) isDone(visit int32) bool {
	if visit == m.held {
		return false
	}
	if q := m.sim.Visits[visit].Queue; q.spec.Preemptable {
		for _, a := range q.accounts {
			a.ended(visit)
		}
	}
	return true
}

func (m *preemption) choose(now Ticks) {
	s, p := m.sim, m.port
	if p.sending == None {
		m.useFreeWire(now)
	}
	if p.sending == None || m.asked || !s.Visits[p.sending].Queue.spec.Preemptable {
		return
	}
	next := m.nextHold(now)
	for _, q := range m.express {
		if q.head != None {
			next = min(next, q.readyAt(s.Visits[q.head].Bits, now))
		}
	}
	if next > now {
		s.wake(p, next)
		return
	}
	m.asked = true
	if s.plan[m.commits].Rest == 1 {
		m.promised = s.highestReady(p, m.express, now)
	}
	m.cut(now)
}

// useFreeWire sends an express frame, or else the rest of the one that was cut, or else a preemptable one.
func (m *preemption) useFreeWire(now Ticks) {
	s, p := m.sim, m.port
	s.flood(p, now)
	q := m.promised
	m.promised = nil
	// Its window may have become too short while it waited.
	if q == nil || q.readyAt(s.Visits[q.head].Bits, now) != now {
		q = s.highestReady(p, m.express, now)
	}
	if q == nil && m.held != None {
		m.resume(now)
		return
	}
	if q == nil {
		q = s.highestReady(p, m.preemptable, now)
	}
	if q != nil {
		s.start(q, now)
	}
}

// resume sends the rest of the frame that was cut, whatever its gate says, unless the MAC is held.
func (m *preemption) resume(now Ticks) {
	s := m.sim
	p := m.port
	if released := m.nextRelease(now); released > now {
		s.wake(p, min(released, p.chooseAt))
		return
	}
	for _, a := range s.Visits[m.held].Queue.accounts {
		a.resuming(m.held, m.rest, now+p.TimeFor(preamble))
	}
	s.transmit(p, m.held, preamble+m.rest, now)
	s.pauses[m.pause].to = now
	m.held = None
}

// cut ends the fragment on the wire at the next byte that leaves both parts long enough.
func (m *preemption) cut(now Ticks) {
	s, p := m.sim, m.port
	octetsOut := int64(math.Ceil(float64(now-m.beganAt) / p.TicksPerBit / Octet))
	sent := max(m.firstCut, Octet*octetsOut)
	if m.bits-sent <= longestUncutRest {
		return
	}
	m.held = p.sending
	m.rest = m.bits - sent
	m.pause = len(s.pauses)
	m.endsAt = m.beganAt + p.TimeFor(sent+checksum+frameGap)
	s.pauses = append(s.pauses, pause{visit: m.held, from: m.endsAt})
	p.endEvent = s.events.add(m.endsAt, endStep, 0, p.index)
	for _, a := range s.Visits[m.held].Queue.accounts {
		a.interrupted(m.held, m.rest, m.beganAt+p.TimeFor(sent))
	}
}
