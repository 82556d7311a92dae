package resolved

import (
	"iter"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// The schedulers that loading tells apart, with the values of schema.Scheduler.
const (
	Arbitrary = "arbitrary"
	Priority  = "priority"
)

// A Server is an entry of the field servers, or a port.
type Server struct {
	Name string
	Span source.Span
	// Port is nil in a spec of servers.
	Port *Port
	// Levels give its plain settings. They are empty for an idle port, which
	// is only listed after a mistake.
	Levels Levels

	Scheduler string
	LinkRate  Quantity

	// The rest needs the scheduler Priority.
	PriorityMap map[int]int
	Background  *document.Node
	Gates       *Gates
	// Queues are those with settings or traffic, from the top. A server that is
	// no more than strict priority has none.
	Queues []*Queue
	Config *Config
}

// Gates is a schedule. Servers that take it from the same node share it.
type Gates struct {
	Body *document.Node
	// Cycle is the sum of the entries, in picoseconds.
	Cycle float64
}

// PicosecondsPerSecond converts to the unit in which schedules are worked out.
const PicosecondsPerSecond = 1e12

// Pieces counts those of the service curve.
func (s *Server) Pieces() int {
	if service := s.curve(); service != nil {
		return len(service.ValidItems())
	}
	return 1
}

// curve is the field service, which only a server that is no port can have.
func (s *Server) curve() *document.Node {
	if s.Port != nil {
		return nil
	}
	return s.Levels[OwnLevel].Get("service")
}

// Rate is that of a piece of the service curve.
func (s *Server) Rate(piece int) Quantity {
	if s.Port != nil {
		return s.LinkRate
	}
	return Rate(Pieces(s.Levels[OwnLevel], "service")[piece].Get("rate"))
}

// Latency is that of a piece of the service curve.
func (s *Server) Latency(piece int) Quantity {
	if s.Port != nil {
		return Time(s.Levels.Get("latency"))
	}
	return Time(Pieces(s.Levels[OwnLevel], "service")[piece].Get("latency"))
}

// Propagation is the constant delay after the server. Only a port inherits it.
func (s *Server) Propagation() Quantity {
	if s.Port != nil {
		return Time(s.Levels.Get("propagation"))
	}
	return Time(s.Levels[OwnLevel].Get("propagation"))
}

// MinLatency is not stated for a general service curve, which has no single latency.
func (s *Server) MinLatency() Quantity {
	if s.Pieces() != 1 {
		return Quantity{}
	}
	return Time(s.Levels.Get("min_latency"))
}

// CutThrough is the part of a frame that must have come before it can be forwarded.
func (s *Server) CutThrough() Quantity { return Size(s.Levels.Get("cut_through")) }

// LatencyVaries says whether there is a time in which frames could overtake each other.
func (s *Server) LatencyVaries() bool {
	return s.Pieces() == 1 && s.Latency(0).Value > s.MinLatency().Value
}

// Reorders says whether frames from different links may overtake each other.
func (s *Server) Reorders() bool { return s.Levels.Get("reorders").IsTrue() && s.LatencyVaries() }

// QueueFor gives the number of the queue that a priority joins.
func (s *Server) QueueFor(priority int) int {
	if queue, mapped := s.PriorityMap[priority]; mapped {
		return queue
	}
	return priority
}

// BackgroundPriority is that of the traffic that is not declared.
func (s *Server) BackgroundPriority() int { return s.Background.Get("priority").IntOr(0) }

// BusyQueues yields the Queues with traffic.
func (s *Server) BusyQueues() iter.Seq[*Queue] {
	return func(yield func(*Queue) bool) {
		for _, q := range s.Queues {
			if q.Busy && !yield(q) {
				return
			}
		}
	}
}

// Preempts says whether a queue with traffic is preemptable.
func (s *Server) Preempts() bool {
	for q := range s.BusyQueues() {
		if q.Preemptable() {
			return true
		}
	}
	return false
}
