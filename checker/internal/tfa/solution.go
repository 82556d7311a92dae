// Package tfa is total flow analysis: it bounds a network server by server,
// with whole curves and all that each port guarantees. Cycles are closed by
// Theorem 1 of the paper that package tree follows. The other results are from
// Le Boudec and Thiran, "Network Calculus", 2001.
package tfa

import (
	"context"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/port"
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
}

// A Solution holds the bounds of every hop and server. It is safe for
// concurrent use.
type Solution struct {
	net     *port.Network
	options Options
	system  *fixpoint.System
	solved  bool
	hops    []hopNodes
	sources []source
	// servers holds the queue of all that crosses each server, and backlogs its bound.
	servers  []*queue
	backlogs []fixpoint.Node

	terms []fixpoint.Term
}

type hopNodes struct {
	delay, backlog fixpoint.Node
	// after is the first of the bursts after the hop, one for each piece.
	after fixpoint.Node
}

// Solve writes the rows of every server, and solves them together.
func Solve(ctx context.Context, net *port.Network, options Options) (*Solution, error) {
	s := &Solution{
		net: net, options: options,
		system:   fixpoint.New(net.Values, 4*len(net.Hops)),
		hops:     make([]hopNodes, len(net.Hops)),
		sources:  make([]source, len(net.Hops)),
		servers:  make([]*queue, len(net.Servers)),
		backlogs: make([]fixpoint.Node, len(net.Servers)),
	}
	for _, j := range net.Order {
		s.system.Stage = net.Servers[j].Stage
		for _, h := range net.Servers[j].Hops {
			s.hops[h] = hopNodes{delay: none, backlog: none, after: s.system.Unknown()}
			for range net.Flows[net.Hops[h].Flow].Arrival[1:] {
				s.system.Unknown()
			}
		}
	}
	s.listSources()
	for _, j := range net.Order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.system.Stage = net.Servers[j].Stage
		s.addServer(j)
	}
	s.solved = true
	return s, s.system.Solve(ctx)
}

// System is the solved system of the unknowns.
func (s *Solution) System() *fixpoint.System { return s.system }

// Delay appends to terms a bound on the delay from a flow's source to the end
// of hop last. It never claims to be the worst case itself.
func (s *Solution) Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	for h := last; h != none; h = s.net.Hops[h].Parent {
		terms = fixpoint.Add(terms, s.hops[h].delay, 1)
		if server := &s.net.Servers[s.net.Hops[h].Server]; server.Propagation > 0 {
			terms = fixpoint.Add(terms, server.PropagationParam(), 1)
		}
	}
	return terms, false
}

// Backlog appends to terms a bound on the backlog of hops, which are at one
// server. It never claims to be the worst case itself.
func (s *Solution) Backlog(hops []int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	if len(hops) == 0 {
		return terms, false
	}
	x, start := s.system.Values(), len(terms)
	j := s.net.Hops[hops[0]].Server
	for _, h := range hops {
		terms = fixpoint.Add(terms, s.hops[h].backlog, 1)
	}
	if x[s.backlogs[j]] <= fixpoint.Dot(terms[start:], x) {
		terms = fixpoint.Add(terms[:start], s.backlogs[j], 1)
	}
	if server := &s.net.Servers[j]; len(hops) > 1 && len(hops) < len(server.Hops) && s.net.KeepsUp(j) {
		if m := (measure{queue: s.servedLast(j, hops), kind: backlog}); m.Value(x) < fixpoint.Dot(terms[start:], x) {
			terms = m.Tangent(x, terms[:start])
		}
	}
	return terms, false
}

// servedLast is the queue of hops when all others at server j go first.
func (s *Solution) servedLast(j int32, hops []int32) *queue {
	hops = slices.Sorted(slices.Values(hops))
	var own, ahead []int32
	for _, h := range s.net.Servers[j].Hops {
		if _, found := slices.BinarySearch(hops, h); found {
			own = append(own, h)
		} else {
			ahead = append(ahead, h)
		}
	}
	q := *s.servers[j]
	q.own, q.ahead, q.held = s.trafficOf(own), s.trafficOf(ahead), s.packet(own)
	return &q
}
