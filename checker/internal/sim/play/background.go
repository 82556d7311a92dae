package play

// backgroundTraffic is best-effort traffic that the spec does not list as flows.
var backgroundTraffic = mechanism{
	fields:    []string{"Server.Background", "Background.MaxPacket", "Background.Priority"},
	equipPort: addBackground,
}

// A run takes at most backgroundFrames from a port's background, and
// backgroundPerFrame more for each declared frame that has come there, so that it ends.
const (
	backgroundFrames   = 64
	backgroundPerFrame = 8
)

// A Background sends only where it can meet a declared frame: just before one
// could start and, if it floods, for as long as any waits.
type Background struct {
	Queue *Queue
	// Size is that of each frame, or Absent. Lead is how much earlier than at the last instant it starts.
	Size, Lead Choice
	// Floods is 0 or 1.
	Floods Choice

	// queues are all that have the number of its Queue.
	queues []*Queue
	// frame is the number of the next.
	frame int32
}

func addBackground(b *builder, p *Port) {
	spec := p.Spec.Background
	if spec == nil || spec.MaxPacket.Value < 1 {
		return
	}
	largest := bitsOf(spec.MaxPacket)
	bg := &Background{
		Queue:  b.queueOf(p, p.Spec.QueueFor(spec.Priority)),
		Size:   b.offer(Range{Least: min(Octet, largest), Most: largest, Plain: Absent}),
		Lead:   b.offer(Range{Most: p.TimeFor(b.OnWire(largest))}),
		Floods: b.offer(Range{Most: 1}),
	}
	for _, q := range p.Queues {
		if q.Number == bg.Queue.Number {
			bg.queues = append(bg.queues, q)
		}
	}
	p.Background = bg
	b.states = append(b.states, bg)
}

func (bg *Background) reset(Plan) { bg.frame = 0 }

// nextBackground gives the size on the wire and the lead of the next frame, if there is one.
func (s *Simulator) nextBackground(bg *Background) (bits int64, lead Ticks, ok bool) {
	for _, q := range bg.queues {
		if q.head != None {
			return 0, 0, false
		}
	}
	frame := bg.frame
	if int(frame) >= backgroundFrames+backgroundPerFrame*bg.Queue.Port.joinedOnWire() {
		return 0, 0, false
	}
	bg.frame++
	size := s.plan[bg.Size].At(frame)
	return s.OnWire(size), s.plan[bg.Lead].At(frame), size != Absent
}

func (s *Simulator) pushBackground(bg *Background, bits int64, now Ticks) {
	s.Visits = append(s.Visits, Visit{Frame: bg.frame - 1, Before: None, Bits: bits, Released: now, Arrived: now, Started: Never, Ended: Never})
	s.push(bg.Queue, int32(len(s.Visits)-1), now)
}

// flood keeps a frame in the background's queue while declared frames wait.
func (s *Simulator) flood(p *Port, now Ticks) {
	if p.Background != nil && p.queued > 0 {
		s.refill(p.Background, now)
	}
}

func (s *Simulator) refill(bg *Background, now Ticks) {
	if s.plan[bg.Floods].Rest == 0 {
		return
	}
	if bits, _, ok := s.nextBackground(bg); ok {
		s.pushBackground(bg, bits, now)
	}
}

// slipIn starts a frame of the background shortly before now, when a declared
// one may want the wire. That is in the past, but nothing has happened at the
// port since, and nothing elsewhere depends on it.
func (s *Simulator) slipIn(p *Port, now Ticks) {
	switch {
	case p.Background == nil || p.sending != None:
	case p.Bus != nil:
		p.Bus.slipIn(p, now)
	default:
		s.startBefore(p, now)
	}
}

func (s *Simulator) startBefore(p *Port, now Ticks) {
	bg := p.Background
	if p.touched >= now || bg.Queue.intake != nil {
		return
	}
	bits, lead, ok := s.nextBackground(bg)
	if !ok {
		return
	}
	if m, preempts := p.transmitter.(*preemption); preempts && p.Spec.Gates != nil && bg.Queue.spec.Preemptable {
		m.startLingering(bits, lead, now)
		return
	}
	at := max(p.touched, now-1-lead)
	if g := bg.Queue.Gate; g != nil {
		opens, closes := g.WindowAt(now - 1)
		at = max(p.touched, opens, min(at, closes-g.Needs(bits)))
		bits = min(bits, int64(float64(closes-at)/p.TicksPerBit))
	}
	if at >= now || bits < s.OnWire(s.Ranges[bg.Size].Least) || at+p.TimeFor(bits) <= now || bg.Queue.readyAt(bits, at) != at {
		return
	}
	s.pushBackground(bg, bits, at)
	s.choose(p, at)
}
