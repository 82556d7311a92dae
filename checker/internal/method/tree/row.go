package tree

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// A rowWriter runs Algorithm 1. It is scratch space for one goroutine.
//
// The algorithm's ξ[j][k] is the greatest c[l] for l from j to k, where c[j] is
// ξ[j][j], so only c is kept. The weight φ of a burst that enters at j is then
// a staircase that rises towards the root, and a row is written step by step:
// the height of each step, times the burst of the bundle that gets that far.
// Capping each bundle by B(a) makes that sum the fractional knapsack.
type rowWriter struct {
	*Solution
	tree tree
	// The bundles from vertex v, by length, are runs[runStart[v]:runStart[v+1]].
	runs     []int32
	runStart []int32

	state   []vertexState
	entries []entry
	steps   []step
	terms   []fixpoint.Term
	bursts  []fixpoint.Term
}

type vertexState struct {
	// rate is that of the flows of interest here, and crossed says that there are any.
	rate    float64
	crossed bool
	// c is ξ[j][j], top is ξ[j][root], and higher is the next vertex with a greater c.
	c, top float64
	higher int32
}

// An entry is where a flow of interest enters the tree.
type entry struct{ vertex, hop int32 }

// A step is a rise of ξ[j][·] to xi, for the traffic of a bundle.
type step struct {
	xi     float64
	bundle int32
}

// plant makes the tree for a bound on hops, which are at one server.
func (w *rowWriter) plant(hops []int32, choice int) {
	t := &w.tree
	root := w.net.Hops[hops[0]].Server
	if w.plan.shared() && len(t.vertices) > 0 && t.vertices[0].server == root {
		return
	}
	t.reset(root)
	w.plan.grow(t, hops, choice)
	w.runs = w.runs[:0]
	w.runStart = append(w.runStart[:0], 0)
	for v := range t.vertices {
		id := t.vertices[v].server
		for at := &t.vertices[v]; id != none; at = &t.vertices[at.successor] {
			w.runs = append(w.runs, id)
			if at.arc == none {
				break
			}
			id = w.extend(id, at.arc)
		}
		w.runStart = append(w.runStart, int32(len(w.runs)))
	}
}

// follow traces hops from the root back to where they enter the tree.
func (w *rowWriter) follow(hops []int32) {
	w.state = slices.Grow(w.state[:0], len(w.tree.vertices))[:len(w.tree.vertices)]
	clear(w.state)
	w.entries = w.entries[:0]
	for _, h := range hops {
		for {
			hop := &w.net.Hops[h]
			v := w.tree.at[hop.Server]
			w.state[v].rate += hop.Rate
			w.state[v].crossed = true
			if !w.tree.keeps(hop.Arc) {
				w.entries = append(w.entries, entry{v, h})
				break
			}
			h = hop.Parent
		}
	}
}

// backlog appends the backlog of hops at the root of the planted tree, which
// is also their burst after it.
func (w *rowWriter) backlog(hops []int32) {
	if w.ringsApart.holds(w.tree.vertices[0].server) {
		w.ringBacklog(hops)
		return
	}
	w.follow(hops)
	// Flows without a rate never have more than their bursts in the network.
	if (w.state[0].rate > 0 || !w.net.Ports[w.tree.vertices[0].server].Linear()) && !w.crossTraffic(none) {
		return
	}
	w.addEntries()
}

// addEntries is the last step, which takes the flows of interest up to φ = 1.
func (w *rowWriter) addEntries() {
	slices.SortFunc(w.entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.vertex, b.vertex), cmp.Compare(w.net.Hops[a.hop].Arc, w.net.Hops[b.hop].Arc), cmp.Compare(a.hop, b.hop))
	})
	for run := range model.Runs(w.entries, func(e entry) [2]int32 { return [2]int32{e.vertex, w.net.Hops[e.hop].Arc} }) {
		w.bursts = w.bursts[:0]
		for _, e := range run {
			if burst := w.entering(e.hop); burst != none {
				w.bursts = fixpoint.Add(w.bursts, burst, 1)
			}
		}
		w.addLeast(w.bursts, w.sumOn(w.net.Hops[run[0].hop].Arc), max(1-w.state[run[0].vertex].top, 0))
	}
}

// latency appends the latency of the segment that ends with hop at the root
// of the planted tree, and gives the hop with which the segment starts.
func (w *rowWriter) latency(hop []int32) int32 {
	if w.ringsApart.holds(w.tree.vertices[0].server) {
		return w.ringLatency(hop)
	}
	w.follow(hop)
	first := w.entries[0].hop
	w.crossTraffic(first)
	return first
}

