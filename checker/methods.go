package checker

import (
	"slices"
	"sync"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/tfa"
	"nclint/checker/internal/tree"
	"nclint/schema"
)

// A solution bounds any quantity once a method's unknowns are solved. Both
// queries append a sum over System's nodes, and say whether it is exact.
type solution interface {
	System() *fixpoint.System
	Backlog(hops []int32, terms []fixpoint.Term) ([]fixpoint.Term, bool)
	Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool)
}

// A solver is a method that is solved when first needed.
type solver struct {
	key, name Method
	// solve fails only once the context is done.
	solve func() (solution, error)
}

// The keys of the solvers that are not methods of their own.
const (
	// bareTrunks is Path without branches: cheaper, and nearly as tight.
	bareTrunks Method = "trunks"
	// refinement goes over the others' results with whole curves. Its bounds
	// carry the name of the method that was asked for, or that of TFA.
	refinement Method = "refinement"
)

// addSolvers sets up every method, and chooses those that the engine uses.
func (e *engine) addSolvers() {
	forest := sync.OnceValue(func() *tree.Forest {
		cuts := map[schema.Arc]bool{}
		for _, arc := range e.spec.Cuts {
			cuts[arc] = true
		}
		return tree.NewForest(e.net, func(from, to int32) bool { return cuts[schema.Arc{From: int(from), To: int(to)}] })
	})
	inForest := func(known tree.Knowledge) func() (*tree.Solution, error) {
		return func() (*tree.Solution, error) { return tree.Solve(e.ctx, e.net, forest(), known) }
	}
	addSolver(e, SD, SD, func() (*tree.Solution, error) {
		return tree.Solve(e.ctx, e.net, tree.SingleServers(e.net), tree.Bursts)
	})
	td := addSolver(e, TD, TD, inForest(tree.Bursts))
	ag := addSolver(e, AG, AG, inForest(tree.Sums))
	addSolver(e, TwoStage, TwoStage, func() (*tree.Solution, error) {
		bursts, err := td()
		if err != nil {
			return nil, err
		}
		sums, err := ag()
		if err != nil {
			return nil, err
		}
		return tree.Combine(e.ctx, bursts, sums)
	})
	addSolver(e, Coupled, Coupled, inForest(tree.Bursts|tree.Sums))
	trunks := tree.NewTrunks(e.net)
	addSolver(e, bareTrunks, Path, func() (*tree.Solution, error) {
		return tree.Solve(e.ctx, e.net, trunks, tree.Bursts|tree.Sums)
	})
	e.solvers[Path] = e.solvers[bareTrunks]
	if branched, ok := trunks.Branched(); ok {
		addSolver(e, Path, Path, func() (*tree.Solution, error) {
			return tree.Solve(e.ctx, e.net, branched, tree.Bursts|tree.Sums)
		})
	}
	addSolver(e, TFA, TFA, func() (*tfa.Solution, error) {
		return tfa.Solve(e.ctx, e.net, tfa.Options{Ethernet: true})
	})

	curved := slices.ContainsFunc(e.net.Servers, func(s model.Server) bool { return len(s.Service) > 1 }) ||
		slices.ContainsFunc(e.net.Flows, func(f model.Flow) bool { return len(f.Arrival) > 1 })
	if e.method != Best {
		e.leading = func() []*solver { return e.named(e.method) }
		if curved && e.method != TFA {
			e.refining = []*solver{e.addRefinement(e.method, false)}
		}
		return
	}

	// Coupled is never above sd, td, ag or 2s, nor path above its bare trunks,
	// so those only stand in where there is no bound.
	e.screening, e.reserve = e.named(SD, bareTrunks), e.named(TwoStage, SD, bareTrunks)
	e.leading = sync.OnceValue(func() []*solver {
		if forest().Whole() {
			return e.named(TD)
		}
		return e.named(Coupled, Path)
	})
	if curved || slices.ContainsFunc(e.spec.Servers, func(s schema.Server) bool { return schedulers[s.Scheduler] != model.Arbitrary || s.LinkRate != nil }) {
		e.screening = e.named(TFA, SD, bareTrunks)
		e.refining = []*solver{e.solvers[TFA], e.addRefinement(TFA, true)}
	}
}

func addSolver[S solution](e *engine, key, name Method, solve func() (S, error)) func() (S, error) {
	once := sync.OnceValues(func() (S, error) {
		if e.progress != nil {
			e.progress("solving " + string(key))
		}
		s, err := solve()
		if err == nil {
			e.work.Add(s.System().Work())
		}
		return s, err
	})
	e.solvers[key] = &solver{key, name, func() (solution, error) { return once() }}
	return once
}

func (e *engine) addRefinement(name Method, ethernet bool) *solver {
	addSolver(e, refinement, name, func() (*tfa.Solution, error) {
		hops := e.linearHops()
		if err := e.ctx.Err(); err != nil {
			return nil, err
		}
		known := func(hop int32) (float64, func() fixpoint.Expr) {
			linear := &hops[hop]
			return linear.Value, func() fixpoint.Expr { return linear.solver.expr(linear.query) }
		}
		return tfa.Solve(e.ctx, e.net, tfa.Options{Ethernet: ethernet, Known: known})
	})
	return e.solvers[refinement]
}

func (e *engine) named(methods ...Method) []*solver {
	solvers := make([]*solver, len(methods))
	for i, method := range methods {
		solvers[i] = e.solvers[method]
	}
	return solvers
}
