package checker

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// tolerance is the relative amount by which a bound may pass its budget, and
// within which two bounds count as the same.
const tolerance = 1e-9

// An engine answers questions about one network, and solves each method only
// when an answer needs it. Once its context is done all bounds are infinite,
// so whoever uses it must end by looking at the context.
type engine struct {
	ctx      context.Context
	spec     *schema.Network
	variant  variant
	net      *model.Network
	method   Method
	progress func(string)

	solvers map[Method]*solver
	// A bound is the least from the leading solvers, from the reserve where the
	// first of them has none, and from the refining ones. The screening solvers
	// are cheap, and never below that.
	leading                      func() []*solver
	reserve, refining, screening []*solver
	// linearHops holds the backlog of every hop by the leading solvers and the reserve.
	linearHops func() []result
	// work counts the effort of solving, in units that do not depend on timing.
	work atomic.Int64
}

func newEngine(ctx context.Context, spec *schema.Network, v variant, options Options) (*engine, error) {
	method := cmp.Or(options.Method, Best)
	if !slices.Contains(Methods(), method) {
		return nil, fmt.Errorf("unknown method %q", method)
	}
	e := (&engine{ctx: ctx, spec: spec, method: method}).with(v)
	e.progress = options.Progress
	return e, nil
}

// with gives an engine for a variant of the same spec.
func (e *engine) with(v variant) *engine {
	changed := &engine{
		ctx: e.ctx, spec: e.spec, method: e.method,
		variant: v, net: compile(e.spec, v), solvers: map[Method]*solver{},
	}
	changed.linearHops = sync.OnceValue(changed.boundHops)
	changed.addSolvers()
	return changed
}

// A query asks for the backlog of hops at one server or, if delay is set, for
// the delay up to the end of the only one.
type query struct {
	hops  []int32
	delay bool
}

// A result is a Bound, and where it came from.
type result struct {
	Bound
	solver *solver
	query  query
}

func (q query) ask(s solution, terms []fixpoint.Term) (fixpoint.Expr, bool) {
	var exact bool
	if q.delay {
		terms, exact = s.Delay(q.hops[0], terms)
	} else {
		terms, exact = s.Backlog(q.hops, terms)
	}
	return fixpoint.Expr{System: s.System(), Terms: terms}, exact
}

func (s *solver) bound(q query, scratch *[]fixpoint.Term) result {
	r := result{Bound{Value: math.Inf(1), Method: s.name}, s, q}
	if solved, err := s.solve(); err == nil {
		expr, exact := q.ask(solved, (*scratch)[:0])
		*scratch, r.Value = expr.Terms, expr.Value()
		r.Exact = exact && !math.IsInf(r.Value, 1)
	}
	return r
}

// expr is a bound that the solver has found finite, as a sum.
func (s *solver) expr(q query) fixpoint.Expr {
	solved, _ := s.solve()
	expr, _ := q.ask(solved, nil)
	return expr
}

// improve lowers r by what the solvers find. Of bounds that are the same but
// for rounding, the first keeps the credit.
func (r result) improve(solvers []*solver, scratch *[]fixpoint.Term) result {
	for _, s := range solvers {
		if r.Exact {
			break
		}
		if other := s.bound(r.query, scratch); other.Exact || other.Value < r.Value*(1-tolerance) {
			r = other
		} else {
			r.Value = min(r.Value, other.Value)
		}
	}
	return r
}

// linear is the least bound of the methods that work on the linear model.
func (e *engine) linear(q query, scratch *[]fixpoint.Term) result {
	leading := e.leading()
	r := leading[0].bound(q, scratch)
	if math.IsInf(r.Value, 1) {
		r = r.improve(e.reserve, scratch)
	}
	return r.improve(leading[1:], scratch)
}

// boundHops goes server by server, as the hops of one server share their tree.
func (e *engine) boundHops() []result {
	hops := make([]result, len(e.net.Hops))
	e.inParallel(len(e.net.Servers), func(j int, scratch *[]fixpoint.Term) {
		all := e.net.Servers[j].Hops
		for k, h := range all {
			hops[h] = e.linear(query{hops: all[k : k+1]}, scratch)
		}
	})
	return hops
}

