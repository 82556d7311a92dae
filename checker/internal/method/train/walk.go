package train

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/piecewise"
)

// A walk follows a frame from hop to hop.
type walk struct {
	*solver
	flow    *model.Flow
	measure measure
	parts   float64
	// phased says that times are those of the shared clock, and that the frame is released by released.
	phased   bool
	released float64
	// company is nil unless the train has frames of higher queues.
	company *company
	// work is in the units of fixpoint.System.Work.
	work int64
}

func (s *solver) newWalk(h int32, m measure) *walk {
	return &walk{solver: s, flow: s.net.FlowOf(h), measure: m, parts: s.efforts[s.net.Hops[h].Server].parts}
}

// done pays for the walk.
func (w *walk) done() { w.system.Spend(w.work) }

// precision is how far the clocks of two ports may differ, if that matters.
func (w *walk) precision() float64 {
	if w.phased {
		return w.net.Clock.Precision
	}
	return 0
}

// latencyAt is the time from entering a hop to joining its queue.
func (s *Solution) latencyAt(h int32) float64 {
	if s.net.Timings[h].Held {
		return 0
	}
	return s.net.Servers[s.net.Hops[h].Server].Service[0].Latency
}

// follow gives the visit to a hop after that to its parent, which may be nil. It is nil if the hop has no service.
func (w *walk) follow(before *visit, h int32) *visit {
	service := w.serviceOf(h, w.measure, w.company.at(h))
	if service == nil {
		return nil
	}
	known := w.hops[h].before
	v := &visit{hop: h, service: service, trail: &leg{known: known}}
	enters := w.released + w.value(known) + w.precision()
	if w.net.Timings[h].Renewed() {
		before = nil
	} else if w.parentsOf(h)[0] == none && w.flow.OneClock {
		enters = w.released
	}
	if before != nil {
		reached := before.leaves + w.net.Servers[w.net.Hops[before.hop].Server].Propagation + w.precision()
		if reached <= enters+instant {
			v.trail = before.trail
		}
		enters = min(enters, reached)
	}
	if !(enters < longestWait) {
		return nil
	}
	v.joins = enters + w.latencyAt(h)
	v.ahead = w.aheadOf(v, before)
	if !w.serve(v, w.jitterAt(v)) {
		return nil
	}
	return v
}

// jitterAt is how much sooner than at the latest the frame may join. Frames that
// were released so long before it may still be in the way.
func (w *walk) jitterAt(v *visit) float64 {
	return max(v.joins-w.released-w.net.LeastBefore(v.hop), 0)
}

// alone gives the visit of a frame that enters a hop at 0, from whatever way.
func (w *walk) alone(h int32) *visit {
	service := w.serviceOf(h, w.measure, nil)
	if service == nil {
		return nil
	}
	v := &visit{hop: h, service: service, joins: w.latencyAt(h), trail: &leg{known: none}}
	v.ahead = w.aheadOf(v, nil)
	if !w.serve(v, 0) {
		return nil
	}
	return v
}

// serve works out when the frame leaves, and says whether that has a bound. Cells go back by some time more.
func (w *walk) serve(v *visit, depth float64) bool {
	if v.ahead == nil {
		return false
	}
	service := v.service
	v.horizon = 2*service.memory + depth
	v.cells = listCells(v.ahead, v.horizon, service.sizes, service.speed, w.parts)
	w.work += visitCost + pieceCost*int64(len(v.ahead)+len(v.cells)+len(service.hops))
	scan := w.newScan(v, w.flow.Packet)
	start := scan.latestStart(place{})
	v.leaves = start + w.flow.Packet/service.rate
	v.trail = &leg{before: v.trail, hop: v.hop, service: service, wait: start - v.joins, cell: v.cells[scan.worst]}
	return v.leaves < longestWait
}

