package contract

import (
	"math"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/model"
)

const none = model.None

// A Port is the contract of one server.
type Port struct {
	// Promises hold for all its traffic. A queue may make more.
	Promises
	// Queues part the server's hops, from the top. There are none if nothing is
	// known of the order of service.
	Queues []Queue
	// Writer states the service of the Queues. It may be nil.
	Writer Writer
	// Ranked says that a flow's priority decides its queue.
	Ranked bool
	// Ideal says that the linear model is all that is known of this server
	// and its flows, so that the model's worst case can really happen.
	Ideal bool
	// Blocking is the Param of an undeclared packet, or none.
	Blocking int32
	// Receive is the Param of the time added to flows that end after the port, or none.
	// Where they end at several nodes it is the largest, and Receives has each path's own.
	Receive  int32
	Receives map[PathOf]int32
	// Share is nil unless other ports take turns on the same wire.
	Share *Share
	// OutputRate is the most that its link carries. It may be +Inf.
	OutputRate float64
	// LineRate is 0 unless the port is a latency, and then a wire of that one rate.
	LineRate float64
	// MinLatency is the least time from a frame's arrival to the end of its latency.
	// With CutThrough it may be negative.
	MinLatency float64
	// CutThrough is nil where frames are stored whole.
	CutThrough *CutThrough
	// CutCost is the bits that each interruption adds to a frame.
	CutCost float64
	// LongestUncut is the most bits of an interruptible frame that an express one waits for.
	LongestUncut float64
}

// PathOf names one of the Paths of a flow.
type PathOf struct {
	Flow int32
	Path int
}

// ReceiveOn is Receive for one path that ends after the port.
func (p *Port) ReceiveOn(path PathOf) int32 {
	if receive, known := p.Receives[path]; known {
		return receive
	}
	return p.Receive
}

// A Share is what a port gets of a wire that is not its own.
type Share struct {
	// Capacity is the rate of the port's flows, over the part of the wire's time
	// that they need with all that may come between their frames.
	Capacity float64
	// Saturated says that this is too little for a bound.
	Saturated bool
}

// A Writer offers each hop of a port the bounds of its queue.
type Writer interface {
	// Write is given the server's whole service curve, negated.
	Write(rows *Rows, service curve.Formula)
	// Classes states the strict service of each queue.
	Classes() []Class
	// Together states that of some queues as one, given their places from the top.
	// Its curves need hold only from the earliest start of their backlogs.
	Together(places []int) Class
}

// WorkConserving says that the service curve is strict for all flows together.
func (p *Port) WorkConserving() bool { return p.Has(Served | NeverIdles) }

// Linear says that the tree methods can cross the port as a whole.
func (p *Port) Linear() bool { return p.Has(Served | NeverIdles | Unmerged) }

// Informative says that more is known than that the port never idles.
func (p *Port) Informative() bool {
	return !p.Linear() || p.Queues != nil || !math.IsInf(p.OutputRate, 1) || p.MinLatency != 0
}

// SendsAtOnce says that one of the port's queues holds only declared frames, and
// puts one on the wire whenever it may.
func (p *Port) SendsAtOnce(q *Queue) bool {
	return p.LineRate > 0 && !q.Background && q.Has(Served|Eager)
}

// A Cap limits what a link brings in a time t to Rate·t, and one whole packet
// for each of the Frames that can be under way as that time begins.
type Cap struct {
	// Rate is +Inf if nothing is promised.
	Rate   float64
	Frames int
}

// Holds says that there is a limit.
func (c Cap) Holds() bool { return !math.IsInf(c.Rate, 1) }

// NoCap is that of traffic that comes by no link.
func NoCap() Cap { return Cap{Rate: math.Inf(1), Frames: 1} }

// capTo is the Cap on what the port sends to another.
func (p *Port) capTo(next *Port) Cap {
	switch {
	case !next.Has(ByLastBit):
		return NoCap()
	case p.Has(Uninterrupted):
		return Cap{Rate: p.OutputRate, Frames: 1}
	case p.Has(OneInterrupted):
		return Cap{Rate: p.OutputRate, Frames: 2}
	default:
		return NoCap()
	}
}
