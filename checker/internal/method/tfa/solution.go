// Package tfa is total flow analysis: it bounds a network server by server,
// with whole curves and all that each port guarantees. Cycles are closed by
// Theorem 1 of the paper that package tree follows. The other results are from
// Le Boudec and Thiran, "Network Calculus", 2001.
package tfa

import (
	"context"
	"math"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

const none = model.None

// Options say what the analysis uses, besides the curves.
type Options struct {
	// UsePorts uses the ports' queues and output rates.
	UsePorts bool
	// Known, if set, gives another method's bound on the burst after a hop,
	// and the way to its origin. The analysis then refines that method. It also
	// tries every server as if nothing were known of its queues, so that
	// knowing them never makes a bound worse.
	Known func(hop int32) (float64, func() fixpoint.Expr)
	// KnownSpan, if set, does the same for the delay of a hop.
	KnownSpan func(hop int32) (float64, func() fixpoint.Expr)
	// Coarse, if set, says that a server with many hops is not worth rows for
	// each, as its bounds will be infinite or rough whatever is done.
	Coarse func(server int32) bool
	// Delays, if set, holds another method's bound on the delay of each hop.
	Delays []float64
}

// A Solution holds the bounds of every hop and server. It is safe for
// concurrent use.
type Solution struct {
	net     *contract.Network
	options Options
	system  *fixpoint.System
	rows    *contract.Rows
	// servers holds the queue of all that crosses each work-conserving server,
	// and backlogs its bound. For the others they are nil and none.
	servers  []*curve.Queue
	backlogs []fixpoint.Node
	// leads holds how long before its arrival a frame can take the wire of each server, or none.
	leads []fixpoint.Node
	// coneServers counts those that can reach each, up to manyServers.
	coneServers func() []int
}

// manyServers is the number past which their count no longer matters to what each may cost.
const manyServers = 1000

// Solve writes the rows of every server, and solves them together.
func Solve(ctx context.Context, net *contract.Network, options Options) (*Solution, error) {
	s := &Solution{
		net: net, options: options,
		system:   fixpoint.New(net.Values, 4*len(net.Hops)),
		servers:  make([]*curve.Queue, len(net.Servers)),
		backlogs: make([]fixpoint.Node, len(net.Servers)),
		leads:    make([]fixpoint.Node, len(net.Servers)),
	}
	s.coneServers = sync.OnceValue(func() []int { return net.ConeSums(manyServers, func(int32) int { return 1 }) })
	s.rows = contract.NewRows(net, s.system, options.UsePorts)
	for _, j := range net.Order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.system.Stage = net.Servers[j].Stage
		s.addServer(j)
	}
	s.rows.Solved = true
	return s, s.system.Solve(ctx)
}

// System is the solved system of the unknowns.
func (s *Solution) System() *fixpoint.System { return s.system }

// Delay appends to terms a bound on the delay from a flow's source to the end
// of hop last. It never claims to be the worst case itself.
func (s *Solution) Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	return s.rows.DelayTo(last, terms), false
}

// HopDelay bounds the time from reaching a hop's server until the last bit has left it.
func (s *Solution) HopDelay(h int32) float64 { return s.Value(s.Span(h)) }

// Span is the node of HopDelay.
func (s *Solution) Span(h int32) fixpoint.Node {
	if rows := &s.rows.Hops[h]; rows.Delay != none {
		return rows.Delay
	}
	return s.rows.Hops[h].Span
}

// Burst is the node of the long-term burst with which a hop reaches its server, or leaves an entrance.
func (s *Solution) Burst(h int32) fixpoint.Node { return s.rows.Sources[h].LongTerm }

// Leaving bounds the long-term burst after a hop, with each frame of a periodic flow counted as a full one.
func (s *Solution) Leaving(h int32) fixpoint.Expr {
	flow := s.net.FlowOf(h)
	if flow.Charge() == flow.Shortest {
		source, _ := s.rows.Leaving(h, flow, nil)
		return fixpoint.Expr{System: s.system, Terms: fixpoint.Of(source.LongTerm)}
	}
	burst := fixpoint.Of(flow.BurstParam(flow.LongTerm))
	for _, term := range s.rows.DelayTo(h, nil).Plus(model.One, -s.net.Timings[h].Least) {
		burst = burst.Plus(term.Node, term.Weight*flow.Rate())
	}
	return fixpoint.Expr{System: s.system, Terms: burst}
}

// Queue gives the nodes of one of a port's queues.
func (s *Solution) Queue(server int32, k int) contract.QueueRows { return s.rows.Queues[server][k] }

// Value is the bound of a node, and +Inf for none.
func (s *Solution) Value(node fixpoint.Node) float64 {
	if node == none {
		return math.Inf(1)
	}
	return fixpoint.Expr{System: s.system, Terms: []fixpoint.Term{{Node: node, Weight: 1}}}.Value()
}
