package play

import (
	"slices"

	"nclint/schema"
)

// busTurns is PLCA: 802.3cg, clause 148. After a beacon, the nodes count the turns.
// One that has a frame when its turn begins sends it, and otherwise all wait for the opportunity to go by.
var busTurns = mechanism{
	fields:    []string{"Link.Bus", "Bus.Nodes", "Bus.Turns", "Bus.Opportunity", "Bus.Burst", "Bus.BurstTimer"},
	refuse:    refuseLongTurns,
	equipPort: joinBus,
}

const beaconBits = 20

// A Bus is one wire for several ports.
type Bus struct {
	// Ports are those that are played, and Hops all of theirs.
	Ports []*Port
	Hops  []*Hop
	// Phase is how long before time 0 the first turn of a round began.
	Phase Choice

	sim *Simulator
	// byTurn has nil for a turn that is never used.
	byTurn                         []*Port
	burst                          int
	opportunity, beacon, burstTime Ticks
	propagation                    Ticks

	// The rest is the state of a run. If sent is 0, the turn begins at since.
	// Otherwise that many frames have started in it, and the last ends at since.
	turn, sent int
	since      Ticks
}

func refuseLongTurns(n *schema.Network, j int) *schema.Problem {
	bus := n.BusOf(j)
	if bus != nil && float64(bus.Turns)*max(valueOf(bus.Opportunity), valueOf(bus.BurstTimer), beaconBits) > longestSeconds*n.Servers[j].Service[0].Rate.Value {
		return tooLong.ofServer(&n.Servers[j])
	}
	return nil
}

// joinBus also brings in the ports of the bus that play nothing but their background.
func joinBus(b *builder, p *Port) {
	spec := b.Spec.BusOf(int(p.index))
	if spec == nil || p.Bus != nil {
		return
	}
	bus := &Bus{
		sim: b.Simulator, byTurn: make([]*Port, spec.Turns), burst: spec.Burst,
		opportunity: p.TimeFor(bitsOf(spec.Opportunity)), beacon: p.TimeFor(beaconBits) + p.Propagation, propagation: p.Propagation,
	}
	if bits := bitsOf(spec.BurstTimer); bits > 0 {
		bus.burstTime = p.TimeFor(bits)
	}
	bus.Phase = b.offer(Range{Most: bus.round() - 1})
	b.states = append(b.states, bus)
	for j, other := range b.Ports {
		if b.Spec.BusOf(j) != spec || len(other.Hops) == 0 && other.Spec.Background == nil {
			continue
		}
		other.Bus = bus
		other.transmitter = tap{bus, other}
		other.Habits = append(other.Habits, bus.Phase)
		bus.Ports = append(bus.Ports, other)
		bus.Hops = append(bus.Hops, other.Hops...)
		bus.byTurn[slices.Index(spec.Nodes, other.node)] = other
		if len(other.Hops) == 0 {
			b.use(other)
		}
	}
}

func (b *Bus) reset(plan Plan) {
	b.turn = 0
	b.sent = 0
	b.since = -plan[b.Phase].Rest
}

// round is the time from beacon to beacon while nothing is sent.
func (b *Bus) round() Ticks { return b.beacon + Ticks(len(b.byTurn))*b.opportunity }

// PhaseToMiss gives the Phase at which a port's turn begins just before some time, if nothing is sent until then.
func (b *Bus) PhaseToMiss(p *Port, at Ticks) Ticks {
	return b.PhaseAfter(Ticks(slices.Index(b.byTurn, p))*b.opportunity, 1-at)
}

// PhaseAfter gives the Phase with which the turns come some time earlier than with another.
func (b *Bus) PhaseAfter(phase, earlier Ticks) Ticks {
	phase += earlier
	return phase - FloorDiv(phase, b.round())*b.round()
}

// A tap is a port's transmitter.
type tap struct {
	bus  *Bus
	port *Port
}

func (t tap) choose(now Ticks) { t.bus.choose(t.port, now) }

func (t tap) began(bits int64, now Ticks) {
	t.bus.sent++
	t.bus.since = now + t.port.TimeFor(bits)
}

