package play

import "slices"

// None stands for no visit.
const None int32 = -1

// A Visit is a frame at a port.
type Visit struct {
	// Hop is nil for a frame of the background.
	Hop   *Hop
	Queue *Queue
	// Frame counts what the source could have sent before it, absent frames too.
	Frame int32
	// Before is the visit that it comes from, and behind the next in its queue.
	Before, behind int32
	lane           int32
	// Bits includes the overhead.
	Bits int64

	// Arrived is Never for a frame that was dropped, and the later times are until they come.
	Released, Arrived, Joined, Started, Ended Ticks
	// missing is how long before it Arrived its latency began.
	missing Ticks
}

// Play runs a plan, from an empty network until nothing more can happen. It leaves the Visits and the Readings.
func (s *Simulator) Play(plan Plan) {
	s.reset(plan)
	for len(s.events.heap) > 0 {
		e := s.events.take()
		switch e.step() {
		case endStep:
			if p := s.Ports[e.subject]; p.endEvent == e.order {
				s.finish(p, e.at)
			}
		case policeStep:
			s.police(e.subject, e.at)
		case releaseStep:
			s.release(s.Flows[e.subject], e.at)
		case reachStep:
			s.reach(e.subject, e.at)
		case headerStep:
			s.hearHeader(e.subject, e.at)
		case cutStep:
			s.cutOrStore(e.subject, e.at)
		case joinStep:
			s.join(e.subject, e.at)
		case chooseStep:
			if p := s.Ports[e.subject]; p.chooseEvent == e.order {
				s.slipIn(p, e.at)
				s.choose(p, e.at)
			}
		}
	}
	for _, p := range s.Used {
		if p.present > 0 {
			s.noteStuck()
			break
		}
	}
}

func (s *Simulator) reset(plan Plan) {
	s.plan = plan
	s.Visits = s.Visits[:0]
	s.pauses = s.pauses[:0]
	s.verdicts = s.verdicts[:0]
	s.events.serial = 0
	clear(s.lanes)
	s.clearReadings()
	for _, p := range s.Used {
		p.reset()
	}
	for _, state := range s.states {
		state.reset(plan)
	}
	for _, f := range s.Flows {
		s.startSource(f)
	}
}

// A sending is a frame that a source or a port hands on.
type sending struct {
	frame int32
	// from is its visit to that port, or None.
	from     int32
	bits     int64
	released Ticks
}

// forward sends a frame along each arc on which it is not lost.
func (s *Simulator) forward(sent sending, arcs []Arc, arrival Ticks) {
	for _, a := range arcs {
		announced := sent.from != None && a.To.takesEarly(&s.Visits[sent.from])
		if !announced && s.plan[a.lost].At(sent.frame) == 0 {
			s.events.add(arrival, reachStep, s.plan[a.To.Rank].Rest, s.newVisit(sent, a))
		}
	}
}

func (s *Simulator) newVisit(sent sending, a Arc) int32 {
	s.Visits = append(s.Visits, Visit{
		Hop: a.To, Queue: a.To.Queue, lane: int32(a.lane),
		Frame: sent.frame, Before: sent.from, Bits: sent.bits, Released: sent.released,
		Arrived: Never, Joined: Never, Started: Never, Ended: Never,
	})
	return int32(len(s.Visits) - 1)
}

// admits asks the filters about a frame whose last bit comes at some time.
func (s *Simulator) admits(v *Visit, arrival Ticks) bool {
	for _, f := range v.Hop.filters {
		if !f.passes(v, arrival) {
			return false
		}
	}
	return true
}

// reach is a frame's last bit coming into a node.
func (s *Simulator) reach(id int32, now Ticks) {
	v := &s.Visits[id]
	h := v.Hop
	begun := v.missing > 0
	if !begun && !s.admits(v, now) {
		return
	}
	v.Arrived = now
	h.Port.present++
	for _, backlog := range h.backlogs {
		s.Readings[backlog].level += v.Bits
		s.note(backlog, float64(s.Readings[backlog].level), id)
	}
	if !begun {
		s.crossNode(id, now)
	}
}

// leave is a frame's last bit going out of a port.
func (s *Simulator) leave(id int32, now Ticks) {
	v := &s.Visits[id]
	v.Ended = now
	h := v.Hop
	if h == nil {
		return
	}
	h.Port.present--
	for _, backlog := range h.backlogs {
		s.Readings[backlog].level -= v.Bits
	}
	for _, delay := range h.delays {
		s.note(delay, float64(now-v.Arrived), id)
	}
	arrival := now + h.Port.Propagation
	if len(h.meters) > 0 {
		s.events.add(arrival, policeStep, 0, id)
	} else {
		s.deliver(id, arrival, nil)
	}
}

// deliver hands a frame that has left to its destinations and its next hops, but for those at some nodes.
func (s *Simulator) deliver(id int32, arrival Ticks, droppedAt []int) {
	v := &s.Visits[id]
	h := v.Hop
	next := h.Next
	if droppedAt != nil {
		next = slices.DeleteFunc(slices.Clone(next), func(a Arc) bool { return slices.Contains(droppedAt, a.To.Port.node) })
	}
	for _, end := range h.ends {
		if slices.Contains(droppedAt, end.node) {
			continue
		}
		delay := float64(arrival + end.receiveLatency - v.Released)
		s.note(end.greatest, delay, id)
		s.note(end.least, -delay, id)
		if end.arrival != nil {
			s.noteArrival(end.arrival, id, arrival+end.receiveLatency)
		}
	}
	s.forward(sending{frame: v.Frame, from: id, bits: v.Bits, released: v.Released}, next, arrival)
}
