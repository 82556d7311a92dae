package engine

import (
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/method/clock"
	"nclint/checker/internal/model"
	"nclint/internal/tolerance"
)

// A query asks for the backlog of hops at one server or, if delay is set, for
// the delay up to the end of the only one, less least.
type query struct {
	hops  []int32
	delay bool
	// path is the one of its flow's that a delay is for.
	path  int
	least float64
	// inPeriod counts the delay from the start of the flow's period, on the clock of any node.
	inPeriod bool
	// passing makes a delay that of each frame, from its own release to the end of the link.
	passing bool
	// endless says that undeclared traffic adds to the backlog.
	endless bool
}

// A result is a Bound, and where it came from.
type result struct {
	Bound
	solver *solver
	query  query
}

var scratches = sync.Pool{New: func() any { return new([]fixpoint.Term) }}

func (q query) ask(net *contract.Network, s solution, terms []fixpoint.Term) (fixpoint.Expr, bool) {
	var exact bool
	switch {
	case q.endless:
		terms = fixpoint.Add(terms, s.System().Unbounded(), 1)
	case q.passing:
		terms, _ = s.Delay(q.hops[0], terms)
	case q.delay:
		terms, exact = s.Delay(q.hops[0], terms)
		last := &net.Hops[q.hops[0]]
		terms = fixpoint.AddIfAny(terms, net.Ports[last.Server].ReceiveOn(contract.PathOf{Flow: last.Flow, Path: q.path}), 1)
		// The last frame of a period waits at its source for the others.
		if pace, paced := net.Paces[net.Hops[q.hops[0]].Flow]; paced {
			terms = fixpoint.Add(terms, pace, float64(net.FlowOf(q.hops[0]).Frames-1))
			exact = false
		}
	default:
		terms, exact = s.Backlog(q.hops, terms)
	}
	if q.inPeriod {
		terms = q.plusRelease(net, s, terms)
		exact = false
	}
	if q.least > 0 {
		terms = q.lessLeast(net, terms)
		exact = false
	}
	return fixpoint.Expr{System: s.System(), Terms: terms}, exact
}

// plusRelease adds the latest time in its period from which a solution counts a flow's delay.
func (q query) plusRelease(net *contract.Network, s solution, terms fixpoint.Terms) fixpoint.Terms {
	due, known := net.Dues[net.Hops[q.hops[0]].Flow]
	if !known {
		return terms.Plus(s.System().Unbounded(), 1)
	}
	terms = terms.PlusIfAny(due.Offset, 1)
	// The clock counts from when a frame is due, and to the time of any node.
	if _, fromDue := s.(*clock.Solution); fromDue {
		return terms
	}
	return terms.PlusIfAny(due.Jitter, 1).PlusIfAny(net.Clock.Param, 1)
}

// lessLeast takes propagation off by its name, so that it has no share in a jitter.
func (q query) lessLeast(net *contract.Network, terms []fixpoint.Term) []fixpoint.Term {
	rest := q.least
	for h := q.hops[0]; h != model.None && !net.Flows[net.Hops[h].Flow].Replicated; h = net.Hops[h].Parent {
		if server := &net.Servers[net.Hops[h].Server]; server.Propagation > 0 {
			terms = fixpoint.Add(terms, server.PropagationParam(), -1)
			rest -= server.Propagation
		}
	}
	return fixpoint.Add(terms, model.One, -rest)
}

// improve lowers r by what the solvers find. Of bounds that are the same but
// for rounding, the first keeps the credit.
func (r result) improve(solvers []*solver, scratch *[]fixpoint.Term) result {
	for _, s := range solvers {
		if r.Exact {
			break
		}
		if other := s.bound(r.query, scratch); other.Exact || other.Value < r.Value*(1-tolerance.Relative) {
			r = other
		} else {
			r.Value = min(r.Value, other.Value)
		}
	}
	return r
}

// worse says whether a takes b's place as the worst of several bounds.
func worse(a, b Bound) bool {
	return a.Value > b.Value || a.Value == b.Value && a.Exact && !b.Exact
}

func worstOf(queries []query, bound func(query, *[]fixpoint.Term) result) result {
	scratch := scratches.Get().(*[]fixpoint.Term)
	defer scratches.Put(scratch)
	worst := bound(queries[0], scratch)
	for _, q := range queries[1:] {
		if r := bound(q, scratch); worse(r.Bound, worst.Bound) {
			worst = r
		}
	}
	return worst
}
