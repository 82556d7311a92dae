// Package port says what each server guarantees to the traffic that crosses
// it. The methods ask here, and know no scheduler by name. Each mechanism has
// a file; docs/ports.md says what is assumed of the devices.
//
// Describe works out what depends on the spec alone. Rows then states each
// guarantee as rows of a method's System.
//
// In the formulas, C is a port's line rate and T its latency. J is the part
// of T that varies. L and l are a largest and a least frame, on the wire.
package port

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
	"nclint/schema"
)

const none = model.None

// A Port is what one server guarantees. The zero Port guarantees nothing.
type Port struct {
	// WorkConserving says that the server sends whenever anything waits, so that
	// its service curve, less one packet of Blocking, is strict for all its flows
	// together. Any bound that ignores the Queues needs that.
	WorkConserving bool
	// Blocking is the Param of an undeclared packet, or none.
	Blocking int32
	// Queues part the server's hops, from the top. There are none if nothing is
	// known of the order of service.
	Queues []Queue
	// Ranked says that a flow's priority decides its queue.
	Ranked bool
	// OutputRate caps what leaves, but for one packet. It may be +Inf.
	OutputRate float64
	// Receive is the Param of the time added to flows that end after the port, or none.
	Receive int32
	// Ideal says that the linear model is all that is known of this server
	// and its flows, so that the model's worst case can really happen.
	Ideal bool

	// lineRate is the one rate at which every frame is sent, or 0 if there is none.
	lineRate   float64
	minLatency float64
	reorders   bool
	// merges says that replicas meet here, so that a hop has several before it.
	merges bool
}

// A Queue is traffic that is served in the order in which it joins.
type Queue struct {
	Priority int
	// Index is that in the spec's Queues, or none.
	Index int32
	// Hops are in the order of their server's. With Background there may be none.
	Hops       []int32
	Background bool
	// Rate is the long-term rate of Hops, and Capacity that of the queue's service.
	Rate, Capacity float64
	// Saturated says that Rate reaches Capacity, or that Background shares the
	// queue. It is false where that is all one with the whole server's being so.
	Saturated bool

	stated    *schema.Queue
	mechanism mechanism
	// largest is the Param of the queue's largest packet, and blocking that of one
	// of a lower queue that it may have to wait for. Both may be none.
	largest, blocking int32
	// fragment is the part of a preemptable packet that it may have to wait for too.
	fragment fixpoint.Term
	// slack is that of curve.Queue.
	slack float64
}

// Largest is the Param of the queue's largest packet, or none.
func (q *Queue) Largest() int32 { return q.largest }

// A mechanism serves one level of a port: a queue, or several that take turns.
type mechanism interface {
	// share sets the Capacity of the level's queues, given the rate that higher
	// levels leave, and gives the rate that the level takes of it.
	share(net *Network, level []Queue, left float64) (taken float64)
	// write bounds the level's queues, and adds what they take to what is ahead of lower ones.
	write(w *writer, level []Queue)
}

// A Network is a model and what its servers guarantee.
type Network struct {
	model.Network
	Ports []Port
	// Timings is by hop.
	Timings []Timing
	// Settings describes the model's Params of that kind.
	Settings []Setting
	// Precision is the Param of the clocks, or none.
	Precision int32

	spec          *schema.Network
	settingParams map[Setting]int32
	// remembers says that some mechanism looks at a flow's delays before its port.
	remembers bool
	runs      map[int32]run
	windows   map[gateKey]*gate.Windows
}

// A scheduler describes a server that has it.
type scheduler func(n *Network, j int32, port *Port)

var schedulers = map[schema.Scheduler]scheduler{
	"":               arbitrary,
	schema.Arbitrary: arbitrary,
	schema.FIFO:      fifo,
	schema.Priority:  priority,
}

// arbitrary sends whenever anything waits, in any order.
func arbitrary(_ *Network, _ int32, port *Port) { port.WorkConserving = true }

// fifo has one queue for all.
func fifo(n *Network, j int32, port *Port) {
	server := &n.Servers[j]
	port.WorkConserving, port.Queues = true, []Queue{{
		Index: none, Hops: server.Hops, Rate: n.Rate(server.Hops), Capacity: server.Service[server.LongTerm].Rate,
		stated: &unset, mechanism: strict{}, largest: n.LargestPacket(server.Hops), blocking: none, slack: server.Slack,
	}}
}

