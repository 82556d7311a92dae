package tree

import (
	"context"
	"slices"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
)

// Knowledge is what a method knows of the traffic on a cut arc a.
type Knowledge uint8

// Bursts is each flow's burst b(i,a). Sums is B(a), a bound on the sum of all
// those bursts at any one instant: the paper's arc grouping.
const (
	Bursts Knowledge = 1 << iota
	Sums
)

// A Solution holds one method's bounds on its unknowns, from which it gives
// any other bound. It is safe for concurrent use.
type Solution struct {
	net         *contract.Network
	plan        Plan
	sharedTrees bool
	system      *fixpoint.System
	// defined says that the unknowns have rows of their own.
	defined, solved bool

	// after is the burst after each hop, and sums is B(a) for each arc. They
	// are none where they are not needed or not known.
	after, sums []fixpoint.Node
	// stall is R·T + L for each server: a store-and-forward server has the
	// latency T + L/R. An undeclared packet adds its own. It is none where that is zero.
	stall []fixpoint.Node

	bundles []bundle
	inlets  []inlet
	writers *sync.Pool

	// ringsApart is the plan, if that keeps rings out of its trees. stretches is by ring.
	ringsApart *withoutRings
	stretches  []stretches

	// split is set if the servers are classes. leaving may be nil even then.
	split   *Split
	leaving Leaving
}

// Solve writes a row for each unknown, and solves them together: the one-stage
// problem of Theorem 2. Where the solution is finite, Theorem 1 proves stability.
func Solve(ctx context.Context, net *contract.Network, plan Plan, known Knowledge) (*Solution, error) {
	s := newSolution(net, plan)
	if err := s.write(ctx, known); err != nil {
		return nil, err
	}
	return s, s.solve(ctx)
}

func (s *Solution) write(ctx context.Context, known Knowledge) error {
	net := s.net
	s.addUnknowns(known, func(int32) fixpoint.Node { return s.system.Unknown() }, func(int32) fixpoint.Node { return s.system.Unknown() })
	if err := s.addBundles(ctx); err != nil {
		return err
	}
	w := s.writer()
	w.addRings()
	var tails []int32
	for _, j := range net.Order {
		if err := ctx.Err(); err != nil {
			return err
		}
		server := &net.Servers[j]
		s.system.Stage = server.Stage
		for i, h := range server.Hops {
			w.define(s.after[h], server.Hops[i:i+1])
		}
		for _, a := range server.Out {
			if s.isCut(a) {
				tails = s.tailsOf(a, tails[:0])
				w.define(s.sums[a], tails)
			}
		}
	}
	w.release()
	s.defined = true
	return nil
}

// Combine is the two-stage problem of Theorem 3. It takes the single bursts from
// one Solution and their sums from another of the same Plan.
func Combine(ctx context.Context, bursts, sums *Solution) (*Solution, error) {
	s := newSolution(bursts.net, bursts.plan)
	take := func(from *Solution, node fixpoint.Node) fixpoint.Node {
		return s.system.Import(from.system.Values()[node], func() fixpoint.Expr {
			return fixpoint.Expr{System: from.system, Terms: fixpoint.Add(nil, node, 1)}
		})
	}
	s.addUnknowns(Bursts|Sums,
		func(h int32) fixpoint.Node { return take(bursts, bursts.after[h]) },
		func(a int32) fixpoint.Node { return take(sums, sums.sums[a]) })
	if err := s.addBundles(ctx); err != nil {
		return nil, err
	}
	return s, s.solve(ctx)
}

func newSolution(net *contract.Network, plan Plan) *Solution {
	// Subtotals get room in advance, unless that could waste much memory.
	const smallNetwork = 4096
	rings, _ := plan.(*withoutRings)
	hops := 0
	for j := range net.Servers {
		if !rings.holds(int32(j)) {
			hops += len(net.Servers[j].Hops)
		}
	}
	s := solutionIn(fixpoint.New(net.Values, len(net.Servers)+hops+2*len(net.Arcs)+min(2*hops, smallNetwork)), net, plan)
	var terms []fixpoint.Term
	for j := range int32(len(net.Servers)) {
		terms = addStall(terms[:0], net, j)
		if len(terms) > 0 {
			s.stall[j] = s.system.Sum(terms)
		}
	}
	return s
}

