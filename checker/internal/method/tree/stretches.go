package tree

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
)

// Algorithm 1 gives each server of a ring a weight of its own, so that all bounds
// cost the cube of the ring's size or more. Here one weight serves for a whole
// stretch. A row then has a few terms, and Theorem 6 still follows.
//
// The lead of a flow of rate r, at a point of its way and a time t, is the most by
// which what passes there from t on ever gets ahead of r·(u − t), at any later u.
// It is at most the flow's burst there. B(a) bounds the sum of the leads on arc a.
//
// Take flows I at a server, and the stretch of servers 1 to m that ends there and
// starts where the earliest of I joined the ring. No path has a server twice, so
// neither has the stretch. A flow that leaves m and comes round to 1 counts as two.
// Let t[m+1] be any time, and t[k] the start of server k's busy period at t[k+1].
// In that time Δ[k], k sends at least R[k]·Δ[k] − stall[k], and it was empty before.
// So what the servers send of one flow, each in its own Δ, adds up to what has left
// the last by the end of its Δ, less what had reached the first before its own. That
// is at most the flow's lead on entering, plus r·ΣΔ over its servers. Call the
// difference y ≥ 0. For a flow of I, y bounds both its backlog at m and its lead
// after m. With Y their sum, r* the rate of I, and C all stalls and all bursts that
// join in the stretch, and a the arc into it:
//
//	Y ≤ bursts of I + Σ r*[k]·Δ[k]       since no server sends less than nothing
//	Y ≤ C + B(a) − Σ slack[k]·Δ[k]       by adding up over all flows and servers
//
// Take 1 − θ of the first and θ of the second. No Δ is left with a positive
// factor if θ ≥ r*[k]/(r*[k] + slack[k]) for all k, and so
//
//	Y ≤ (1 − θ)·bursts of I + θ·(C + B(a)) ≤ C + θ·B(a).
//
// With I the flows of an arc, that is the arc's row. The highest load of the ring
// will do for θ, so below full load the rows have a certificate. Up to any time
// all leads are finite, so the certificate bounds them.
//
// With I one flow, the second line says that it is sent at least
// (r + least slack)·ΣΔ − C − B(a): a service curve, which gives its latency.
//
// Propagation shifts the clock of the later servers, and no lead. For a switch that
// delays each frame by up to T, t[k] is T before the start of its link's busy
// period: what came before t[k] has left by that start.

// A stretch describes some servers of a ring.
type stretch struct {
	// total is C: their stalls, and the bursts that join the ring there. It may be none.
	total fixpoint.Node
	// slack is their least, and spare the least ratio of slack to load.
	slack, spare float64
}

// stretches is a segment tree over a ring of n servers. Server k is at n+k, and
// entry i joins 2i and 2i+1. Unlike running totals, it never subtracts, so a
// small sum is not lost beside a large one.
type stretches []stretch

func (s *Solution) newStretches(g ring) stretches {
	size := len(g.servers)
	all := make(stretches, 2*size)
	for k, j := range g.servers {
		server := &s.net.Servers[j]
		all[size+k] = stretch{s.both(s.stall[j], s.bundles[j].total), server.Slack, math.Inf(1)}
		if server.Load > 0 {
			all[size+k].spare = server.Slack / server.Load
		}
	}
	for i := size - 1; i > 0; i-- {
		a := all[2*i]
		b := all[2*i+1]
		all[i] = stretch{s.both(a.total, b.total), min(a.slack, b.slack), min(a.spare, b.spare)}
	}
	return all
}

// both is the sum of two nodes, either of which may be none.
func (s *Solution) both(a, b fixpoint.Node) fixpoint.Node {
	if a == none || b == none {
		return max(a, b)
	}
	return s.system.Sum([]fixpoint.Term{{Node: a, Weight: 1}, {Node: b, Weight: 1}})
}

// A span is the stretch of a bound: its servers from first up to the root.
type span struct {
	ring, first, root int32
	// rate is that of the flows of interest.
	rate float64
}

// spanOf goes back from hops, which are at one server of a ring, to where the earliest joined it.
func (s *Solution) spanOf(hops []int32) span {
	at := s.ringsApart.places[s.net.Hops[hops[0]].Server]
	oldest := hops[0]
	for _, h := range hops[1:] {
		if s.ringsApart.age(h) > s.ringsApart.age(oldest) {
			oldest = h
		}
	}
	first := s.ringsApart.places[s.net.Hops[s.ringsApart.joined[oldest]].Server]
	return span{at.ring, first.index, at.index, s.net.Rate(hops)}
}

