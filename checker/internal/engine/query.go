package engine

import (
	"math"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/internal/tolerance"
)

// A query asks for the backlog of hops at one server or, if delay is set, for
// the delay up to the end of the only one, less least.
type query struct {
	hops  []int32
	delay bool
	least float64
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
	case q.delay:
		terms, exact = s.Delay(q.hops[0], terms)
		if receive := net.Ports[net.Hops[q.hops[0]].Server].Receive; receive != model.None {
			terms = fixpoint.Add(terms, receive, 1)
		}
	default:
		terms, exact = s.Backlog(q.hops, terms)
	}
	if q.least > 0 {
		terms = q.lessLeast(net, terms)
		exact = false
	}
	return fixpoint.Expr{System: s.System(), Terms: terms}, exact
}

// lessLeast takes propagation off by its name, so that it has no share in a jitter.
func (q query) lessLeast(net *contract.Network, terms []fixpoint.Term) []fixpoint.Term {
	rest := q.least
	for h := q.hops[0]; h != model.None && !net.Flows[net.Hops[h].Flow].Replicated; h = net.Hops[h].Parent {
		if server := &net.Servers[net.Hops[h].Server]; server.Propagation > 0 {
			terms = fixpoint.Add(terms, server.PropagationParam(), -1)
			rest = rest - server.Propagation
		}
	}
	return fixpoint.Add(terms, model.One, -rest)
}

func (s *solver) bound(q query, scratch *[]fixpoint.Term) result {
	r := result{Bound{Value: math.Inf(1), Method: s.name}, s, q}
	if solved, err := s.solve(); err == nil {
		expr, exact := q.ask(s.net, solved, (*scratch)[:0])
		*scratch, r.Value = expr.Terms, expr.Value()
		if r.Value < 1e-14*q.least {
			r.Value = 0 // An exact schedule has no jitter, not a rounding error's worth.
		}
		r.Exact = exact && !math.IsInf(r.Value, 1)
	}
	return r
}

// expr is a bound that the solver has found finite, as a sum.
func (s *solver) expr(q query) fixpoint.Expr {
	solved, _ := s.solve()
	expr, _ := q.ask(s.net, solved, nil)
	return expr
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

// linear is the least bound of the methods that work on the linear model.
func (e *Engine) linear(q query, scratch *[]fixpoint.Term) result {
	leading := e.leading()
	r := leading[0].bound(q, scratch)
	if math.IsInf(r.Value, 1) {
		r = r.improve(e.reserve, scratch)
	}
	return r.improve(leading[1:], scratch)
}

// A hopResult is the result for the backlog of one hop. It leaves out the query,
// which is larger than the rest.
type hopResult struct {
	Bound
	solver *solver
}

// boundHops goes server by server, as the hops of one server share their tree.
func (e *Engine) boundHops() []hopResult {
	hops := make([]hopResult, len(e.Net.Hops))
	e.eachWithScratch(len(e.Net.Servers), func(j int, scratch *[]fixpoint.Term) {
		all := e.Net.Servers[j].Hops
		for k, h := range all {
			r := e.linear(query{hops: all[k : k+1]}, scratch)
			hops[h] = hopResult{r.Bound, r.solver}
		}
	})
	return hops
}

func (e *Engine) best(q query, scratch *[]fixpoint.Term) result {
	return e.linear(q, scratch).improve(e.refining, scratch)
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
