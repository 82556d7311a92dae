package lp

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/piecewise"
)

// staircases is the memory for the bounds of one queue.
type staircases struct {
	steps                        []step
	feed, sum, own, higher, rest piecewise.Line
}

// A step is more bits that may have come by some time.
type step struct{ time, bits float64 }

// climb gives the sum of some sets' curves up to a horizon, as a piece and the
// steps on top of it. n frames of L every P bring n·L·(⌊(t + jitter)/P⌋ + 1).
// Past a fixed number of steps, the horizon is brought nearer.
func (s *solver) climb(parts []*set, horizon float64) (_ piecewise.Piece, _ []step, until float64) {
	const mostSteps = 96
	frequency := 0.0
	base := piecewise.Piece{}
	steps := s.stairs.steps[:0]
	for _, part := range parts {
		for _, h := range part.hops {
			if flow := s.net.FlowOf(h); flow.Frames > 0 {
				frequency += 1 / flow.Period
			}
		}
		s.system.Spend(int64(20 * len(part.hops)))
	}
	until = min(horizon, mostSteps/frequency)
	for _, part := range parts {
		for _, h := range part.hops {
			flow := s.net.FlowOf(h)
			jitter := s.jitter(h)
			burst := s.value(s.hops[h].burst)
			first := released(flow, jitter)
			// Where many frames may have bunched, a burst can be known better than a jitter.
			if !(first <= burst*(1+sameSize)) {
				base.Slope += flow.Rate()
				base.Value += burst
				continue
			}
			base.Value += first
			for time, frames := range flow.Steps(jitter, until) {
				steps = append(steps, step{time, frames * flow.Packet})
			}
		}
	}
	slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(a.time, b.time) })
	s.stairs.steps = steps
	s.system.Spend(int64(60 * len(steps)))
	return base, steps, until
}

// arrivals gives the sum of some feeds. Each is the least of its staircases, its bucket and its link's cap.
func (s *solver) arrivals(total piecewise.Line, feeds []*feed, horizon float64) piecewise.Line {
	total = append(total[:0], piecewise.Piece{})
	for _, f := range feeds {
		bucket := piecewise.Piece{Value: s.burstOf(f.parts), Slope: f.rate}
		limit := piecewise.Piece{Value: math.Inf(1)}
		if !math.IsInf(f.link, 1) {
			limit = piecewise.Piece{Value: f.frames * s.value(f.packet), Slope: f.link}
		}
		stairs, steps, until := s.climb(f.parts, horizon)
		one := s.stairs.feed[:0]
		from := 0.0
		for _, next := range steps {
			if next.time > from {
				one = one.AppendLeast(from, next.time, stairs, bucket, limit)
				from = next.time
			}
			stairs.Value += next.bits
		}
		if until > from {
			one = one.AppendLeast(from, until, stairs, bucket, limit)
		}
		if !math.IsInf(until, 1) {
			one = one.AppendLeast(until, math.Inf(1), bucket, limit)
		}
		s.stairs.feed = one
		sum := s.stairs.sum[:0].Sum(total, one)
		s.stairs.sum = total // The two take turns as memory.
		total = sum
	}
	return total
}

// boundQueue bounds a queue's delay, its backlog and its busy period.
func (s *solver) boundQueue(at *queue) {
	bursts := s.value(at.Blocking) + s.value(at.credit)
	rates := 0.0
	for _, f := range slices.Concat(at.own, at.higher) {
		bursts += s.burstOf(f.parts)
		rates += f.rate
	}
	// Near full load the difference loses its digits, and the start has it exactly.
	if !(rates < at.Rate*(1-nearlyFull)) || math.IsInf(bursts, 1) {
		return
	}
	if at.Kind == contract.Windowed {
		s.boundGated(at)
		return
	}
	latency := s.value(at.latency)
	own := 0.0
	if at.reorders {
		own = at.spread
	}
	// Times count from the end of the latency. The buckets alone would end the busy period by horizon.
	m := &s.stairs
	// The frames of a busy period arrive within its length and this much more.
	beyond := max(latency, at.spread)
	horizon := min((bursts+rates*beyond)/(at.Rate-rates)+beyond, at.busy+beyond) * (1 + pastHorizon)
	m.own = s.arrivals(m.own, at.own, horizon)
	m.higher = s.arrivals(m.higher, at.higher, horizon)
	wanting := m.feed[:0].Shifted(m.higher, at.spread, 1, s.value(at.Blocking)+s.value(at.credit), -at.Rate)
	m.rest = m.rest[:0].Shifted(m.own, beyond, 1, 0, 0)
	m.sum = m.sum[:0].Sum(m.rest, wanting)
	m.feed = wanting
	busy, _ := m.sum.FirstZero()
	if math.IsInf(busy, 1) {
		return
	}
	at.busy = min(at.busy, (busy+latency)*(1+sameSize))
	if s.isSmooth(at) {
		s.boundSmooth(at)
		return
	}

	service := m.sum[:0].Shifted(wanting, 0, -1, 0, 0)
	m.rest = m.rest[:0].Shifted(m.own, own, 1, 0, 0)
	m.sum = service
	came, left := piecewise.Horizontal(m.rest, service, busy+beyond)
	if wait := max(left-came, 0); latency+wait < s.value(at.route.delay) {
		terms := fixpoint.AddIfAny(fixpoint.AddIfAny(s.terms[:0], at.Blocking, 1), at.credit, 1)
		terms = s.blame(s.blame(terms, at.own, came+own, m.rest.At(came)), at.higher, left+at.spread, m.higher.At(left+at.spread))
		s.gain = max(s.gain, s.lower(&at.route.delay, fixpoint.AddIfAny(s.scale(terms, wait), at.latency, 1)))
	}
	s.boundBacklog(at, service, busy)
	s.boundFeeds(at, service, horizon, busy+beyond)
}