// crossTraffic appends the latencies and the bursts, each weighted by its ξ.
// If own is a hop, r* is 1 and own's burst is left out. It gives false, and
// an unbounded row, if the root does not keep up; every other vertex does.
func (w *rowWriter) crossTraffic(own int32) bool {
	if !w.net.KeepsUp(w.tree.vertices[0].server) {
		w.terms = fixpoint.Add(w.terms, w.system.Unbounded(), 1)
		return false
	}
	for v := range int32(len(w.tree.vertices)) {
		state := &w.state[v]
		interest := state.rate
		if own != none && state.crossed {
			interest = 1
		}
		w.level(v, interest)

		skip := int32(none)
		if own != none && v == w.entries[0].vertex {
			skip = own
		}
		// T·(r* + Σ ξ·r) is c·R·T.
		j := w.tree.vertices[v].server
		if w.stall[j] != none {
			w.terms = fixpoint.Add(w.terms, w.stall[j], state.c)
		}
		w.addBundle(v, j, state.c, skip)
		reached := state.c
		for _, s := range w.steps {
			if s.xi > reached {
				w.addBundle(v, s.bundle, s.xi-reached, skip)
				reached = s.xi
			}
		}
	}
	return true
}

// level is the body of Algorithm 1's loop. It leaves in w.steps the rises of
// the successor's ξ that some flow from v gets to.
func (w *rowWriter) level(v int32, interest float64) {
	at := &w.tree.vertices[v]
	state := &w.state[v]
	runs := w.runs[w.runStart[v]:w.runStart[v+1]]
	w.steps = w.steps[:0]
	for k := at.successor; k != none; k = w.state[k].higher {
		length := int(at.depth - w.tree.vertices[k].depth)
		if length >= len(runs) {
			break
		}
		w.steps = append(w.steps, step{w.state[k].c, runs[length]})
	}

	// R − Σ r is taken from the slack, which stays accurate near full load.
	num := interest
	den := w.net.Servers[at.server].Slack + state.rate
	counted := state.rate
	for i := len(w.steps) - 1; i >= 0 && (den == 0 || w.steps[i].xi*den > num); i-- {
		further := w.bundles[w.steps[i].bundle].rate
		rate := max(further-counted, 0)
		num += w.steps[i].xi * rate
		den += rate
		counted = further
	}
	if num > 0 {
		state.c = num / den
	}

	state.top = state.c
	state.higher = at.successor
	if at.successor != none {
		state.top = max(state.c, w.state[at.successor].top)
	}
	for state.higher != none && w.state[state.higher].c <= state.c {
		state.higher = w.state[state.higher].higher
	}
}

// addBundle appends the part of a bundle that enters the tree at v, without
// the hop skip.
func (w *rowWriter) addBundle(v, id int32, weight float64, skip int32) {
	b := &w.bundles[id]
	if b.total == none || weight == 0 {
		return
	}
	// In shared trees, no inlet is ever an arc of the tree.
	if skip == none && (w.sharedTrees || !w.tree.vertices[v].fed) {
		w.terms = append(w.terms, fixpoint.Term{Node: b.total, Weight: weight})
		return
	}
	for _, in := range w.inlets[b.inlets.start:b.inlets.end] {
		switch {
		case skip != none && in.arc == w.net.Hops[skip].Arc:
			w.addOthers(in, skip, weight)
		case !w.tree.keeps(in.arc):
			w.terms = append(w.terms, fixpoint.Term{Node: in.least, Weight: weight})
		}
	}
}

// addOthers appends an inlet less one of its hops. The System must be solved.
func (w *rowWriter) addOthers(in inlet, skip int32, weight float64) {
	if in.hops == 1 {
		return
	}
	if in.bursts == none || math.IsInf(w.system.Values()[in.bursts], 1) {
		w.terms = fixpoint.Add(w.terms, in.least, weight)
		return
	}
	w.bursts = fixpoint.Add(fixpoint.Add(w.bursts[:0], in.bursts, 1), w.entering(skip), -1)
	w.addLeast(w.bursts, w.sumOn(in.arc), weight)
}

// addLeast appends the lesser of bursts and sum, either of which may be missing.
func (w *rowWriter) addLeast(bursts []fixpoint.Term, sum fixpoint.Node, weight float64) {
	x := w.system.Values()
	switch {
	case weight == 0:
	case len(bursts) == 0, sum != none && w.solved && x[sum] < fixpoint.Dot(bursts, x):
		w.terms = fixpoint.Add(w.terms, sum, weight)
	case sum == none || w.solved:
		for _, term := range bursts {
			w.terms = fixpoint.Add(w.terms, term.Node, term.Weight*weight)
		}
	default:
		w.terms = fixpoint.Add(w.terms, w.system.Min(w.system.Sum(bursts), sum), weight)
	}
}