// Describe fails for a mechanism that it does not know: to guess would be unsound.
func Describe(spec *schema.Network, net *model.Network) (*Network, error) {
	n := &Network{Network: *net, Ports: make([]Port, len(net.Servers)), spec: spec, settingParams: map[Setting]int32{}, windows: map[gateKey]*gate.Windows{}}
	n.Precision = n.setting("precision", "the clock", spec.Precision, 0)
	for j := range n.Ports {
		stated := &spec.Servers[j]
		schedule, known := schedulers[stated.Scheduler]
		if !known {
			return nil, fmt.Errorf("server %s has the unknown scheduler %q", stated.Name, stated.Scheduler)
		}
		port := &n.Ports[j]
		*port = n.newPort(stated)
		schedule(n, int32(j), port)
	}
	for hop := range n.Meetings {
		n.Ports[n.Hops[hop].Server].merges, n.remembers = true, true
	}
	for j := range n.Ports {
		n.Ports[j].Ideal = !n.Ports[j].Informative() && n.hasLinearCurves(&n.Servers[j])
	}
	n.listTimings()
	return n, nil
}

func (n *Network) newPort(stated *schema.Server) Port {
	port := Port{Blocking: none, Receive: none, OutputRate: math.Inf(1), minLatency: valueOf(stated.MinLatency), reorders: stated.Reorders}
	if stated.LinkRate != nil {
		if port.OutputRate = stated.LinkRate.Value; len(stated.Service) == 1 && stated.Service[0].Rate.Value == port.OutputRate {
			port.lineRate = port.OutputRate
		}
	}
	if stated.Port != nil {
		receiver := &n.spec.Nodes[stated.Port.To]
		port.Receive = n.setting("receive_latency", receiver.Name, receiver.ReceiveLatency, 0)
	}
	return port
}

// Informative says that more is known than that the port never idles.
func (p *Port) Informative() bool {
	return !p.Linear() || p.Queues != nil || !math.IsInf(p.OutputRate, 1) || p.minLatency > 0
}

// LineRate is 0 unless the port is a latency, and then a wire of that one rate.
func (p *Port) LineRate() float64 { return p.lineRate }

// MinLatency is the least of the latency.
func (p *Port) MinLatency() float64 { return p.minLatency }

// Preempts says that a frame may interrupt another on the link.
func (p *Port) Preempts() bool {
	return len(p.Queues) > 0 && p.Queues[len(p.Queues)-1].stated.Preemptable
}

// SendsAtOnce says that one of the port's queues holds only declared frames, and
// sends one whenever the wire, the higher queues and its gate let it.
func (p *Port) SendsAtOnce(q *Queue) bool {
	takesTurns := func(other Queue) bool { return other.stated.Quantum != nil || other.stated.Weight > 0 }
	return p.lineRate > 0 && !q.Background && !p.Preempts() && !slices.ContainsFunc(p.Queues, takesTurns) &&
		(q.mechanism == strict{} && !q.stated.Regulated || q.Gate() != nil && q.stated.IdleSlope == nil)
}

// Linear says that the tree methods can cross the port.
func (p *Port) Linear() bool { return p.WorkConserving && !p.merges }

func (n *Network) hasLinearCurves(server *model.Server) bool {
	return len(server.Service) == 1 && server.Largest == none &&
		!slices.ContainsFunc(server.Hops, func(h int32) bool { return len(n.flowOf(h).Arrival) > 1 })
}

// KeepsUp says that a server's strict service curve bounds all its traffic in
// the linear model, whatever the order of service.
func (n *Network) KeepsUp(server int32) bool {
	return n.Ports[server].Linear() && n.Servers[server].Slack >= 0
}

// Disorder is the Param of the time by which a hop's own frames may overtake
// each other, or none. They can where replicas meet at a node that reorders.
func (n *Network) Disorder(hop int32) int32 {
	if j := n.Hops[hop].Server; n.Ports[j].reorders && n.Meetings[hop] != nil {
		return n.Servers[j].LatencyParam(0)
	}
	return none
}

// QueueOf is nil at a server without queues.
func (n *Network) QueueOf(hop int32) *Queue {
	if k := n.Timings[hop].Queue; k != none {
		return &n.Ports[n.Hops[hop].Server].Queues[k]
	}
	return nil
}

func (n *Network) flowOf(hop int32) *model.Flow { return &n.Flows[n.Hops[hop].Flow] }

// valueOf is 0 for a quantity that is not stated.
func valueOf(q *schema.Quantity) float64 {
	if q == nil {
		return 0
	}
	return q.Value
}
