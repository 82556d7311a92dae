package contract

import (
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
)

// Rows states the contracts as rows of one System. A method lets each port's
// Writer write, may Offer bounds of its own, and must then Settle each hop and
// define its bursts.
type Rows struct {
	traffic.Table
	Hops []HopRows
	// Queues is by server, and then as the port's.
	Queues [][]QueueRows
	// Before is, for each hop that an Entrance renews, the greatest delay from
	// the source to where its own span begins. It is nil unless the network Remembers.
	Before []fixpoint.Node
	// Held is, for each hop that is held, the longest from reaching its node to joining the queue.
	Held map[int32]fixpoint.Node

	net      *Network
	usePorts bool
	// spans stand for the hops' Span in rows that are written earlier. It is nil
	// unless the network Remembers.
	spans []fixpoint.Node
}

// HopRows are the nodes of one hop. Any but After may be none.
type HopRows struct {
	// Span bounds the time that the hop's Timing describes, and Delay the time
	// at its own server, where that is another.
	Span, Delay, Backlog fixpoint.Node
	// After is the first of the bursts after the hop, one for each piece of its Source.
	After fixpoint.Node
}

// QueueRows are the nodes of one queue. Those of a part that its contract lacks are none.
type QueueRows struct {
	Backlog fixpoint.Node
	// Credit has the greatest credit as its node, and the slope at which that grows.
	Credit curve.Line
	// Load is the most that one Slot holds, and Drain the time that it takes to
	// send. OnTime is Drain, if this and all earlier slots suffice.
	Load, Drain, OnTime fixpoint.Node
}

// An Entrance stands before a queue, and gives some hops a new curve in place
// of the one that they come with. It is called once for a System. The function
// that it gives is called for each of its hops, and must set Rows.Before.
type Entrance func(rows *Rows) func(hop int32) traffic.Source

// NewRows gives each hop its arrival curve. Without usePorts, no link limits them.
func NewRows(net *Network, system *fixpoint.System, usePorts bool) *Rows {
	r := &Rows{
		Hops:     make([]HopRows, len(net.Hops)),
		Queues:   make([][]QueueRows, len(net.Ports)),
		net:      net,
		usePorts: usePorts,
	}
	r.Table = traffic.Table{
		Net:     &net.Network,
		System:  system,
		Sources: make([]traffic.Source, len(net.Hops)),
		InletOf: r.inletOf,
	}
	for j := range int32(len(net.Ports)) {
		r.addQueues(j)
	}
	if net.Remembers {
		r.addSpans()
	}
	r.addHops()
	return r
}

// Enter makes new rows take their turn with a server's.
func (r *Rows) Enter(j int32) { r.System.Stage = r.net.Servers[j].Stage }

// addQueues gives unknowns to what the rows of other servers use.
func (r *Rows) addQueues(j int32) {
	r.Enter(j)
	queues := r.net.Ports[j].Queues
	r.Queues[j] = make([]QueueRows, len(queues))
	for k := range queues {
		rows := QueueRows{Backlog: none, Credit: curve.Zero, Load: none, Drain: none, OnTime: none}
		if credit := queues[k].Credit; credit != nil {
			rows.Credit = curve.Line{Node: r.System.Unknown(), Slope: credit.Slope}
		}
		if queues[k].Slot != nil {
			rows.OnTime = r.System.Unknown()
		}
		r.Queues[j][k] = rows
	}
}

func (r *Rows) addSpans() {
	r.Before = slices.Repeat([]fixpoint.Node{none}, len(r.net.Hops))
	r.Held = map[int32]fixpoint.Node{}
	r.spans = make([]fixpoint.Node, len(r.net.Hops))
	for h := range r.spans {
		r.Enter(r.net.Hops[h].Server)
		r.spans[h] = r.System.Unknown()
	}
}

func (r *Rows) addHops() {
	net := r.net
	renewals := make([]func(int32) traffic.Source, len(net.Entrances))
	for k, entrance := range net.Entrances {
		renewals[k] = entrance(r)
	}
	lines := make(curve.Lines, 0, len(net.Hops))
	for h := range int32(len(net.Hops)) {
		r.Enter(net.Hops[h].Server)
		if timing := &net.Timings[h]; timing.Renewed() {
			r.Sources[h] = renewals[timing.Entrance-1](h)
		} else {
			r.Sources[h], lines = r.Leaving(net.Hops[h].Parent, net.FlowOf(h), lines)
		}
		r.Hops[h] = HopRows{Span: none, Delay: none, Backlog: none, After: r.System.Unknown()}
		for range r.Sources[h].Pieces[1:] {
			r.System.Unknown()
		}
	}
}

// Leaving is a flow's curve after a hop or, for none, at its source. It appends its pieces to lines.
func (r *Rows) Leaving(hop int32, flow *model.Flow, lines curve.Lines) (traffic.Source, curve.Lines) {
	start := len(lines)
	var longTerm fixpoint.Node
	if hop == none {
		longTerm = flow.BurstParam(flow.LongTerm)
		for p, bucket := range flow.Arrival {
			lines = append(lines, curve.Line{Node: flow.BurstParam(p), Slope: bucket.Rate})
		}
	} else {
		for p, piece := range r.Sources[hop].Pieces {
			after := r.Hops[hop].After + fixpoint.Node(p)
			lines = append(lines, curve.Line{Node: after, Slope: piece.Slope})
			if piece.Node == r.Sources[hop].LongTerm {
				longTerm = after
			}
		}
	}
	return traffic.Source{Pieces: slices.Clip(lines[start:]), LongTerm: longTerm}, lines
}

// inletOf gives the caps on a hop. None survives an Entrance.
func (r *Rows) inletOf(h int32) traffic.Inlet {
	net := r.net
	hop := &net.Hops[h]
	if !r.usePorts || net.Timings[h].Renewed() {
		return traffic.Inlet{Arc: none}
	}
	link := net.CapOn(hop.Arc)
	if !link.Holds() {
		return traffic.Inlet{Arc: none}
	}
	inlet := traffic.Inlet{Arc: hop.Arc, Rate: link.Rate}
	from := net.Arcs[hop.Arc].From
	port := &net.Ports[from]
	k := net.Timings[hop.Parent].Queue
	if k == none {
		inlet.Interrupted = !port.Has(Uninterrupted)
		return inlet
	}
	q := &port.Queues[k]
	inlet.Interrupted = !q.Has(Uninterrupted)
	if q.Credit != nil && q.Credit.CapsOutput {
		inlet.Shaper = &r.Queues[from][k].Credit
	}
	return inlet
}

// Offer gives a hop more bounds, which may be none.
func (r *Rows) Offer(h int32, span, backlog fixpoint.Node) {
	hop := &r.Hops[h]
	hop.Span = r.System.Min(hop.Span, span)
	hop.Backlog = r.System.Min(hop.Backlog, backlog)
}

// Settle ends the offers to a hop. One that has had none has no bound.
func (r *Rows) Settle(h int32) {
	if r.Hops[h].Span == none {
		r.Hops[h].Span = r.System.Unbounded()
	}
	if r.spans != nil {
		r.System.Define(r.spans[h], fixpoint.Of(r.Hops[h].Span))
	}
}

// Service is a server's whole service curve, negated.
func (r *Rows) Service(j int32) curve.Lines {
	server := &r.net.Servers[j]
	lines := make(curve.Lines, len(server.Service))
	for p, piece := range server.Service {
		withheld := r.System.Sum(fixpoint.Add(nil, server.LatencyParam(p), piece.Rate))
		lines[p] = curve.Line{Node: withheld, Slope: -piece.Rate}
	}
	return lines
}
