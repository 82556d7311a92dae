package play

import (
	"math"
	"slices"

	"nclint/schema"
)

// holdAndRelease is what gates do to preemption (802.1Qbu): an entry may hold the
// MAC, and a device may start a preemptable frame that does not fit its window.
var holdAndRelease = mechanism{
	fields:    []string{"Gates.HoldAdvance", "GateEntry.Hold"},
	equipPort: addHold,
}

func addHold(b *builder, p *Port) {
	m, preempts := p.transmitter.(*preemption)
	if !preempts || p.Spec.Gates == nil {
		return
	}
	regardless := b.offer(Range{Most: 1})
	p.Habits = append(p.Habits, regardless)
	if released, holds := releasesOf(p.Spec.Gates, holdAdvance(p)); holds {
		m.released = b.newGate(p, released)
	}
	for _, q := range m.preemptable {
		if q.Gate != nil {
			q.Gate.habit = regardless
		}
		if m.released != nil {
			q.conditions = append(q.conditions, release{m, q})
		}
	}
}

func holdAdvance(p *Port) Ticks {
	if stated := p.Spec.Gates.HoldAdvance; stated != nil {
		return timeOf(stated)
	}
	return Ticks(math.Ceil(float64(p.LongestUncut)*p.TicksPerBit - tickRounding))
}

// releasesOf gives the times from the end of each hold until the next is asked for.
func releasesOf(gates *schema.Gates, advance Ticks) (released schedule, holds bool) {
	var held []window
	for _, entry := range gates.Entries {
		w := window{opens: released.cycle - advance, closes: released.cycle + timeOf(entry.For)}
		released.cycle = w.closes
		if entry.Hold && w.opens < w.closes {
			held = append(held, w)
		}
	}
	for k, w := range held {
		next := held[0].opens + released.cycle
		if k+1 < len(held) {
			next = held[k+1].opens
		}
		released.windows = append(released.windows, window{opens: w.closes, closes: next})
	}
	released.windows = slices.DeleteFunc(released.windows, func(w window) bool { return w.closes <= w.opens })
	released.offset = timeOf(gates.Offset)
	return released, len(held) > 0
}

// nextRelease is the first time from t on at which the MAC is not held.
func (m *preemption) nextRelease(t Ticks) Ticks {
	if m.released == nil {
		return t
	}
	opens, _ := m.released.WindowAt(t)
	return max(t, opens)
}

// nextHold is the first time from t on at which it is.
func (m *preemption) nextHold(t Ticks) Ticks {
	if m.released == nil {
		return Never
	}
	if opens, closes := m.released.WindowAt(t); opens <= t {
		return closes
	}
	return t
}

// A release lets a preemptable queue start a frame only while the MAC is not held.
type release struct {
	mac   *preemption
	queue *Queue
}

// allowsAt asks the queue's gate again, as the two may never agree.
func (r release) allowsAt(bits int64, now Ticks) Ticks {
	for last := now + r.mac.released.Cycle; now <= last; {
		released := r.mac.nextRelease(now)
		if r.queue.Gate == nil || released == Never {
			return released
		}
		now = r.queue.Gate.allowsAt(bits, released)
		if now == released {
			return now
		}
	}
	return Never
}

// lastStart is about the last time up to t at which a preemptable queue could start a frame.
func (m *preemption) lastStart(q *Queue, bits int64, t Ticks) Ticks {
	if g := q.Gate; g != nil && g.Open > 0 {
		t = g.lastOpen(t)
		_, closes := g.WindowAt(t)
		t = min(t, closes-g.Needs(bits))
	}
	if m.released != nil && m.released.Open > 0 {
		t = m.released.lastOpen(t)
	}
	return t
}

// startLingering is startBefore for a preemptable background behind gates. Its frame
// may have started in an earlier window, and have been held since.
func (m *preemption) startLingering(bits int64, lead, now Ticks) {
	s := m.sim
	p := m.port
	q := p.Background.Queue
	at := max(p.touched, m.lastStart(q, bits, m.lastStart(q, bits, now-1)-lead))
	free := now - at
	if m.released != nil {
		free = m.released.openUntil(now) - m.released.openUntil(at)
	}
	if m.held != None || free >= p.TimeFor(bits) || q.readyAt(bits, at) != at {
		return
	}
	s.pushBackground(p.Background, bits, at)
	s.choose(p, at)
	m.catchUp(now)
}

// catchUp takes the steps of the port that lie in the past.
func (m *preemption) catchUp(now Ticks) {
	s := m.sim
	p := m.port
	for {
		switch {
		case p.sending != None && m.endsAt <= min(p.chooseAt, now):
			p.endEvent = 0
			s.finish(p, m.endsAt)
		case p.chooseAt < now:
			s.choose(p, p.chooseAt)
		default:
			return
		}
	}
}

// Released is open while no entry holds the queue's frames back. It is nil if none ever does.
func (q *Queue) Released() *Gate {
	if m, preempts := q.Port.transmitter.(*preemption); preempts && q.spec.Preemptable {
		return m.released
	}
	return nil
}
