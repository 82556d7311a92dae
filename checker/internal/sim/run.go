package sim

import "math"

// none stands for no visit.
const none int32 = -1

// A visit is a frame at a port.
type visit struct {
	// hop is nil for a frame of the background.
	hop   *hop
	queue *queue
	// frame counts what the source could have sent before it, absent frames too.
	frame int32
	// before is the visit that it comes from, and behind the next in its queue.
	before, behind int32
	lane           int32
	// bits includes the overhead.
	bits int64

	// arrived is never for a copy that was eliminated, and the later times are until they come.
	released, arrived, joined, started, ended ticks
}

// play runs a plan, from an empty network until nothing more can happen.
func (s *Simulator) play(p plan) {
	s.reset(p)
	for len(s.events.heap) > 0 {
		switch e := s.events.take(); e.step() {
		case endStep:
			if p := s.ports[e.subject]; p.endEvent == e.order {
				s.finish(p, e.at)
			}
		case releaseStep:
			s.release(s.flows[e.subject], e.at)
		case reachStep:
			s.reach(e.subject, e.at)
		case joinStep:
			s.join(e.subject, e.at)
		case chooseStep:
			if p := s.ports[e.subject]; p.chooseEvent == e.order {
				s.slipIn(p, e.at)
				s.choose(p, e.at)
			}
		}
	}
	for _, p := range s.used {
		if p.present > 0 {
			s.noteStuck()
			break
		}
	}
}

func (s *Simulator) reset(p plan) {
	s.plan, s.visits, s.events.serial = p, s.visits[:0], 0
	clear(s.lanes)
	for g := range s.readings {
		s.readings[g] = reading{score: math.Inf(-1), by: none}
	}
	for _, port := range s.used {
		port.reset(p)
	}
	for _, f := range s.flows {
		s.startSource(f)
	}
}

// forward sends a frame along each arc. It needs only frame, before, bits and released.
func (s *Simulator) forward(frame visit, arcs []arc, arrival ticks) {
	frame.arrived, frame.joined, frame.started, frame.ended = never, never, never, never
	for _, a := range arcs {
		if s.plan[a.lost].at(frame.frame) == 0 {
			frame.hop, frame.queue, frame.lane = a.to, a.to.queue, int32(a.lane)
			s.events.add(arrival, reachStep, s.plan[a.to.rank].rest, int32(len(s.visits)))
			s.visits = append(s.visits, frame)
		}
	}
}

// reach is a frame's last bit coming into a node.
func (s *Simulator) reach(id int32, now ticks) {
	v := &s.visits[id]
	h := v.hop
	if h.eliminator != nil && !h.eliminator.passes(v.frame) {
		return
	}
	v.arrived = now
	h.port.present++
	for _, g := range h.backlogs {
		s.readings[g].level += v.bits
		s.note(g, float64(s.readings[g].level), id)
	}
	s.crossNode(id, now)
}

// leave is a frame's last bit going out of a port.
func (s *Simulator) leave(id int32, now ticks) {
	v := &s.visits[id]
	v.ended = now
	h := v.hop
	if h == nil {
		return
	}
	h.port.present--
	for _, g := range h.backlogs {
		s.readings[g].level -= v.bits
	}
	for _, g := range h.delays {
		s.note(g, float64(now-v.arrived), id)
	}
	arrival := now + h.port.propagation
	for _, e := range h.ends {
		delay := float64(arrival + e.receiveLatency - v.released)
		s.note(e.greatest, delay, id)
		s.note(e.least, -delay, id)
	}
	s.forward(visit{frame: v.frame, before: id, bits: v.bits, released: v.released}, h.next, arrival)
}

// noteStuck gives an infinite delay to the frames that are left when a run ends,
// wherever no other copy has come.
func (s *Simulator) noteStuck() {
	type place struct {
		*hop
		frame int32
	}
	marked := map[place]bool{}
	var mark func(h *hop, id int32)
	mark = func(h *hop, id int32) {
		// Only the frames of replicas differ in how far they get.
		at := place{hop: h}
		if len(h.flow.losses) > 0 {
			at.frame = s.visits[id].frame
		}
		if marked[at] {
			return
		}
		marked[at] = true
		for _, e := range h.ends {
			s.note(e.greatest, math.Inf(1), id)
		}
		for _, a := range h.next {
			if e := a.to.eliminator; e == nil || !e.hasPassed(at.frame) {
				mark(a.to, id)
			}
		}
	}
	for id := range s.visits {
		if v := &s.visits[id]; v.hop != nil && v.arrived != never && v.ended == never {
			for _, g := range v.hop.delays {
				s.note(g, math.Inf(1), int32(id))
			}
			mark(v.hop, int32(id))
		}
	}
}
