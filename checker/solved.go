package checker

import (
	"context"
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/advice"
	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

// A Solved network answers many questions, and shares the work between them:
// each method is solved once, when an answer first needs it. It is safe for
// concurrent use. Its questions fail once the context of Solve is done.
type Solved struct {
	engine   *solved.Network
	options  Options
	grown    bool
	analysis func() *Analysis
}

// Solve prepares a network for questions. It fails only for a method or a
// scheduler that it does not know.
func Solve(ctx context.Context, network *schema.Network, options Options) (*Solved, error) {
	return solveGrown(ctx, network, 1, options)
}

func solveGrown(ctx context.Context, network *schema.Network, factor float64, options Options) (*Solved, error) {
	e, err := engine.New(ctx, network, engine.Options{Method: engine.Method(options.Method), Progress: options.Progress, Warn: options.Warn, Growth: engine.Growth{Factor: factor}})
	if err != nil {
		return nil, err
	}
	s := solvedBy(solved.Of(e), options)
	s.grown = factor != 1
	return s, nil
}

func solvedBy(e *solved.Network, options Options) *Solved {
	s := &Solved{engine: e, options: options}
	s.analysis = sync.OnceValue(s.gather)
	return s
}

// Analysis gives every bound. All callers get the same value.
func (s *Solved) Analysis() (*Analysis, error) { return unlessCancelled(s, s.analysis()) }

func (s *Solved) gather() *Analysis {
	e, network := s.engine, s.engine.Spec
	a := &Analysis{
		Stability: Stable, Methods: each(e.Stability.Verdicts(), verdictFrom), Cycles: e.Net.CyclesOfFlows(), Unclocked: e.Solvers.Unclocked(),
		Servers: make([]ServerBounds, len(network.Servers)), Flows: make([]FlowBounds, len(network.Flows)), Groups: make([]Bound, len(network.Groups)),
	}
	a.Uncrossed = e.Stability.Uncrossed()
	e.Progress("bounding every flow")
	e.EachFlow(func(i int, bounds engine.FlowBounds) {
		a.Flows[i] = flowFrom(bounds)
		if network.Flows[i].Budget.ArriveBy != nil {
			a.Flows[i].Arrival = new(boundFrom(e.Bound(Target{FlowArrival, i}.internal()).Bound))
		}
	})
	queues := make([][]QueueBounds, len(a.Servers))
	e.Each(len(a.Servers), func(j int) {
		whole := e.Bound(Target{ServerBacklog, j}.internal()).Bound
		a.Servers[j], queues[j] = ServerBounds{Load(e.Loads.Server(j)), boundFrom(whole)}, each(e.Queues(j, whole), queueFrom)
	})
	a.Queues = slices.Concat(queues...)
	e.Each(len(a.Groups), func(g int) { a.Groups[g] = boundFrom(e.Bound(Target{GroupBacklog, g}.internal()).Bound) })
	a.Nodes, a.Deadlines = s.boundAll(NodeBacklog, len(network.Nodes)), s.boundAll(DestinationDelay, len(network.Deadlines))
	if !s.grown {
		a.Failures = failuresFrom(e.Failures.Worst())
	}
	if e.Faults.Any() || slices.ContainsFunc(a.Servers, func(s ServerBounds) bool { return math.IsInf(s.Backlog.Value, 1) }) {
		a.Stability, a.Causes = Unproven, each(e.Stability.Causes(), func(c diagnosis.Cause) Cause { return Cause(c) })
	}
	if !e.Loads.LocallyStable() {
		a.Stability = Unstable
	}
	return a
}

func (s *Solved) boundAll(kind TargetKind, count int) []Bound {
	bounds := make([]Bound, count)
	s.engine.Each(count, func(k int) { bounds[k] = boundFrom(s.engine.Bound(Target{kind, k}.internal()).Bound) })
	return bounds
}

// Meters has, for each flow, a Meter for each node that it comes to in the intact network.
func (s *Solved) Meters() ([][]Meter, error) {
	meters := make([][]Meter, len(s.engine.Spec.Flows))
	s.engine.Each(len(meters), func(i int) {
		meters[i] = each(s.engine.Meters(i), func(m engine.Meter) Meter { return Meter(m) })
	})
	return unlessCancelled(s, meters)
}

// Overruns lists the Budgets that are not guaranteed.
func (s *Solved) Overruns() ([]Overrun, error) {
	return unlessCancelled(s, each(s.engine.Overruns(engine.Budgets(s.engine.Spec)), overrunFrom))
}

// Explain gives an Explanation for each target. It looks for fixes only if there is just one.
func (s *Solved) Explain(targets []Target) ([]Explanation, error) {
	return unlessCancelled(s, each(advice.Explain(s.engine, each(targets, Target.internal)), explanationFrom))
}

// Headroom analyses the network at other rates until it finds its limits.
func (s *Solved) Headroom() (*Headroom, error) {
	found := headroomBy(blame.Search{Network: s.engine})
	if blame.HasBothKinds(s.engine) {
		found.Unscheduled = headroomBy(blame.Search{Network: s.engine, SparesScheduled: true})
	}
	return unlessCancelled(s, found)
}

func headroomBy(search blame.Search) *Headroom {
	return &Headroom{Stability: limitFrom(search.StabilityLimit()), Budgets: limitFrom(search.BudgetLimit())}
}

// unlessCancelled withholds an answer that was cut short, and so is no answer.
func unlessCancelled[T any](s *Solved, answer T) (T, error) {
	if err := s.engine.Err(); err != nil {
		var nothing T
		return nothing, err
	}
	return answer, nil
}
