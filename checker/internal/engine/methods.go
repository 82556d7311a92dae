package engine

import (
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/method/tfa"
	"nclint/checker/internal/method/tree"
	"nclint/checker/internal/model"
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
	key  SolverKey
	name Method
	net  *contract.Network
	// solve fails only once the context is done.
	solve func() (solution, error)
	// backlogs keeps what BoundBy found, by server. The search for fixes asks again for each flow.
	backlogs sync.Map
}

// A SolverKey names a solver in every Engine. Most are the name of a method.
type SolverKey string

// The keys of the solvers.
const (
	sd, td, ag        = SolverKey(SD), SolverKey(TD), SolverKey(AG)
	twoStage, coupled = SolverKey(TwoStage), SolverKey(Coupled)
	path, totalFlow   = SolverKey(Path), SolverKey(TFA)
	// bareTrunks is Path without branches: cheaper, and nearly as tight.
	bareTrunks SolverKey = "trunks"
	// ringSums and ringBoth are AG and Coupled with every ring bounded by stretches,
	// for rings too long to be one tree.
	ringSums, ringBoth SolverKey = "long rings, by sums", "long rings"
	// refinement goes over the others' results with whole curves. Its bounds
	// carry the name of the method that was asked for, or that of TFA.
	refinement SolverKey = "refinement"
	// staircases is LP without its programs, from the bounds of TFA alone: far cheaper.
	staircases, programs = SolverKey("staircases"), SolverKey(LP)
	// clocked follows each frame through time. Its bounds carry the name of TFA.
	clocked SolverKey = "clock"
)

// addSolvers sets up every method, and chooses those that the engine uses.
func (e *Engine) addSolvers() {
	cuts := map[schema.Arc]bool{}
	for _, arc := range e.Spec.Cuts {
		cuts[arc] = true
	}
	cut := func(from, to int32) bool { return cuts[schema.Arc{From: int(from), To: int(to)}] }
	forest := sync.OnceValue(func() *tree.Forest { return tree.NewForest(e.Net, cut) })
	rings := tree.FindRings(e.Net)
	spared := sync.OnceValue(func() tree.Plan { return rings.Sparing(forest()) })
	inForest := func(known tree.Knowledge) func() (*tree.Solution, error) {
		return func() (*tree.Solution, error) { return tree.Solve(e.ctx, e.Net, spared(), known) }
	}
	byStretches := func(known tree.Knowledge) func() (*tree.Solution, error) {
		return func() (*tree.Solution, error) { return tree.Solve(e.ctx, e.Net, rings.ByStretches(cut), known) }
	}
	addSolver(e, ringSums, AG, byStretches(tree.Sums))
	addSolver(e, ringBoth, Coupled, byStretches(tree.Bursts|tree.Sums))
	if rings.Any() && rings.SplitBy(forest()) {
		e.forLongRings = map[Method][]SolverKey{AG: {ringSums}, TwoStage: {ringSums}, Coupled: {ringBoth}}
	}
	addSolver(e, sd, SD, func() (*tree.Solution, error) {
		return tree.Solve(e.ctx, e.Net, rings.Sparing(tree.SingleServers(e.Net)), tree.Bursts)
	})
	solveTD := addSolver(e, td, TD, inForest(tree.Bursts))
	solveAG := addSolver(e, ag, AG, inForest(tree.Sums))
	addSolver(e, twoStage, TwoStage, func() (*tree.Solution, error) {
		bursts, err := solveTD()
		if err != nil {
			return nil, err
		}
		sums, err := solveAG()
		if err != nil {
			return nil, err
		}
		return tree.Combine(e.ctx, bursts, sums)
	})
	addSolver(e, coupled, Coupled, inForest(tree.Bursts|tree.Sums))
	trunks := tree.NewTrunks(e.Net)
	addSolver(e, bareTrunks, Path, func() (*tree.Solution, error) {
		return tree.Solve(e.ctx, e.Net, rings.Sparing(trunks), tree.Bursts|tree.Sums)
	})
	e.solvers[path] = e.solvers[bareTrunks]
	if branched, ok := trunks.Branched(); ok {
		addSolver(e, path, Path, func() (*tree.Solution, error) {
			return tree.Solve(e.ctx, e.Net, branched, tree.Bursts|tree.Sums)
		})
	}
	e.totalFlow = addSolver(e, totalFlow, TFA, func() (*tfa.Solution, error) {
		swamped := rings.Swamped()
		return tfa.Solve(e.ctx, e.Net, tfa.Options{UsePorts: true, Coarse: func(j int32) bool { return swamped != nil && swamped[j] }})
	})

	curved := slices.ContainsFunc(e.Net.Servers, func(s model.Server) bool { return len(s.Service) > 1 }) ||
		slices.ContainsFunc(e.Net.Flows, func(f model.Flow) bool { return len(f.Arrival) > 1 })
	if e.method == LP {
		// Where it has nothing to add, what it starts from stands.
		e.refined = addSolver(e, refinement, LP, e.tightestStart)
		e.refining = e.named(refinement)
		return
	}
	if e.method != Best {
		e.leading = sync.OnceValue(func() []*solver { return e.solversOf(e.method) })
		e.screening = e.named(e.forLongRings[e.method]...)
		if curved && e.method != TFA {
			e.refining = []*solver{e.addRefinement(e.method, false)}
		}
		return
	}

	if !slices.ContainsFunc(e.Net.Ports, func(p contract.Port) bool { return p.Linear() }) {
		e.leading, e.refining = func() []*solver { return e.named(totalFlow) }, e.named(totalFlow)
		return
	}

	// Coupled is never above sd, td, ag or 2s, nor path above its bare trunks,
	// so those only stand in where there is no bound.
	longRings := e.named(e.forLongRings[Coupled]...)
	e.screening, e.reserve = slices.Concat(longRings, e.named(sd, bareTrunks)), e.named(twoStage, sd, bareTrunks)
	e.leading = sync.OnceValue(func() []*solver {
		if forest().Whole() {
			return e.named(td)
		}
		return append(e.named(coupled, path), longRings...)
	})
	if curved || slices.ContainsFunc(e.Net.Ports, func(p contract.Port) bool { return p.Informative() }) {
		e.screening = slices.Concat(longRings, e.named(totalFlow, sd, bareTrunks))
		e.refining = []*solver{e.solvers[totalFlow], e.addRefinement(TFA, true)}
		// For a hop in no order, tfa takes ten times the memory of sd: over a kilobyte.
		if unorderedHops(e.Net) > 500_000 {
			e.lean = e.named(sd)
		}
	}
}

