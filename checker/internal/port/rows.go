package port

import (
	"math"
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
)

// Rows states the ports' guarantees as rows of one System. A method calls
// Write for each server, may Offer bounds of its own, and must then Settle each
// hop and define its bursts.
type Rows struct {
	traffic.Table
	Hops []HopRows
	// Queues is by server, and then as the port's.
	Queues [][]QueueRows

	net      *Network
	usePorts bool
	// spans stand for the hops' Span in rows that are written earlier. before is
	// the greatest delay from the source to where a hop's own span begins, if
	// that is more than the sum of those before. Both are nil unless net.remembers.
	spans, before []fixpoint.Node
	// held is the longest that a regulated hop is at its node before it joins the queue.
	held map[int32]fixpoint.Node
}

// HopRows are the nodes of one hop. Any but After may be none.
type HopRows struct {
	// Span bounds the time that the hop's Timing describes, and Delay the time
	// at its own server, where that is another.
	Span, Delay, Backlog fixpoint.Node
	// After is the first of the bursts after the hop, one for each piece of its Source.
	After fixpoint.Node
}

// QueueRows are the nodes of one queue. Those of a mechanism that it lacks are none.
type QueueRows struct {
	Backlog fixpoint.Node
	// Credit has a credit-based shaper's greatest credit as its node, and the idle slope.
	Credit curve.Line
	// Load is the most that one slot of a cyclic queue holds, and Drain the time
	// that it takes to send. onTime is Drain, if this and all earlier slots suffice.
	Load, Drain, onTime fixpoint.Node
}

// NewRows gives each hop its arrival curve. Without usePorts, no link limits them.
func NewRows(net *Network, system *fixpoint.System, usePorts bool) *Rows {
	r := &Rows{net: net, usePorts: usePorts, Hops: make([]HopRows, len(net.Hops)), Queues: make([][]QueueRows, len(net.Ports))}
	r.Table = traffic.Table{Net: &net.Network, System: system, Sources: make([]traffic.Source, len(net.Hops)), InletOf: r.inletOf}
	for j := range net.Ports {
		r.addQueues(int32(j))
	}
	var regulators map[int32]fixpoint.Node
	if net.remembers {
		r.spans, r.before = make([]fixpoint.Node, len(net.Hops)), slices.Repeat([]fixpoint.Node{none}, len(net.Hops))
		for h := range r.spans {
			r.enter(net.Hops[h].Server)
			r.spans[h] = system.Unknown()
		}
		regulators = r.boundRegulators()
	}
	lines := make(curve.Lines, 0, len(net.Hops))
	for h := range int32(len(net.Hops)) {
		switch r.enter(net.Hops[h].Server); {
		case net.Timings[h].Regulated:
			r.Sources[h] = r.regulate(h, regulators[h])
		case net.Meetings != nil && net.Meetings[h] != nil:
			r.Sources[h] = r.eliminate(h)
		default:
			r.Sources[h], lines = r.leaving(net.Hops[h].Parent, net.flowOf(h), lines)
		}
		r.Hops[h] = HopRows{Span: none, Delay: none, Backlog: none, After: system.Unknown()}
		for range r.Sources[h].Pieces[1:] {
			system.Unknown()
		}
	}
	return r
}

// enter makes new rows take their turn with a server's.
func (r *Rows) enter(j int32) { r.System.Stage = r.net.Servers[j].Stage }

func (r *Rows) addQueues(j int32) {
	r.enter(j)
	queues := r.net.Ports[j].Queues
	r.Queues[j] = make([]QueueRows, len(queues))
	for k := range queues {
		rows := QueueRows{Backlog: none, Credit: curve.Zero, Load: none, Drain: none, onTime: none}
		// Other servers' rows use these.
		if stated := queues[k].stated; stated.IdleSlope != nil {
			rows.Credit = curve.Line{Node: r.System.Unknown(), Slope: stated.IdleSlope.Value}
		} else if stated.Slot != nil {
			rows.onTime = r.System.Unknown()
		}
		r.Queues[j][k] = rows
	}
}

// leaving is a flow's curve after a hop or, for none, at its source. It appends its pieces to lines.
func (r *Rows) leaving(hop int32, flow *model.Flow, lines curve.Lines) (traffic.Source, curve.Lines) {
	start := len(lines)
	if hop == none {
		for p, bucket := range flow.Arrival {
			lines = append(lines, curve.Line{Node: flow.BurstParam(p), Slope: bucket.Rate})
		}
		return traffic.Source{Pieces: slices.Clip(lines[start:]), LongTerm: flow.BurstParam(flow.LongTerm)}, lines
	}
	source := traffic.Source{}
	for p, piece := range r.Sources[hop].Pieces {
		after := r.Hops[hop].After + fixpoint.Node(p)
		if lines = append(lines, curve.Line{Node: after, Slope: piece.Slope}); piece.Node == r.Sources[hop].LongTerm {
			source.LongTerm = after
		}
	}
	source.Pieces = slices.Clip(lines[start:])
	return source, lines
}