// inflow is B(a) for the arc into a span.
func (s *Solution) inflow(p span) fixpoint.Node {
	return s.sums[s.ringsApart.rings[p.ring].arcs[p.first]]
}

// gather leaves a span's C in w.bursts, and gives its least slack and its θ.
func (w *rowWriter) gather(p span) (slack, theta float64) {
	all := w.stretches[p.ring]
	spare := math.Inf(1)
	size := int32(len(all) / 2)
	w.bursts = w.bursts[:0]
	slack = math.Inf(1)
	take := func(i int32) {
		slack = min(slack, all[i].slack)
		spare = min(spare, all[i].spare)
		if all[i].total != none {
			w.bursts = append(w.bursts, fixpoint.Term{Node: all[i].total, Weight: 1})
		}
	}
	between := func(start, end int32) {
		for start, end = start+size, end+size; start < end; start, end = (start+1)/2, end/2 {
			if start%2 == 1 {
				take(start)
			}
			if end%2 == 1 {
				take(end - 1)
			}
		}
	}
	if p.first <= p.root {
		between(p.first, p.root+1)
	} else {
		between(p.first, size)
		between(0, p.root+1)
	}
	// Any greater θ is as sound. This one is above what rounding can take off
	// a sum of millions of rates, and yet keeps its distance from 1.
	const doubt = 1e-8
	return slack, max(1/(1+(1-doubt)*max(spare, slack/p.rate)), math.SmallestNonzeroFloat64)
}

// addStretch appends C + B(a), as gather has left it, times a weight.
func (w *rowWriter) addStretch(p span, weight float64) {
	w.terms = fixpoint.Add(w.terms, w.inflow(p), weight)
	for _, term := range w.bursts {
		w.terms = fixpoint.Add(w.terms, term.Node, weight)
	}
}

// ringBacklog is backlog in a ring that is kept apart.
func (w *rowWriter) ringBacklog(hops []int32) {
	// Flows without a rate never have more than their bursts in the network.
	theta := 0.0
	if p := w.spanOf(hops); p.rate > 0 {
		var slack float64
		slack, theta = w.gather(p)
		if slack < 0 {
			w.terms = fixpoint.Add(w.terms, w.system.Unbounded(), 1)
			return
		}
		w.addStretch(p, theta)
	}
	w.state = append(w.state[:0], vertexState{top: theta})
	w.entries = w.entries[:0]
	for _, h := range hops {
		w.entries = append(w.entries, entry{0, w.ringsApart.joined[h]})
	}
	w.addEntries()
}

// ringLatency is latency in a ring that is kept apart. Delay has seen to it
// that some rate is left for the flow.
func (w *rowWriter) ringLatency(hop []int32) int32 {
	p := w.spanOf(hop)
	slack, _ := w.gather(p)
	w.addStretch(p, 1/(slack+p.rate))
	return w.ringsApart.joined[hop[0]]
}

// addRings gives B(a) its row for each arc of the rings that are kept apart.
func (w *rowWriter) addRings() {
	if w.ringsApart == nil || w.ringsApart.abandoned {
		return
	}
	w.stretches = make([]stretches, len(w.ringsApart.rings))
	for id, g := range w.ringsApart.rings {
		w.system.Stage = w.net.Servers[g.servers[0]].Stage
		w.stretches[id] = w.newStretches(g)
		w.addArcs(g)
	}
}

func (w *rowWriter) addArcs(g ring) {
	spans := make([]span, len(g.arcs))
	var tails []int32
	for k, a := range g.arcs {
		tails = w.tailsOf(a, tails[:0])
		spans[k] = w.spanOf(tails)
	}
	// Each row reads one other. Made in that order, one sweep carries a change
	// all the way round a cycle of them, however it winds round the ring.
	seen := make([]bool, len(g.arcs))
	var chain []int32
	for start := range int32(len(g.arcs)) {
		chain = chain[:0]
		for k := start; !seen[k]; k = spans[k].first {
			seen[k] = true
			chain = append(chain, k)
		}
		for _, k := range slices.Backward(chain) {
			w.sums[g.arcs[k]] = w.system.Unknown()
		}
	}
	for k, p := range spans {
		slack, theta := w.gather(p)
		w.terms = append(w.terms[:0], w.bursts...)
		switch {
		case p.rate == 0:
		case slack < 0:
			w.terms = fixpoint.Add(w.terms, w.system.Unbounded(), 1)
		default:
			w.terms = fixpoint.Add(w.terms, w.inflow(p), theta)
		}
		w.system.Define(w.sums[g.arcs[k]], w.terms)
	}
}
