package sim

// A run takes at most backgroundFrames from a port's background, and
// backgroundPerFrame more for each declared frame that has come there, so that it ends.
const (
	backgroundFrames   = 64
	backgroundPerFrame = 8
)

// A background sends only where it can meet a declared frame: just before one
// could start and, if it floods, for as long as any waits.
type background struct {
	queue *queue
	// size is that of each frame, or absent. lead is how much earlier than at the last instant it starts.
	size, lead, floods choice

	frame int32
}

func (b *builder) addBackground(p *port) {
	spec := p.spec.Background
	if spec == nil || spec.MaxPacket.Value < 1 {
		return
	}
	largest := bitsOf(spec.MaxPacket)
	p.background = &background{
		queue: b.queueOf(p, p.spec.QueueFor(spec.Priority)),
		size:  b.offer(min(8, largest), largest, absent), lead: b.offer(0, p.timeFor(largest+b.overhead), 0), floods: b.offer(0, 1, 0),
	}
}

// nextBackground gives the size on the wire and the lead of the next frame, if there is one.
func (s *Simulator) nextBackground(bg *background) (bits int64, lead ticks, ok bool) {
	k := bg.frame
	if bg.queue.head != none || bg.queue.twin != nil && bg.queue.twin.head != none {
		return 0, 0, false
	}
	if int(k) >= backgroundFrames+backgroundPerFrame*bg.queue.port.joined {
		return 0, 0, false
	}
	bg.frame++
	bits = s.plan[bg.size].at(k)
	return bits + s.overhead, s.plan[bg.lead].at(k), bits != absent
}

func (s *Simulator) pushBackground(bg *background, bits int64, now ticks) {
	s.visits = append(s.visits, visit{frame: bg.frame - 1, before: none, bits: bits, released: now, arrived: now, started: never, ended: never})
	s.push(bg.queue, int32(len(s.visits)-1), now)
}

// flood keeps a frame in the background's queue while declared frames wait.
func (s *Simulator) flood(p *port, now ticks) {
	if bg := p.background; bg != nil && p.queued > 0 && s.plan[bg.floods].rest == 1 {
		if bits, _, ok := s.nextBackground(bg); ok {
			s.pushBackground(bg, bits, now)
		}
	}
}

// slipIn starts a frame shortly before now, when a declared one may want the
// wire. That is in the past, but nothing has happened at the port since, and
// nothing elsewhere depends on it.
func (s *Simulator) slipIn(p *port, now ticks) {
	bg := p.background
	if bg == nil || p.sending != none || p.touched >= now || bg.queue.twin != nil {
		return
	}
	bits, lead, ok := s.nextBackground(bg)
	if !ok {
		return
	}
	at := max(p.touched, now-1-lead)
	if g := bg.queue.gate; g != nil {
		opens, closes := g.windowAt(now - 1)
		at = max(p.touched, opens, min(at, closes-max(g.guardBand, p.timeFor(bits))))
		bits = min(bits, int64(float64(closes-at)/p.ticksPerBit))
	}
	if at >= now || bits <= s.overhead || at+p.timeFor(bits) <= now || s.readyAt(bg.queue, bits, at) != at {
		return
	}
	s.pushBackground(bg, bits, at)
	s.choose(p, at)
}
