package fluid

import (
	"cmp"
	"math"
	"slices"
)

// A server is the state of a Server during a run.
type server struct {
	Server
	// phases starts with the present one.
	phases Conduct
	// rank is each flow's place in the present order.
	rank []int
	// queues are in the order of service.
	queues []*queue
	// sending is the queue whose first packet has begun to leave, if any.
	sending *queue
	// slack is how long each piece of the service curve still allows a pause.
	slack    []float64
	flushing bool
	// speed is what it offers until the next event.
	speed float64
	// inbox is what has arrived at this instant, and wire what has left but
	// not yet arrived.
	inbox []delivery
	wire  []signal
}

// A delivery is a packet, or a burst of fluid, for a hop.
type delivery struct {
	hop    int
	bits   float64
	packet bool
	// parcel numbers the parcel that it left the server before in, and is 0 from a source.
	parcel int
}

// A signal reaches the end of a wire at a date: a delivery or, if that has no
// bits, a new rate for its hop.
type signal struct {
	date float64
	delivery
	rate float64
}

func newServer(n *Network, l layout, j int, conduct Conduct) *server {
	s := &server{Server: n.Servers[j], phases: conduct, rank: make([]int, len(n.Flows))}
	s.slack = make([]float64, len(s.Service))
	byClass := map[int]*queue{}
	for _, h := range l.atServer[j] {
		class := h
		switch s.Scheduler {
		case FIFO:
			class = 0
		case Priority:
			class = n.Flows[l.hops[h].flow].Priority
		}
		if byClass[class] == nil {
			byClass[class] = &queue{}
			s.queues = append(s.queues, byClass[class])
		}
		byClass[class].hops = append(byClass[class].hops, h)
	}
	s.reorder(n, l)
	s.restIfEmpty()
	return s
}

func (s *server) enterPhase(n *Network, l layout, now float64) {
	for len(s.phases) > 1 && s.phases[1].Start <= now {
		s.phases = s.phases[1:]
		s.flushing = false
		s.reorder(n, l)
	}
}

func (s *server) reorder(n *Network, l layout) {
	for place, flow := range s.phases[0].Order {
		s.rank[flow] = place
	}
	slices.SortStableFunc(s.queues, func(p, q *queue) int {
		a, b := l.hops[p.hops[0]].flow, l.hops[q.hops[0]].flow
		if s.Scheduler == Priority {
			return cmp.Compare(n.Flows[b].Priority, n.Flows[a].Priority)
		}
		return cmp.Compare(s.rank[a], s.rank[b])
	})
}

// firstWaiting is the index of the first queue that holds data, or −1.
func (s *server) firstWaiting() int {
	return slices.IndexFunc(s.queues, func(q *queue) bool { return !q.empty() })
}

// restIfEmpty ends the backlogged period, which renews the latencies.
func (s *server) restIfEmpty() {
	if s.firstWaiting() < 0 {
		s.flushing = false
		for k, piece := range s.Service {
			s.slack[k] = piece.Latency
		}
	}
}

func (s *server) chooseSpeed() {
	var owed, highest float64
	for k, piece := range s.Service {
		highest = max(highest, piece.Rate)
		if s.slack[k] <= instant {
			owed = max(owed, piece.Rate)
		}
	}
	pace := s.phases[0].Pace
	if owed > 0 && (pace == HoldAndFlush || pace == Hoard && s.firstWaiting() == len(s.queues)-1) {
		s.flushing = true
	}
	switch {
	case pace == Eager || s.flushing:
		s.speed = cmp.Or(s.LinkRate, math.Inf(1))
	case pace == Steady:
		s.speed = highest
	default:
		s.speed = owed
	}
}

// share divides the speed among the queues, given the rates into their hops.
func (s *server) share(in, out []float64) {
	left := s.speed
	// A packet takes the whole server, so fluid cannot pass beside it.
	alone := s.sending
	for _, q := range s.queues {
		if alone != nil || !q.empty() && q.parcels[0].packet > 0 {
			if alone == nil && left > 0 {
				alone = q
			}
			q.share(0, in, out)
			continue
		}
		left = q.share(left, in, out)
	}
	if alone != nil {
		for _, q := range s.queues {
			q.share(0, in, out)
		}
		alone.share(s.speed, in, out)
	}
}

func (s *server) nextEvent(now float64) float64 {
	next := math.Inf(1)
	if len(s.phases) > 1 {
		next = s.phases[1].Start
	}
	if len(s.wire) > 0 {
		next = min(next, s.wire[0].date)
	}
	if s.firstWaiting() < 0 {
		return next
	}
	for _, q := range s.queues {
		next = min(next, now+q.untilHeadLeaves())
	}
	for k, piece := range s.Service {
		if s.speed < piece.Rate {
			next = min(next, now+s.slack[k]/(1-s.speed/piece.Rate))
		}
	}
	return next
}

func (s *server) advance(elapsed float64) {
	if s.firstWaiting() < 0 {
		return
	}
	for k, piece := range s.Service {
		// The curve is strict, so sending early earns no more than the latency.
		s.slack[k] = min(piece.Latency, s.slack[k]+(s.speed/piece.Rate-1)*elapsed)
	}
	for _, q := range s.queues {
		q.advance(elapsed)
		if elapsed > 0 && q.draining > 0 && !q.empty() && q.parcels[0].packet > 0 {
			s.sending = q
		}
	}
}
