package tree

import "nclint/checker/internal/fixpoint"

// Backlog appends to terms a bound on the backlog of hops, which are at one
// server, and says whether it is the worst case itself. It is Theorem 4's
// B = Σ ρ_j·T_j + Σ φ_i·b_i.
func (s *Solution) Backlog(hops []int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	if len(hops) == 0 {
		return terms, true
	}
	if s.lost(hops) {
		return fixpoint.Add(terms, s.system.Unbounded(), 1), false
	}
	// An unknown's row has been evaluated already. It is not exact, since
	// nothing is that lies downstream of a cycle.
	if after := s.after[hops[0]]; len(hops) == 1 && after != none && s.defined && s.net.Servers[s.net.Hops[hops[0]].Server].AfterCycle {
		return fixpoint.Add(terms, after, 1), false
	}
	return s.leastRow(hops[0], terms, func(w *rowWriter, choice int) bool {
		w.plant(hops, choice)
		w.backlog(hops)
		return w.tree.exact()
	})
}

// Delay appends to terms a bound on the delay from a flow's source to the end
// of hop last, and says whether it is the worst case itself. Each segment of
// the way adds its latency, and the flow's burst is paid once. On a tree that
// equals Corollary 1, and unlike it holds for a flow without a rate.
func (s *Solution) Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	flow := &s.net.Flows[s.net.Hops[last].Flow]
	slack := s.net.Servers[s.net.Hops[last].Server].Slack
	for h := last; h != none; h = s.net.Hops[h].Parent {
		if s.abandonedAt(h) {
			return fixpoint.Add(terms, s.system.Unbounded(), 1), false
		}
		server := &s.net.Servers[s.net.Hops[h].Server]
		slack = min(slack, server.Slack)
		if server.Propagation > 0 {
			terms = fixpoint.Add(terms, server.PropagationParam(), 1)
		}
	}
	residual := slack + flow.Rate()
	if slack < 0 || residual == 0 {
		return fixpoint.Add(terms, s.system.Unbounded(), 1), false
	}
	terms = fixpoint.Add(terms, flow.BurstParam(flow.LongTerm), 1/residual)
	return s.leastRow(last, terms, func(w *rowWriter, choice int) bool {
		exact := flow.Rate() > 0 || flow.Arrival[flow.LongTerm].Burst > 0
		for end := []int32{last}; end[0] != none; {
			w.plant(end, choice)
			exact = exact && w.tree.exact()
			end[0] = s.net.Hops[w.latency(end)].Parent
		}
		return exact
	})
}

// leastRow appends to terms the least of the rows that write gives for each
// choice of tree at a hop. write says whether its row is exact.
func (s *Solution) leastRow(hop int32, terms []fixpoint.Term, write func(w *rowWriter, choice int) bool) ([]fixpoint.Term, bool) {
	w := s.writer()
	defer w.release()
	x := s.system.Values()
	start := len(terms)
	exact := false
	choices := s.plan.choices(s.net.Hops[hop].Server)
	for choice := 0; choice < choices && !exact; choice++ {
		w.terms = w.terms[:0]
		exact = write(w, choice)
		if choice == 0 || exact || fixpoint.Dot(w.terms, x) < fixpoint.Dot(terms[start:], x) {
			terms = append(terms[:start], w.terms...)
		}
	}
	return terms, exact
}