// inletOf gives the caps on a hop. None survives a regulator or a meeting of
// replicas, and a credit-based shaper has none behind a gate.
func (r *Rows) inletOf(h int32) traffic.Inlet {
	net, hop := r.net, &r.net.Hops[h]
	if hop.Arc == none || !r.usePorts || net.Timings[h].Regulated {
		return traffic.Inlet{Arc: none}
	}
	from := net.Arcs[hop.Arc].From
	inlet := traffic.Inlet{Arc: hop.Arc, Rate: net.Ports[from].OutputRate}
	if math.IsInf(inlet.Rate, 1) {
		return traffic.Inlet{Arc: none}
	}
	if k := net.Timings[hop.Parent].Queue; k != none && !net.Ports[from].WorkConserving {
		inlet.Preemptable = net.Ports[from].Queues[k].stated.Preemptable
		if credit := &r.Queues[from][k].Credit; credit.Node != none && net.Ports[from].Queues[k].Gate() == nil {
			inlet.Shaper = credit
		}
	}
	return inlet
}

// Offer gives a hop more bounds, which may be none.
func (r *Rows) Offer(h int32, span, backlog fixpoint.Node) {
	hop := &r.Hops[h]
	hop.Span, hop.Backlog = r.System.Min(hop.Span, span), r.System.Min(hop.Backlog, backlog)
}

// Settle ends the offers to a hop.
func (r *Rows) Settle(h int32) {
	if r.Hops[h].Span == none {
		r.Hops[h].Span = r.System.Unbounded()
	}
	if r.spans != nil {
		r.System.Define(r.spans[h], fixpoint.Add(nil, r.Hops[h].Span, 1))
	}
}

// DelayTo appends the greatest delay from a flow's source to the end of the
// link after a hop, which may be none.
func (r *Rows) DelayTo(hop int32, terms []fixpoint.Term) []fixpoint.Term {
	terms, start := r.delaySince(hop, terms)
	if start != none {
		terms = fixpoint.Add(terms, r.before[start], 1)
	}
	return terms
}

// delaySince is DelayTo from the last regulator or meeting of replicas on. It
// gives the hop of that, or none if it has gone back to the source.
func (r *Rows) delaySince(hop int32, terms []fixpoint.Term) (_ []fixpoint.Term, start int32) {
	net := r.net
	for hop != none {
		if r.spans == nil {
			terms = fixpoint.Add(terms, r.Hops[hop].Span, 1)
		} else {
			terms = fixpoint.Add(terms, r.spans[hop], 1)
		}
		if server := &net.Servers[net.Hops[hop].Server]; server.Propagation > 0 {
			terms = fixpoint.Add(terms, server.PropagationParam(), 1)
		}
		if hop = net.Timings[hop].Since; net.remembers && (net.Timings[hop].Regulated || net.Meetings[hop] != nil) {
			return terms, hop
		}
		hop = net.Hops[hop].Parent
	}
	return terms, none
}

// jitterBefore appends the most by which two delays differ from the source to
// where a hop's own span begins.
func (r *Rows) jitterBefore(h int32, terms []fixpoint.Term) []fixpoint.Term {
	if r.before[h] == none {
		terms = r.DelayTo(r.net.Hops[h].Parent, terms)
	} else {
		terms = fixpoint.Add(terms, r.before[h], 1)
	}
	return fixpoint.Add(terms, model.One, -r.net.leastBefore(h))
}

// sum is System.Sum, but none for no terms.
func (r *Rows) sum(terms []fixpoint.Term) fixpoint.Node {
	if len(terms) == 0 {
		return none
	}
	return r.System.Sum(terms)
}

// Service is a server's whole service curve, negated.
func (r *Rows) Service(j int32) curve.Lines {
	server := &r.net.Servers[j]
	lines := make(curve.Lines, len(server.Service))
	for p, piece := range server.Service {
		lines[p] = curve.Line{Node: r.System.Sum(fixpoint.Add(nil, server.LatencyParam(p), piece.Rate)), Slope: -piece.Rate}
	}
	return lines
}