// solutionIn has no rows yet, not even stalls.
func solutionIn(system *fixpoint.System, net *contract.Network, plan Plan) *Solution {
	rings, _ := plan.(*withoutRings)
	return &Solution{
		net: net, plan: plan, sharedTrees: plan.shared(), ringsApart: rings,
		system:  system,
		after:   slices.Repeat([]fixpoint.Node{none}, len(net.Hops)),
		sums:    slices.Repeat([]fixpoint.Node{none}, len(net.Arcs)),
		stall:   slices.Repeat([]fixpoint.Node{none}, len(net.Servers)),
		writers: new(sync.Pool),
		bundles: make([]bundle, len(net.Servers), len(net.Servers)+len(net.Arcs)),
		inlets:  make([]inlet, 0, len(net.Servers)+2*len(net.Arcs)),
	}
}

// addStall appends that of a whole port.
func addStall(terms []fixpoint.Term, net *contract.Network, j int32) fixpoint.Terms {
	server := &net.Servers[j]
	if piece := server.Service[server.LongTerm]; piece.Latency > 0 {
		terms = fixpoint.Add(terms, server.LatencyParam(server.LongTerm), piece.Rate)
	}
	if server.Largest != none {
		terms = fixpoint.Add(terms, net.Flows[server.Largest].PacketParam(), 1)
	}
	return fixpoint.AddIfAny(terms, net.Ports[j].Blocking, 1)
}

func (s *Solution) addUnknowns(known Knowledge, afterHop, onArc func(int32) fixpoint.Node) {
	for _, j := range s.net.Order {
		server := &s.net.Servers[j]
		s.system.Stage = server.Stage
		for _, a := range server.Out {
			if !s.isCut(a) {
				continue
			}
			if known&Sums != 0 {
				s.sums[a] = onArc(a)
			}
			for _, h := range s.net.Arcs[a].Hops {
				if tail := s.net.Hops[h].Parent; known&Bursts != 0 && s.after[tail] == none {
					s.after[tail] = afterHop(tail)
				}
			}
		}
	}
}

// isCut says that traffic can enter a tree by an arc, or leave or join a ring that is kept apart.
func (s *Solution) isCut(a int32) bool {
	return s.plan.mayCut(a) && (!s.ringsApart.holds(s.net.Arcs[a].From) || !inCycle(s.net, a))
}

// tailsOf appends the hops that an arc's come from.
func (s *Solution) tailsOf(a int32, tails []int32) []int32 {
	for _, h := range s.net.Arcs[a].Hops {
		tails = append(tails, s.net.Hops[h].Parent)
	}
	return tails
}

func (s *Solution) addBundles(ctx context.Context) error {
	b := bundler{Solution: s}
	for _, j := range s.net.Order {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.system.Stage = s.net.Servers[j].Stage
		b.bundleServer(j)
	}
	return nil
}

func (s *Solution) solve(ctx context.Context) error {
	s.solved = true
	return s.system.Solve(ctx)
}

// entering is the burst with which a hop reaches its server, or none.
func (s *Solution) entering(h int32) fixpoint.Node {
	hop := &s.net.Hops[h]
	if hop.Parent != none {
		return s.after[hop.Parent]
	}
	flow := &s.net.Flows[hop.Flow]
	return flow.BurstParam(flow.LongTerm)
}

// sumOn is B(arc), or none.
func (s *Solution) sumOn(arc int32) fixpoint.Node {
	if arc == none {
		return none
	}
	return s.sums[arc]
}

func (s *Solution) writer() *rowWriter {
	w, ok := s.writers.Get().(*rowWriter)
	if !ok {
		w = &rowWriter{tree: newTree(s.net)}
	}
	w.Solution = s
	return w
}

// release lets go of the Solution, which a pool would keep alive past its use.
func (w *rowWriter) release() {
	writers := w.writers
	w.Solution = nil
	writers.Put(w)
}

// define gives an unknown, if there is one, its row: the backlog of hops,
// which by Corollary 2 is their burst after the server.
func (w *rowWriter) define(unknown fixpoint.Node, hops []int32) {
	if unknown == none {
		return
	}
	if w.lost(hops) {
		w.system.Define(unknown, fixpoint.Add(w.terms[:0], w.system.Unbounded(), 1))
		return
	}
	if w.restarts(hops) {
		w.system.Define(unknown, w.addLeaving(w.terms[:0], hops))
		return
	}
	least := fixpoint.Node(none)
	choices := w.plan.choices(w.net.Hops[hops[0]].Server)
	for choice := range choices {
		w.terms = w.terms[:0]
		w.plant(hops, choice)
		w.backlog(hops)
		if choices > 1 {
			least = w.system.Min(least, w.system.Sum(w.terms))
			w.terms = fixpoint.Add(w.terms[:0], least, 1)
		}
	}
	w.system.Define(unknown, w.terms)
}

// System is the solved system of the unknowns.
func (s *Solution) System() *fixpoint.System { return s.system }