// boundBacklog takes the lesser of what comes within the delay, and of the
// vertical distance plus the frame that is being sent.
func (s *solver) boundBacklog(at *queue, service piecewise.Line, busy float64) {
	m := &s.stairs
	latency := s.value(at.latency)
	delay := s.value(at.route.delay)
	if math.IsInf(delay, 1) {
		return
	}
	most := 0.0
	frame := 0.0
	for _, f := range at.own {
		frame = max(frame, s.value(f.packet))
	}
	// What has been served never falls, so the distance is greatest where a piece of either begins.
	served := 0.0
	for k, p := range service {
		if p.Time > busy {
			break
		}
		end := min(service.End(k), busy)
		resumes := p.Reaches(served)
		try := func(t float64) {
			if held := m.own.At(t+latency) - max(served, p.At(t)) + frame; t >= p.Time && t <= end && held > most {
				most = held
			}
		}
		try(p.Time)
		try(end)
		try(min(max(resumes, p.Time), end))
		for _, a := range m.own {
			if a.Time >= p.Time+latency && a.Time <= end+latency {
				most = max(most, a.Value-max(served, p.At(a.Time-latency))+frame)
			}
		}
		served = max(served, p.At(end))
	}
	most = min(most, m.own.At(delay))
	if most < s.value(at.backlog) {
		// The bursts bring what comes at once. The rest is put down to the time that frames stay.
		atOnce := min(m.own.At(0), most)
		terms := s.blame(s.terms[:0], at.own, 0, atOnce)
		if delay == 0 {
			terms = s.scale(terms, most)
		} else {
			terms = fixpoint.Add(terms, at.route.delay, (most-atOnce)/delay)
		}
		s.lower(&at.backlog, terms)
	}
}

// boundGated tries each step of the staircases, until the gate is sure to have sent all before the next.
func (s *solver) boundGated(at *queue) {
	var parts []*set
	for _, f := range at.own {
		parts = append(parts, f.parts...)
	}
	shift := 0.0
	if at.reorders {
		shift = at.spread
	}
	stairs, steps, until := s.climb(parts, math.Inf(1))
	// A gate counts full frames, which a periodic flow's bucket may not.
	charged := func(h int32) bool {
		flow := s.net.FlowOf(h)
		return flow.Frames == 0 || flow.Shortest == flow.Packet || released(flow, s.jitter(h)) <= s.value(s.hops[h].burst)*(1+sameSize)
	}
	if len(steps) == 0 || slices.ContainsFunc(parts, func(part *set) bool { return slices.ContainsFunc(part.hops, func(h int32) bool { return !charged(h) }) }) {
		return
	}
	wait := 0.0
	when := 0.0
	from := shift
	for _, next := range append(steps, step{time: until}) {
		if next.time > from {
			s.system.Spend(int64(100 * at.gate.Windows.Len()))
			if this := at.gate.Wait(stairs.At(from), stairs.Slope) - (from - shift); this > wait {
				wait = this
				when = from
			}
			if at.gate.Wait(stairs.At(next.time), 0) < next.time-at.spread {
				sending := min(stairs.At(when)/at.Rate, wait)
				terms := s.scale(s.blame(s.terms[:0], at.own, when, stairs.At(when)), sending)
				terms = fixpoint.Add(terms, at.gate.Cycle, (wait-sending)/s.value(at.gate.Cycle))
				s.gain = max(s.gain, s.lower(&at.route.delay, fixpoint.AddIfAny(terms, at.latency, 1)))
				return
			}
			from = next.time
		}
		stairs.Value += next.bits
	}
}

// blame appends what each flow of some feeds may bring in a time, scaled to the bits that they bring together.
func (s *solver) blame(terms []fixpoint.Term, feeds []*feed, time, bits float64) []fixpoint.Term {
	start := len(terms)
	for _, f := range feeds {
		first := len(terms)
		for _, part := range f.parts {
			for _, h := range part.hops {
				flow := s.net.FlowOf(h)
				burst := s.hops[h].burst
				if stairs := released(flow, s.jitter(h)+time); stairs <= s.value(burst)+flow.Rate()*time {
					terms = s.blameBurst(terms, flow, stairs)
				} else {
					terms = fixpoint.Add(terms, burst, 1)
				}
			}
		}
		if limit := f.frames*s.value(f.packet) + f.link*time; limit < fixpoint.Dot(terms[first:], s.system.Values()) {
			terms = append(terms[:first], s.scale(terms[first:], limit)...)
		}
	}
	return append(terms[:start], s.scale(terms[start:], bits)...)
}

// scale makes a sum come to a value. If it is 0, the value is nobody's share.
func (s *solver) scale(terms []fixpoint.Term, value float64) []fixpoint.Term {
	total := fixpoint.Dot(terms, s.system.Values())
	if value <= 0 || !(total > 0) || math.IsInf(total, 1) {
		return fixpoint.Add(terms[:0], model.One, value)
	}
	for k := range terms {
		terms[k].Weight *= value / total
	}
	return terms
}
