package play

// cutThrough lets a node forward a frame once its header has come.
var cutThrough = mechanism{
	fields:    []string{"Server.CutThrough"},
	equipPort: addCutThrough,
}

// addCutThrough leaves out the hops that must see a whole frame: to measure it for a regulator, or to pick among replicas.
func addCutThrough(b *builder, p *Port) {
	if p.Spec.CutThrough == nil {
		return
	}
	for _, h := range p.Hops {
		if h.Before == nil || h.holder != nil || h.Flow.spec.Replicated && len(h.filters) > 0 {
			continue
		}
		whole := h.Before.Port.TimeFor(b.OnWire(h.Flow.Largest))
		h.header = max(1, bitsOf(p.Spec.CutThrough))
		h.Storing = b.offer(Range{Most: whole, Plain: whole})
		p.Habits = append(p.Habits, h.Storing)
	}
}

// MayCut says that frames may join the hop's queue before they have come whole.
func (h *Hop) MayCut() bool { return h.header > 0 }

// takesEarly says that a hop hears of a visit's frame as soon as that starts.
// A preemptable frame is always stored, as the rest of it may be late.
func (h *Hop) takesEarly(from *Visit) bool {
	return h.MayCut() && h.header < from.Bits && !from.Queue.spec.Preemptable
}

// announce sends the header of a frame that starts to each hop that takes it early.
func (s *Simulator) announce(id int32, now Ticks) {
	p := s.Visits[id].Hop.Port
	for _, a := range s.Visits[id].Hop.Next {
		v := &s.Visits[id] // A new visit may move them all.
		if !a.To.takesEarly(v) || s.plan[a.lost].At(v.Frame) != 0 {
			continue
		}
		next := s.newVisit(sending{frame: v.Frame, from: id, bits: v.Bits, released: v.Released}, a)
		s.events.add(now+p.TimeFor(a.To.header)+p.Propagation, headerStep, s.plan[a.To.Rank].Rest, next)
	}
}

// hearHeader starts a frame's latency. Its lane stays taken as if it were stored, which it may yet be.
func (s *Simulator) hearHeader(id int32, now Ticks) {
	v := &s.Visits[id]
	h := v.Hop
	before := &s.Visits[v.Before]
	from := before.Hop.Port
	whole := before.Started + from.TimeFor(v.Bits) + from.Propagation
	if !s.admits(v, whole) {
		return
	}
	v.Arrived = whole
	v.missing = whole - now
	ends := max(now+s.plan[h.Latency].At(v.Frame), s.lanes[v.lane])
	s.lanes[v.lane] = ends + v.missing + 1
	s.events.add(whole, reachStep, s.plan[h.Rank].Rest, id)
	s.events.add(ends, cutStep, 0, id)
}

// cutOrStore is the end of the latency of a frame's header.
func (s *Simulator) cutOrStore(id int32, now Ticks) {
	s.slipIn(s.Visits[id].Hop.Port, now)
	v := &s.Visits[id]
	// Its last bit takes as long through the node as its header.
	wait := max(0, v.missing+1-v.Hop.Port.TimeFor(v.Bits))
	if !s.mustCut(v, now) {
		wait = min(max(wait, s.plan[v.Hop.Storing].At(v.Frame)), v.missing)
	}
	if wait == 0 {
		s.join(id, now)
		return
	}
	s.events.add(now+wait, joinStep, 0, id)
}

func (s *Simulator) mustCut(v *Visit, now Ticks) bool {
	q := v.Queue
	noFaster := q.Port.TicksPerBit >= s.Visits[v.Before].Hop.Port.TicksPerBit
	isFree := q.Port.sending == None && q.head == None && q.intake == nil && q.Port.Bus == nil
	return noFaster && isFree && !q.spec.Preemptable && q.readyAt(v.Bits, now) == now
}
