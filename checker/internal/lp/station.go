package lp

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/port"
)

// A station is a queue that serves its frames in the order in which they come.
type station struct {
	server int32
	port.Service
	// credit stands for the Service's greatest credit, and may be none.
	credit fixpoint.Node
	// own and higher have the traffic of each arc in. Sources count as one arc.
	own, higher []*feed
	// route is the station alone, and routes are all that end with it, the shortest first.
	route  *route
	routes []*route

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

func (s *solver) listStations() {
	s.stations = make([][]*station, len(s.net.Servers))
	for j := range int32(len(s.net.Servers)) {
		var higher []*feed
		for k := range s.net.Ports[j].Queues {
			q := &s.net.Ports[j].Queues[k]
			service, known := s.net.ServiceOf(j, k)
			if !known {
				higher = nil // No lower queue then goes by the arrivals of higher ones.
				continue
			}
			at := &station{server: j, Service: service, credit: none, backlog: s.system.Unbounded(), busy: math.Inf(1)}
			at.route = &route{last: at, length: 1, delay: s.system.Unbounded()}
			if service.Shaped {
				at.credit = s.take(s.start.Queue(j, k).Credit.Node)
			}
			if service.Strict {
				at.higher = higher
			}
			for hops := range model.Runs(q.Hops, s.arcOf) {
				at.own = append(at.own, s.newFeed(s.intern(hops)))
			}
			for _, h := range q.Hops {
				s.hops[h].station = at
			}
			s.stations[j], higher = append(s.stations[j], at), s.join(higher, at.own)
		}
	}
}

func (s *solver) arcOf(h int32) int32 { return s.net.Hops[h].Arc }

func (s *solver) newFeed(part *set) *feed {
	f := &feed{arc: s.arcOf(part.hops[0]), parts: []*set{part}, rate: part.rate, link: math.Inf(1), frames: 1, packet: part.packet}
	if f.arc != none {
		from := &s.net.Ports[s.net.Arcs[f.arc].From]
		// Under preemption, a frame of each kind can be under way.
		if f.link = from.OutputRate; from.Preempts() {
			f.frames = 2
		}
	}
	return f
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
		both.parts, both.rate, both.packet = slices.Concat(both.parts, f.parts), both.rate+f.rate, s.net.Larger(both.packet, f.packet)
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

// inPrograms says that a station keeps the order of all its frames, and sends whenever no higher queue does.
func (at *station) inPrograms() bool { return at != nil && at.Strict && !at.Reorders }
