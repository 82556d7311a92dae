package train

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/piecewise"
)

// A service tells how long after a busy period of one queue began a frame
// starts, given the work that is ahead of it. With less work ahead it is
// sooner, by at least the time that this takes at its speed.
type service struct {
	queue *contract.Queue
	// hops are those whose frames count as work: the queue's, and any of higher ones that are in the train.
	hops  []int32
	sizes sizes
	// rate is the link's. speed is +Inf if less work is not sure to be sooner.
	rate, speed float64
	cutCost     float64
	// blocking is the bits of lower frames that it may have to wait for. Devices have their own.
	blocking float64
	// begun is a frame of the train that may have started before an express one which ends first.
	begun  float64
	rivals []rival
	// vainCuts is how often in a cycle an express frame can ask for a cut, and by then no longer fit.
	vainCuts float64
	// devices is empty unless its gate closes, or it is held. unclosed is then the service within one window.
	devices  []device
	unclosed *service
	// These are nil unless the queue has a credit or takes turns, or a higher one has slots.
	shaper *shaper
	turns  *turns
	slots  *gate.Supply
	// busy is the longest busy period, and overhead the most of it that is not spent on
	// work at the link's rate. Both have room for one more frame.
	busy, overhead float64
	// memory is the age up to which busy periods are told apart.
	memory    float64
	responses map[requestKey]response
}

// A request is a frame of at most some size, with some work ahead of it.
type request struct{ ahead, size float64 }

// A requestKey has the bits of a request, which are far quicker to hash.
type requestKey [2]uint64

// A response is the longest wait at any phase. For a frame that is interrupted, it
// ends as long before the frame does as this takes on the wire.
type response struct {
	while
	// others is what the rivals send meanwhile.
	others float64
}

var never = response{while{math.Inf(1), math.Inf(1)}, math.Inf(1)}

// serviceOf is that of a hop's queue, with some hops of higher queues in the train. It is nil if it gives no bound.
func (s *solver) serviceOf(h int32, m measure, higher []int32) *service {
	j := s.net.Hops[h].Server
	q := s.net.QueueOf(h)
	kept := s.ports[j].services
	if kept == nil || q == nil {
		return nil
	}
	hops := slices.Concat(q.Hops, higher)
	m = s.simplest(hops, m)
	key := keyOf(append(hops[:1:1], higher...), m, 0)
	v, known := kept[key]
	if !known {
		v = s.newService(j, int(s.net.Timings[h].Queue), hops, m)
		kept[key] = v
	}
	return v
}

// follows says that all that holds up a queue's frames is known, and that it keeps up.
func (s *Solution) follows(j int32, q *contract.Queue) bool {
	const needs = contract.Served | contract.Itemised | contract.ByLastBit | contract.OneInterrupted
	port := &s.net.Ports[j]
	fluid := func(h int32) bool { return s.net.FlowOf(h).Packet == 0 }
	return port.Has(needs) && port.LineRate > 0 && !slices.ContainsFunc(s.net.Servers[j].Hops, fluid) &&
		!q.Background && !q.Saturated && q.Slot == nil && (q.Gate == nil || !q.Gate.Unproven)
}

