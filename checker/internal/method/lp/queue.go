package lp

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// A queue is one of a port's whose contract states a Service.
type queue struct {
	contract.Service
	// place is that among the queues of the server.
	server, place int32
	// gate is nil unless the Service is Windowed.
	gate *contract.Gate
	// latency is the Param of the time before the Service, or none. spread is
	// the part of it that varies, within which frames overtake each other if it reorders.
	latency  int32
	spread   float64
	reorders bool
	// slip is the most by which a frame may take its place before it arrives, if that
	// place is dated a whole latency before it joins. It is 0 where places go by arrival.
	slip float64
	// slipNode stands for slip, and is none for 0.
	slipNode fixpoint.Node
	// credit stands for the greatest credit of a Reserved service, and is otherwise none.
	credit fixpoint.Node
	// own and higher have the traffic of each arc in. Sources count as one arc.
	own, higher []*feed
	// periodic says that some of that traffic is.
	periodic bool
	// route is the queue alone.
	route *route

	backlog fixpoint.Node
	// busy is the longest that it or a higher queue has frames without a break.
	busy float64
}

// A feed is traffic that comes to a server by one arc.
type feed struct {
	arc int32
	// parts has a set for each queue.
	parts []*set
	rate  float64
	// The link brings at most frames·packet + link·t. link may be +Inf.
	link, frames float64
	packet       int32
}

func (s *solver) listQueues(needed []bool) {
	s.queues = make([][]*queue, len(s.net.Servers))
	s.routes = make([][]*route, len(s.net.Servers))
	for j := range int32(len(s.net.Servers)) {
		if !needed[j] {
			continue
		}
		var higher []*feed
		for k := range s.net.Ports[j].Queues {
			q := &s.net.Ports[j].Queues[k]
			if q.Service.Kind == contract.Unstated {
				continue
			}
			at := s.newQueue(j, k)
			if at.Kind == contract.Leftover {
				at.higher = higher
				higher = s.join(higher, at.own)
			}
			at.periodic = slices.ContainsFunc(at.own, s.hasSteps) || slices.ContainsFunc(at.higher, s.hasSteps)
			for _, h := range q.Hops {
				s.hops[h].queue = at
			}
			s.queues[j] = append(s.queues[j], at)
		}
	}
}

// newQueue is for queue k of server j.
func (s *solver) newQueue(j int32, k int) *queue {
	port := &s.net.Ports[j]
	q := &port.Queues[k]
	at := &queue{
		Service:  q.Service,
		server:   j,
		place:    int32(k),
		gate:     q.Gate,
		latency:  none,
		reorders: !s.net.KeepsOrder(q),
		slipNode: none,
		credit:   none,
		backlog:  s.system.Unbounded(),
		busy:     math.Inf(1),
	}
	at.route = &route{last: at, length: 1, delay: s.system.Unbounded()}
	server := &s.net.Servers[j]
	if latency := server.Service[server.LongTerm].Latency; latency > 0 {
		at.latency = server.LatencyParam(server.LongTerm)
	}
	lead := 0.0
	for m := range port.Queues[:k+1] {
		lead = max(lead, s.net.LongestLead(port.Queues[m].Hops))
	}
	at.spread = max(s.value(at.latency)-port.LeastLatency(), 0) + lead
	if at.spread > 0 && (at.reorders || lead > 0) {
		at.slip = at.spread
		at.slipNode = s.system.Record(at.slip, fixpoint.Add(nil, model.One, at.slip))
	}
	if at.Kind == contract.Reserved {
		at.credit = s.take(s.start.Queue(j, k).Credit.Node)
	}
	for hops := range model.Runs(q.Hops, s.arcOf) {
		at.own = append(at.own, s.newFeed(s.intern(hops)))
	}
	return at
}

func (s *solver) arcOf(h int32) int32 { return s.net.Hops[h].Arc }

func (s *solver) newFeed(part *set) *feed {
	arc := s.arcOf(part.hops[0])
	link := s.net.CapOn(arc)
	return &feed{arc: arc, parts: []*set{part}, rate: part.rate, link: link.Rate, frames: float64(link.Frames), packet: part.packet}
}

// join gives the feeds of two lists together, and changes neither.
func (s *solver) join(a, b []*feed) []*feed {
	joined := slices.Clone(a)
	for _, f := range b {
		k := slices.IndexFunc(a, func(other *feed) bool { return other.arc == f.arc })
		if k < 0 {
			joined = append(joined, f)
			continue
		}
		both := *a[k]
		both.packet = s.net.Larger(both.packet, f.packet)
		both.parts = slices.Concat(both.parts, f.parts)
		both.rate += f.rate
		joined[k] = &both
	}
	return joined
}

func (s *solver) burstOf(parts []*set) (total float64) {
	for _, part := range parts {
		total += s.value(part.burst)
	}
	return total
}

// inPrograms says that a queue sends whenever no higher queue does.
func (at *queue) inPrograms() bool {
	return at != nil && at.Kind == contract.Leftover
}
