package checker

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"nclint/checker/internal/fixpoint"
	"nclint/schema"
)

// Analyze computes every bound of a network. It fails only for an unknown
// method, or if ctx is done.
func Analyze(ctx context.Context, network *schema.Network, options Options) (*Analysis, error) {
	return AnalyzeAt(ctx, network, 1, options)
}

// AnalyzeAt is Analyze with the rate of every flow multiplied by a positive factor.
func AnalyzeAt(ctx context.Context, network *schema.Network, factor float64, options Options) (*Analysis, error) {
	if !(factor > 0) || math.IsInf(factor, 1) {
		return nil, fmt.Errorf("the factor on rates is %v; it must be positive and finite", factor)
	}
	e, err := newEngine(ctx, network, variant{factor: factor}, options)
	if err != nil {
		return nil, err
	}
	analysis := e.analyze()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return analysis, nil
}

func (e *engine) analyze() *Analysis {
	a := &Analysis{
		Servers: make([]ServerBounds, len(e.net.Servers)),
		Flows:   make([]FlowBounds, len(e.net.Flows)),
		Groups:  make([]Bound, len(e.spec.Groups)),
		Cycles:  e.cycles(),
	}
	a.Methods = e.verdicts(len(a.Cycles) > 0)
	if e.progress != nil {
		e.progress("bounding every flow")
	}

	hops := e.linearHops()
	e.inParallel(len(a.Servers), func(j int, _ *[]fixpoint.Term) {
		a.Servers[j] = ServerBounds{loadOf(e.net, j), e.bound(Target{ServerBacklog, j}).Bound}
	})
	e.inParallel(len(a.Flows), func(i int, scratch *[]fixpoint.Term) {
		a.Flows[i] = e.flowBounds(i, func(q query) Bound {
			if !q.delay && len(q.hops) == 1 {
				return hops[q.hops[0]].improve(e.refining, scratch).Bound
			}
			return e.best(q, scratch).Bound
		})
	})
	e.inParallel(len(a.Groups), func(g int, _ *[]fixpoint.Term) {
		a.Groups[g] = e.bound(Target{GroupBacklog, g}).Bound
	})

	switch {
	case !e.locallyStable():
		a.Stability = Unstable
	case slices.ContainsFunc(a.Servers, func(s ServerBounds) bool { return math.IsInf(s.Backlog.Value, 1) }):
		a.Stability = Unproven
	default:
		a.Stability = Stable
	}
	return a
}

func (e *engine) flowBounds(i int, bound func(query) Bound) FlowBounds {
	visits := e.visits(i)
	flow := FlowBounds{Hops: make([]Hop, len(visits))}
	for p, q := range e.queries(Target{FlowDelay, i}) {
		flow.Paths = append(flow.Paths, bound(q))
		if p == 0 || worse(flow.Paths[p], flow.Delay) {
			flow.Delay = flow.Paths[p]
		}
	}
	for k, q := range visits {
		flow.Hops[k] = Hop{Server: int(e.net.Hops[q.hops[0]].Server), Backlog: bound(q)}
		if k == 0 || worse(flow.Hops[k].Backlog, flow.Backlog) {
			flow.Backlog = flow.Hops[k].Backlog
		}
	}
	return flow
}

// verdicts solves the methods side by side.
func (e *engine) verdicts(cyclic bool) []Verdict {
	methods := []Method{e.method}
	if e.method == Best {
		methods = []Method{SD, TD, AG, TwoStage, Coupled, Path}
		if len(e.refining) > 0 {
			methods = append(methods, TFA)
		}
	}
	verdicts := make([]Verdict, len(methods))
	leading := e.leading()
	// The dearest go first.
	e.inParallel(len(leading)+len(methods), func(k int, _ *[]fixpoint.Term) {
		if k < len(leading) {
			_, _ = leading[len(leading)-1-k].solve()
		} else {
			verdicts[k-len(leading)] = e.verdict(methods[k-len(leading)], cyclic)
		}
	})
	return verdicts
}

func (e *engine) verdict(method Method, cyclic bool) Verdict {
	v := Verdict{Method: method, Stable: e.locallyStable() && (!cyclic || e.proves(method))}
	overloaded := false
	for j := range e.net.Servers {
		overloaded = overloaded || e.net.Servers[j].Slack < 0
	}
	if linear := method == SD || method == TD || method == AG; !linear || overloaded {
		return v
	}
	radius := 0.0
	if cyclic {
		if solved, err := e.solvers[method].solve(); err == nil {
			radius = solved.System().SpectralRadius()
		}
	}
	v.SpectralRadius = &radius
	return v
}

// proves says whether a method alone bounds the backlog of every server.
func (e *engine) proves(method Method) bool {
	if method == TwoStage && (e.proves(TD) || e.proves(AG)) {
		return true
	}
	var scratch []fixpoint.Term
	for j := range e.net.Servers {
		if math.IsInf(e.solvers[method].bound(query{hops: e.net.Servers[j].Hops}, &scratch).Value, 1) {
			return false
		}
	}
	return true
}

// inParallel calls do for 0 to n−1, on all cores, until the context is done.
func (e *engine) inParallel(n int, do func(i int, scratch *[]fixpoint.Term)) {
	var (
		next    atomic.Int64
		workers sync.WaitGroup
	)
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			var scratch []fixpoint.Term
			for i := int(next.Add(1)) - 1; i < n && e.ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				do(i, &scratch)
			}
		})
	}
	workers.Wait()
}