func (s *solver) newService(j int32, k int, hops []int32, m measure) *service {
	port := &s.net.Ports[j]
	q := &port.Queues[k]
	if !s.follows(j, q) {
		return nil
	}
	v := &service{
		queue: q, hops: hops, sizes: s.sizesOf(hops, m),
		rate: port.LineRate, speed: port.LineRate, cutCost: port.CutCost,
		blocking:  s.blockingOf(port, k),
		responses: map[requestKey]response{},
	}
	higher := hops[len(q.Hops):]
	if v.hasCompany() && v.interruptible() {
		v.begun = s.sizesOf(slices.DeleteFunc(slices.Clone(hops), s.isExpress), bits).most
	}
	var above higherQueues
	v.rivals, above = s.listRivals(j, k, higher)
	if q.Gate != nil && !s.addGate(v, port, k, above) {
		return nil
	}
	for _, place := range above.counted {
		if other := &port.Queues[place]; cuts(other, q) && other.Gate != nil && other.Gate.Windows.Alternates() {
			v.vainCuts += float64(other.Gate.Windows.Len())
		}
	}
	if v.devices != nil {
		v.unclosed = new(*v)
		v.unclosed.devices = nil
		v.unclosed.responses = map[requestKey]response{}
	}
	switch {
	case q.Credit != nil:
		s.addShaper(v, j, k)
	case q.Turn != nil:
		s.addTurns(v, j)
	default:
		v.addSlots()
	}
	own := s.arrivals(hops, m).Sooner(s.spreadAt(j))
	v.boundBusy(own)
	v.memory = v.busy
	if v.shaper != nil {
		const waitsRemembered = 12
		v.memory = min(v.busy, waitsRemembered*(v.shaper.wait(own.Most(0))+v.sizes.most/v.rate))
	}
	if !(v.memory < longestWait) {
		return nil
	}
	if v.turns != nil {
		v.turns.most = own.Most(v.busy + s.longestStay(hops))
		clear(v.responses)
	}
	return v
}

func (v *service) interruptible() bool { return !v.queue.Has(contract.Uninterrupted) }

// hasCompany says that hops of higher queues are in the train.
func (v *service) hasCompany() bool { return len(v.hops) > len(v.queue.Hops) }

func (s *Solution) isExpress(h int32) bool { return s.net.QueueOf(h).Has(contract.Uninterrupted) }

// blockingOf is B for queue k. The frames of its own round count as turns.
func (s *Solution) blockingOf(port *contract.Port, k int) float64 {
	q := &port.Queues[k]
	for ; k+1 < len(port.Queues) && port.Queues[k+1].TakesTurnsWith(q); k++ {
		q = &port.Queues[k+1]
	}
	return s.value(q.Blocking) + q.Fragment.Weight*s.value(q.Fragment.Node)
}

// boundBusy finds a time in which all is sent that can come in it.
func (v *service) boundBusy(arrivals piecewise.Line) {
	sending := func(work float64) float64 { return v.wait(request{work, v.sizes.most}) + v.sizes.most/v.rate }
	work := settle(func(work float64) float64 { return arrivals.Most(sending(work) + instant) }, arrivals.Most(0))
	if !finite(work) {
		v.busy = work
		v.overhead = work
		return
	}
	v.busy = sending(work)
	v.overhead = v.busy
	if v.speed == v.rate && v.shaper == nil {
		v.overhead -= work / v.rate
	}
}

// settle looks, from some x on, for the least with needs(x) ≤ x, and last calls
// needs with what it gives. That may be above the least, and is +Inf if it finds none.
func settle(needs func(x float64) float64, x float64) float64 {
	const (
		mostTries, exactTries = 48, 6
		// haste makes later tries leap ahead, as a slope is approached for ever.
		haste = 1.0 / 2048
	)
	for try := 0; try < mostTries && finite(x); try++ {
		needed := needs(x)
		switch {
		case needed == x:
			return x
		case needed < x:
			needs(needed)
			return needed
		}
		late := float64(max(try-exactTries, 0))
		x = needed * (1 + haste*late*late)
	}
	return math.Inf(1)
}

// wait is the longest from the start of a busy period to that of a frame, at any phase.
func (v *service) wait(r request) float64 {
	if v.shaper != nil {
		return v.shaper.wait(r.ahead)
	}
	return v.respond(r).time
}

// startBy is the latest that a frame starts, on the clock of its port, if
// its busy period began by from, or else by late and with as much less work.
func (v *service) startBy(from, late float64, r request) float64 {
	if v.shaper != nil {
		return v.shaper.startBy(from, r.ahead, v.devices)
	}
	got := v.respond(r)
	start := gate.Forever
	switch {
	case !finite(got.time):
	case v.devices != nil:
		start = v.startInWindows(from, late, r, got)
	case v.slots != nil:
		start = v.startBetweenSlots(from, r, got)
	}
	return min(start.Seconds(), from+got.time)
}