func unorderedHops(net *contract.Network) (count int) {
	for j := range net.Servers {
		if len(net.Ports[j].Queues) == 0 {
			count += len(net.Servers[j].Hops)
		}
	}
	return count
}

func addSolver[S solution](e *Engine, key SolverKey, name Method, solve func() (S, error)) func() (S, error) {
	once := sync.OnceValues(func() (S, error) {
		e.Progress("solving " + string(key))
		s, err := solve()
		if err == nil {
			e.work.Add(s.System().Work())
			e.mutex.Lock()
			defer e.mutex.Unlock()
			e.systems = append(e.systems, s.System())
		}
		return s, err
	})
	e.solvers[key] = &solver{key: key, name: name, net: e.Net, solve: func() (solution, error) { return once() }}
	return once
}

func (e *Engine) addRefinement(name Method, usePorts bool) *solver {
	e.refined = addSolver(e, refinement, name, func() (*tfa.Solution, error) {
		hops := e.linearHops()
		if err := e.ctx.Err(); err != nil {
			return nil, err
		}
		known := func(hop int32) (float64, func() fixpoint.Expr) {
			linear := &hops[hop]
			return linear.Value, func() fixpoint.Expr { return linear.solver.expr(query{hops: []int32{hop}}) }
		}
		options := tfa.Options{UsePorts: usePorts, Known: known}
		if e.method == Best && e.forLongRings != nil {
			options.Coarse = e.needsStretches
		}
		return tfa.Solve(e.ctx, e.Net, options)
	})
	return e.solvers[refinement]
}

// needsStretches says that no solver bounds a server, unless that for long rings does.
func (e *Engine) needsStretches(j int32) bool {
	return !slices.ContainsFunc([]SolverKey{coupled, path, twoStage, totalFlow}, func(key SolverKey) bool {
		return !math.IsInf(e.BoundBy(key, Target{Kind: ServerBacklog, Index: int(j)}), 1)
	})
}

// wholeCurves lists the solutions of package tfa that the engine's method uses.
func (e *Engine) wholeCurves() []*tfa.Solution {
	var all []*tfa.Solution
	add := func(solve func() (*tfa.Solution, error)) {
		if solved, err := solve(); err == nil {
			all = append(all, solved)
		}
	}
	if e.method == TFA || e.method == Best && len(e.refining) > 0 {
		add(e.totalFlow)
	}
	if e.refined != nil {
		add(e.refined)
	}
	return all
}

func (e *Engine) named(keys ...SolverKey) []*solver {
	solvers := make([]*solver, len(keys))
	for i, key := range keys {
		solvers[i] = e.solvers[key]
	}
	return solvers
}

// solversOf lists those whose least bound is that of one method.
func (e *Engine) solversOf(method Method) []*solver {
	return append(e.named(SolverKey(method)), e.named(e.forLongRings[method]...)...)
}

// Screening lists the cheap solvers, cheapest first.
func (e *Engine) Screening() []SolverKey { return keysOf(e.screening) }

// Leading lists the solvers that most bounds come from.
func (e *Engine) Leading() []SolverKey { return keysOf(e.leading()) }

func keysOf(solvers []*solver) []SolverKey {
	keys := make([]SolverKey, len(solvers))
	for i, s := range solvers {
		keys[i] = s.key
	}
	return keys
}