func (e *engine) best(q query, scratch *[]fixpoint.Term) result {
	return e.linear(q, scratch).improve(e.refining, scratch)
}

// queries lists what a target is the worst of.
func (e *engine) queries(t Target) []query {
	switch t.Kind {
	case FlowDelay:
		last := e.net.Flows[t.Index].Last
		queries := make([]query, len(last))
		for p := range last {
			queries[p] = query{hops: last[p : p+1], delay: true}
		}
		return queries
	case FlowBacklog:
		return e.visits(t.Index)
	case ServerBacklog:
		return []query{{hops: e.net.Servers[t.Index].Hops}}
	default:
		group := &e.spec.Groups[t.Index]
		members := slices.Sorted(slices.Values(group.Flows))
		return []query{{hops: slices.DeleteFunc(slices.Clone(e.net.Servers[group.At].Hops), func(h int32) bool {
			_, member := slices.BinarySearch(members, int(e.net.Hops[h].Flow))
			return !member
		})}}
	}
}

// visits asks for a flow's backlog at each of its servers. Copies of a
// multicast flow that meet again count together.
func (e *engine) visits(i int) []query {
	flow := &e.net.Flows[i]
	hops := make([]int32, flow.EndHop-flow.FirstHop)
	queries := make([]query, 0, len(hops))
	var seen map[int32]int
	if len(flow.Paths) > 1 {
		seen = map[int32]int{}
	}
	for k := range hops {
		hops[k] = flow.FirstHop + int32(k)
		server := e.net.Hops[hops[k]].Server
		if at, ok := seen[server]; ok {
			queries[at].hops = append(queries[at].hops, hops[k])
			continue
		}
		if seen != nil {
			seen[server] = len(queries)
		}
		queries = append(queries, query{hops: hops[k : k+1 : k+1]})
	}
	return queries
}

// worse says whether a takes b's place as the worst of several bounds.
func worse(a, b Bound) bool {
	return a.Value > b.Value || a.Value == b.Value && a.Exact && !b.Exact
}

func worstOf(queries []query, bound func(query, *[]fixpoint.Term) result) result {
	var scratch []fixpoint.Term
	worst := bound(queries[0], &scratch)
	for _, q := range queries[1:] {
		if r := bound(q, &scratch); worse(r.Bound, worst.Bound) {
			worst = r
		}
	}
	return worst
}

func (e *engine) bound(t Target) result { return worstOf(e.queries(t), e.best) }

// within says whether a target's bound is within limit. It goes on to dearer
// methods only where the cheap ones cannot show that.
func (e *engine) within(t Target, limit float64) bool {
	scratch := make([]fixpoint.Term, 0, 64)
	for _, q := range e.queries(t) {
		shows := func(s *solver) bool { return s.bound(q, &scratch).Value <= limit }
		if !slices.ContainsFunc(e.screening, shows) && !slices.ContainsFunc(e.leading(), shows) &&
			!keeps(e.best(q, &scratch).Value, limit) {
			return false
		}
	}
	return true
}

// keeps says whether a bound passes its budget.
func keeps(bound, budget float64) bool {
	return !math.IsInf(bound, 1) && bound <= budget*(1+tolerance)
}

func (e *engine) bounded(server int) bool {
	return e.within(Target{ServerBacklog, server}, math.MaxFloat64)
}

// goals lists every budget and buffer of the spec.
func (e *engine) goals() []Goal {
	var goals []Goal
	add := func(kind TargetKind, index int, budget *schema.Quantity) {
		if budget != nil {
			goals = append(goals, Goal{Target{kind, index}, budget})
		}
	}
	for i := range e.spec.Flows {
		add(FlowDelay, i, e.spec.Flows[i].Budget.Delay)
		add(FlowBacklog, i, e.spec.Flows[i].Budget.Backlog)
	}
	for j := range e.spec.Servers {
		add(ServerBacklog, j, e.spec.Servers[j].Buffer)
	}
	for g := range e.spec.Groups {
		add(GroupBacklog, g, e.spec.Groups[g].Budget.Backlog)
	}
	return goals
}

// meets says whether a goal with a budget is met.
func (e *engine) meets(goal Goal) bool {
	return e.within(goal.Target, e.variant.value(goal.Budget))
}