// aheadOf bounds the work before a frame, by its own curves and by how it left the hop before.
func (w *walk) aheadOf(v, before *visit) piecewise.Line {
	service := v.service
	overtaking := w.overtakingAt(v)
	all := w.curveOf(v, service.hops, overtaking)
	if before == nil {
		return all
	}
	through, joining := w.through(v, before)
	parents := w.parentsOfAll(through)
	sooner := before.leaves + w.net.Servers[w.net.Hops[before.hop].Server].Propagation + w.precision() + w.latencyAt(v.hop) - v.joins
	upTo := max(service.memory, before.service.memory) + w.jitterAt(v)
	left := w.left(before, w.curveOf(before, parents, w.overtakingAt(before)), w.sizesOf(parents, w.measure), upTo).Sooner(sooner)
	if len(joining) == 0 {
		return left.Least(w.curveOf(v, through, 0))
	}
	return left.Least(w.curveOf(v, through, 0)).Plus(w.curveOf(v, joining, overtaking)).Least(all)
}

// overtakingAt is how long after a visit's frame another may reach the node, and be before it in its queue.
func (w *walk) overtakingAt(v *visit) float64 {
	if w.net.Timings[v.hop].Held || w.net.KeepsOrder(v.service.queue) {
		return 0
	}
	return w.spreadAt(w.net.Hops[v.hop].Server)
}

// through parts the hops of a visit's train into those that were in it at the hop before, and those that join it.
func (w *walk) through(v, before *visit) (through, joining []int32) {
	for _, h := range v.service.hops {
		if w.continues(h, v, before) {
			through = append(through, h)
		} else {
			joining = append(joining, h)
		}
	}
	return through, joining
}

// continues says that whatever of a hop can get before a visit's frame was in its train at the hop before.
func (w *walk) continues(h int32, v, before *visit) bool {
	parent := w.net.Hops[h].Parent
	if parent == none || w.net.Hops[parent].Server != w.net.Hops[before.hop].Server {
		return false
	}
	if w.net.QueueOf(parent) == before.service.queue {
		return w.net.QueueOf(h) == v.service.queue
	}
	return slices.Contains(before.service.hops[len(before.service.queue.Hops):], parent)
}

// curveOf bounds what some hops bring before a visit's frame, from some time before
// it joins. Those of its own queue may have reached the node up to overtaking after it.
func (w *walk) curveOf(v *visit, hops []int32, overtaking float64) piecewise.Line {
	own, higher := w.part(hops, v.service.queue)
	curve := w.besides(own, v.hop).Sooner(overtaking)
	if len(higher) == 0 {
		return curve
	}
	return curve.Plus(w.higherCurve(v, higher))
}

// part gives the hops that are in a queue, and the others.
func (s *Solution) part(hops []int32, q *contract.Queue) (in, out []int32) {
	for _, h := range hops {
		if s.net.QueueOf(h) == q {
			in = append(in, h)
		} else {
			out = append(out, h)
		}
	}
	return in, out
}

// besides is the arrivals of some hops, less a frame of one hop if that is among them.
func (w *walk) besides(hops []int32, h int32) piecewise.Line {
	curve := w.arrivals(hops, w.measure)
	if !slices.Contains(hops, h) {
		return curve
	}
	curve = curve.Raised(-w.measure.least(w.flow))
	if w.measure.least(w.flow) < w.flow.Charge() {
		curve = curve.Least(w.arrivals(hops, charges).Raised(-w.flow.Charge()))
	}
	return curve
}

// delayOf is the delay of a visit's frame to the end of the link after it, if it was released from some time on.
func (w *walk) delayOf(v *visit, released float64) float64 {
	if v == nil {
		return math.Inf(1)
	}
	return v.leaves - released + w.net.Servers[w.net.Hops[v.hop].Server].Propagation + w.precision()
}

// keep lowers the total of a visit's hop to a delay.
func (s *solver) keep(v *visit, delay float64) {
	if v == nil {
		return
	}
	solution := s.Solution
	trail := v.trail
	s.lowerTo(&s.hops[v.hop].total, delay, func() fixpoint.Terms { return solution.causesOf(trail, true) })
}
