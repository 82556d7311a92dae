package sim

import (
	"math"
	"slices"
)

// The parts of a fragment on the wire, in bits (802.3br).
const (
	preamble = 8 * 8
	checksum = 4 * 8
	frameGap = 12 * 8
	// shortestFrame is also the shortest last fragment, whatever min_fragment is.
	shortestFrame = 64 * 8
)

// preemption lets express frames cut into the others (802.1Qbu). At most one frame is cut at a time.
type preemption struct {
	// firstCut is how much of a fragment must be out before it can be cut.
	firstCut int64
	// With commits 1, the express frame that asks for a cut keeps its turn while it waits.
	commits choice

	// What is on the wire began with so many bits to send.
	began ticks
	bits  int64
	// asked says that an express frame waits for it to end, and promised is that frame's queue.
	asked    bool
	promised *queue
	// held is the frame that was cut, and rest what it has left.
	held int32
	rest int64
	// cuts are kept for the trace.
	cuts []cut
}

// A cut keeps a frame off the wire for a time.
type cut struct {
	visit    int32
	from, to ticks
}

func (b *builder) addPreemption(p *port) {
	if p.express = slices.IndexFunc(p.queues, func(q *queue) bool { return q.spec.Preemptable }); p.express >= 0 {
		p.preemption = &preemption{
			firstCut: preamble + max(shortestFrame, bitsOf(p.spec.MinFragment)) - checksum,
			commits:  b.offer(0, 1, 1),
		}
		b.padExpressFrames(p)
	}
}

// padExpressFrames makes those of no stated least size as long as Ethernet's shortest.
func (b *builder) padExpressFrames(p *port) {
	pad := func(size choice) int64 {
		o := &b.options[size]
		o.least = max(o.least, min(shortestFrame, o.most))
		return o.least
	}
	for _, h := range p.hops {
		if f := h.flow; !h.queue.spec.Preemptable && valueOf(b.spec.Flows[f.index].MinPacket) == 0 {
			f.smallest = pad(f.size)
		}
	}
	if bg := p.background; bg != nil && !bg.queue.spec.Preemptable {
		pad(bg.size)
	}
}

func (m *preemption) reset() { m.promised, m.held, m.cuts = nil, none, m.cuts[:0] }

func (m *preemption) begin(bits int64, now ticks) { m.began, m.bits, m.asked = now, bits, false }

// longestUncut is the longest frame that no express frame can cut.
func (m *preemption) longestUncut() int64 { return m.firstCut + shortestFrame + frameGap - 8 }

func (s *Simulator) chooseWithPreemption(p *port, now ticks) {
	m := p.preemption
	if p.sending == none {
		s.useFreeWire(p, now)
	}
	if p.sending == none || m.asked || !s.visits[p.sending].queue.spec.Preemptable {
		return
	}
	next := never
	for _, q := range p.queues[:p.express] {
		if q.head != none {
			next = min(next, s.readyAt(q, s.visits[q.head].bits, now))
		}
	}
	if next > now {
		s.wake(p, next)
		return
	}
	m.asked = true
	if s.plan[m.commits].rest == 1 {
		m.promised = s.highestReady(p, p.queues[:p.express], now)
	}
	s.cut(p, now)
}

func (s *Simulator) useFreeWire(p *port, now ticks) {
	m := p.preemption
	s.flood(p, now)
	q := m.promised
	if m.promised = nil; q == nil {
		q = s.highestReady(p, p.queues[:p.express], now)
	}
	if q == nil && m.held != none {
		s.transmit(p, m.held, preamble+m.rest, now)
		m.held, m.cuts[len(m.cuts)-1].to = none, now
		return
	}
	if q == nil {
		q = s.highestReady(p, p.queues[p.express:], now)
	}
	if q != nil {
		s.start(q, now)
	}
}

// cut ends the fragment on the wire at the next byte that leaves both parts long enough.
func (s *Simulator) cut(p *port, now ticks) {
	m := p.preemption
	sent := max(m.firstCut, 8*int64(math.Ceil(float64(now-m.began)/p.ticksPerBit/8)))
	if m.bits-sent <= shortestFrame+frameGap-8 {
		return
	}
	m.held, m.rest = p.sending, m.bits-sent
	end := m.began + p.timeFor(sent+checksum+frameGap)
	m.cuts = append(m.cuts, cut{visit: m.held, from: end})
	p.endEvent = s.events.add(end, endStep, 0, p.index)
}