// cycle is the time after which startBy repeats, or 0 if it is no better than wait.
func (v *service) cycle() gate.Time {
	switch {
	case v.devices != nil:
		return v.devices[0].Cycle
	case v.slots != nil:
		return v.slots.Cycle
	default:
		return 0
	}
}

func (v *service) timeOf(bits float64) gate.Time { return gate.Up(bits / v.rate) }

// respond takes the queue to send whenever the wire, the rivals and its gate let it.
func (v *service) respond(r request) response {
	// Where work comes in all sizes, few amounts are worked out. The others are sooner by the wire.
	more := 0.0
	if v.turns == nil && v.sizes.grain < v.sizes.most/fineGrains {
		more = roundUp(r.ahead) - r.ahead
		r.ahead = roundUp(r.ahead)
	}
	key := requestKey{math.Float64bits(r.ahead), math.Float64bits(r.size)}
	got, known := v.responses[key]
	if !known {
		got = v.workOut(r)
		v.responses[key] = got
	}
	got.time -= more / v.rate
	got.open -= more / v.rate
	return got
}

// fineGrains is how many to a frame make a grain too fine to matter.
const fineGrains = 8

// roundUp keeps six binary digits.
func roundUp(x float64) float64 {
	const dropped = 1<<(52-6) - 1
	return math.Float64frombits((math.Float64bits(x) + dropped) &^ dropped)
}

func (v *service) workOut(r request) response {
	var took while
	ahead := v.begun + r.ahead + v.turns.blockedBy(r, v)
	others := settle(func(others float64) float64 {
		took = v.sending(ahead+others, r.size)
		return v.sentBy(took, r, false) + v.sentBy(took, r, true)
	}, 0)
	if !finite(others) {
		return never
	}
	if !v.interruptible() {
		return response{took, others}
	}
	// Once the frame has started, only express frames get in its way.
	before := v.sentBy(took, r, false)
	others = settle(func(others float64) float64 {
		took = v.sending(ahead+others, r.size)
		own := r.size / v.rate
		return before + v.sentBy(while{took.time + own, took.open + own}, r, true)
	}, others)
	if !finite(others) {
		return never
	}
	return response{took, others}
}

// sending is the longest that some work takes, until a frame of some size can start.
func (v *service) sending(work, size float64) while {
	if v.devices == nil {
		took := (v.blocking + work) / v.rate
		return while{took, took}
	}
	var longest while
	for _, d := range v.devices {
		took := d.longest(v.timeOf(work), v.timeOf(size), v.queue.Gate.Windows)
		longest = while{max(longest.time, took.time), max(longest.open, took.open)}
	}
	return longest
}

// sentBy is what the rivals that cut, or else the others, put on the wire in a while.
func (v *service) sentBy(w while, r request, cutting bool) (total float64) {
	if !finite(w.time) {
		return math.Inf(1)
	}
	for k := range v.rivals {
		if v.rivals[k].cuts == cutting {
			total += v.sentByOne(&v.rivals[k], w, r)
		}
	}
	if cutting && v.vainCuts > 0 {
		total += v.cutCost * v.vainCuts * (math.Floor(w.time/v.queue.Gate.Windows.Cycle.Seconds()) + 1)
	}
	return total
}

func (v *service) sentByOne(one *rival, w while, r request) float64 {
	turns := 0.0
	if one.sibling {
		turns = v.turns.needed(r, w)
	}
	sent := one.sends(w, turns, v.rate)
	cost := 0.0
	if one.cuts {
		cost = v.cutCost * one.cutsMade(w, sent)
	}
	if one.inTrain {
		return cost
	}
	return sent + cost
}