func (tap) isDone(int32) bool { return true }

// choose starts the frame whose turn it is, if any. Otherwise it wakes the port
// that asks at the next turn that could be used. The turns between pass without events.
func (b *Bus) choose(asking *Port, now Ticks) {
	if b.isSending() || !slices.ContainsFunc(b.Ports, hasFrame) {
		return
	}
	if b.sent > 0 && b.sent <= b.burst && now <= b.since+b.burstTime {
		if b.trySending(now) {
			return
		}
		if now < b.since+b.burstTime {
			b.sim.wake(asking, b.since+b.burstTime)
			return
		}
	}
	b.passUntil(now)
	if b.since == now && b.trySending(now) {
		return
	}
	ahead := *b
	for ahead.since == now || !mayUse(b.byTurn[ahead.turn]) {
		ahead.pass(b.opportunity)
	}
	b.sim.wake(asking, ahead.since)
}

func (b *Bus) isSending() bool { return b.sent > 0 && b.byTurn[b.turn].sending != None }

func hasFrame(p *Port) bool {
	return slices.ContainsFunc(p.Queues, func(q *Queue) bool { return q.head != None })
}

func mayUse(p *Port) bool { return p != nil && (p.Background != nil || hasFrame(p)) }

// pass ends the turn some time after since.
func (b *Bus) pass(after Ticks) {
	b.since += after
	b.sent = 0
	b.turn++
	if b.turn == len(b.byTurn) {
		b.turn = 0
		b.since += b.beacon
	}
}

// passUntil lets the turns go by that begin before some time.
func (b *Bus) passUntil(t Ticks) {
	switch {
	case b.sent > b.burst:
		b.pass(b.propagation)
	case b.sent > 0:
		b.pass(b.burstTime + b.propagation)
	}
	b.since += max(t-b.since, 0) / b.round() * b.round()
	for b.since < t {
		b.pass(b.opportunity)
	}
}

// trySending starts a frame of the port whose turn it is. A background sends only while declared frames wait.
func (b *Bus) trySending(now Ticks) bool {
	s := b.sim
	p := b.byTurn[b.turn]
	if p == nil {
		return false
	}
	s.flood(p, now)
	if p.Background != nil && !hasFrame(p) && slices.ContainsFunc(b.Ports, func(other *Port) bool { return other.queued > 0 }) {
		if bits, _, ok := s.nextBackground(p.Background); ok {
			s.pushBackground(p.Background, bits, now)
		}
	}
	if !hasFrame(p) {
		return false
	}
	s.start(s.highestReady(p, p.Queues, now), now)
	return true
}

// joinedOnWire counts the declared frames that a port's background may meet.
func (p *Port) joinedOnWire() int {
	if p.Bus == nil {
		return p.joined
	}
	joined := 0
	for _, other := range p.Bus.Ports {
		joined += other.joined
	}
	return joined
}

// slipIn lets a port's background use a whole turn, whose last frame starts shortly
// before now. That is in the past, but nothing has waited for the bus since.
func (b *Bus) slipIn(p *Port, now Ticks) {
	s := b.sim
	bg := p.Background
	if b.isSending() || slices.ContainsFunc(b.Ports, hasFrame) || int(bg.frame)+b.burst >= backgroundFrames {
		return
	}
	var earlier, last Ticks
	for k := range int32(b.burst + 1) {
		size := s.plan[bg.Size].At(bg.frame + k)
		if size == Absent {
			return
		}
		earlier += last
		last = p.TimeFor(s.OnWire(size))
	}
	past := *b
	past.passUntil(max(now-earlier-b.round(), 0))
	for b.byTurn[past.turn] != p {
		past.pass(b.opportunity)
	}
	if lastStarts := past.since + earlier; lastStarts >= now || lastStarts+last <= now {
		return
	}
	*b = past
	for range b.burst + 1 {
		// Only the last frame has an event for its end.
		if p.sending != None {
			s.leave(p.sending, b.since)
		}
		bits, _, _ := s.nextBackground(bg)
		s.pushBackground(bg, bits, b.since)
		s.start(bg.Queue, b.since)
	}
}
