package engine

import (
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/method/clock"
	"nclint/checker/internal/method/lp"
	"nclint/checker/internal/method/tfa"
	"nclint/internal/tolerance"
)

// Solvers is the table of an Engine's methods, and the order in which it asks them.
type Solvers struct {
	task   *Task
	net    *contract.Network
	method Method
	byKey  map[SolverKey]*solver
	// forLongRings is nil, or has what a method needs besides where the forest splits a ring.
	forLongRings map[Method][]SolverKey

	classes classes

	// A bound is the least from the leading solvers, from the reserve where the
	// first of them has none, and from the refining ones. The screening solvers
	// are cheap, and never below that.
	leading                      func() []*solver
	reserve, refining, screening []*solver
	// lean is empty, or a screening solver that is worth asking out of turn to save memory.
	lean []*solver

	solutions
	// tightestStart is tfa with all that the tree methods add to it. Only Best has it.
	tightestStart func() (*tfa.Solution, error)
	// afterClock is tfa once more with the delays that the clock proves. It is nil if timed is.
	afterClock func() []*tfa.Solution
	// plan is nil unless something is timed by a clock.
	plan *clock.Plan
	// linearHops holds the backlog of every hop by the leading solvers and the reserve.
	linearHops func() []hopResult
	// hopDelays holds the delay of every hop, and anyPhaseDelays that without a clock.
	hopDelays, anyPhaseDelays func() []float64

	mutex sync.Mutex
	// systems are those that have been solved.
	systems []*fixpoint.System
}

// solutions are those that others start from, or that know more than a bound. All but totalFlow may be nil.
type solutions struct {
	// totalFlow solves the one method that crosses every port, and refined solves it once more.
	totalFlow, refined func() (*tfa.Solution, error)
	programs           func() (*lp.Solution, error)
	timed              func() (*clock.Solution, error)
}

// newSolvers sets up every method, and lines up those that the engine uses.
func newSolvers(e *Engine) *Solvers {
	s := &Solvers{task: e.Task, net: e.Net, method: e.Method(), byKey: map[SolverKey]*solver{}}
	s.linearHops = sync.OnceValue(s.boundHops)
	s.hopDelays = sync.OnceValue(s.boundHopDelays)
	s.anyPhaseDelays = sync.OnceValue(s.boundAnyPhase)
	trees := s.addTrees(e.Spec.Cuts)
	s.addTotalFlow(trees.rings)
	s.addClasses(trees)
	switch s.method {
	case Best:
		s.lineUpAll(trees)
		s.addClock()
		s.addStaircases(e.options.Quick)
		s.addTrains(s.tightestStart)
	case LP:
		// Where it has nothing to add, what it starts from stands.
		start := func() (*tfa.Solution, error) { return e.WithAllMethods().Solvers.tightestStart() }
		s.refined = addSolver(s, refinement, LP, start)
		s.refining = s.named(refinement)
		s.addClock()
		s.programs = s.addLP(programs, start, nil)
		s.addTrains(start)
		s.leading = func() []*solver { return s.named(programs) }
	default:
		s.lineUpOne()
		s.addClock()
	}
	s.lineUpClasses()
	return s
}

// addSolver lists a solver, and gives the function that solves it once.
func addSolver[S solution](s *Solvers, key SolverKey, name Method, solve func() (S, error)) func() (S, error) {
	once := sync.OnceValues(func() (S, error) {
		s.task.Progress("solving " + string(key))
		solved, err := solve()
		if err == nil {
			s.task.Spend(solved.System().Work())
			s.mutex.Lock()
			defer s.mutex.Unlock()
			s.systems = append(s.systems, solved.System())
		}
		return solved, err
	})
	s.byKey[key] = &solver{key: key, name: name, net: s.net, solve: func() (solution, error) { return once() }}
	return once
}

// lineUpOne is for a method that is asked for alone, and is not LP.
func (s *Solvers) lineUpOne() {
	s.leading = sync.OnceValue(func() []*solver { return s.of(s.method) })
	s.screening = s.named(s.forLongRings[s.method]...)
	curved := s.net.Downstream(func(j int32) bool { return hasCurves(s.net, j) })
	if s.method != TFA && slices.Contains(curved, true) {
		s.refined = s.addRefinement(s.method, false)
		s.refine(curved, refinement)
	}
}

// refine adds refining solvers, whose bounds count at some servers.
func (s *Solvers) refine(covers []bool, keys ...SolverKey) {
	for _, one := range s.named(keys...) {
		one.covers = covers
		s.refining = append(s.refining, one)
	}
}

// lineUpAll is for Best, but leaves out the clock and LP.
func (s *Solvers) lineUpAll(trees trees) {
	// For a hop in no order, tfa takes ten times the memory of sd: over a kilobyte.
	const manyHops = 500_000
	if !slices.ContainsFunc(s.net.Ports, func(p contract.Port) bool { return p.Linear() }) {
		s.leading = func() []*solver { return s.named(totalFlow) }
		s.refining = s.named(totalFlow)
		s.tightestStart = s.totalFlow
		if s.classes.circled != nil {
			s.tightestStart = s.addRefinement(TFA, true)
			s.refined = s.tightestStart
			s.refine(s.classes.circled, refinement)
		}
		return
	}
	// Coupled is never above sd, td, ag or 2s, nor path above its bare trunks,
	// so those only stand in where there is no bound.
	longRings := s.named(s.forLongRings[Coupled]...)
	s.screening = slices.Concat(longRings, s.named(sd, bareTrunks))
	s.reserve = s.named(twoStage, sd, bareTrunks)
	s.leading = sync.OnceValue(func() []*solver {
		if trees.forest().Whole() {
			return s.named(td)
		}
		return append(s.named(coupled, path), longRings...)
	})
	s.tightestStart = s.addRefinement(TFA, true)
	informative := informed(s.net)
	if slices.Contains(informative, true) {
		s.screening = slices.Concat(longRings, s.named(totalFlow, sd, bareTrunks))
		s.refined = s.tightestStart
		s.refine(informative, totalFlow, refinement)
		if unorderedHops(s.net) > manyHops {
			s.lean = s.named(sd)
		}
	}
}

// informed says, for each server, whether more is known of its cone than the linear model holds.
func informed(net *contract.Network) []bool {
	return net.Downstream(func(j int32) bool { return net.Ports[j].Informative() || hasCurves(net, j) })
}

// hasCurves says that the linear model leaves out a piece of some curve at a server.
func hasCurves(net *contract.Network, j int32) bool {
	server := &net.Servers[j]
	return len(server.Service) > 1 || slices.ContainsFunc(server.Hops, func(h int32) bool { return len(net.FlowOf(h).Arrival) > 1 })
}

func unorderedHops(net *contract.Network) (count int) {
	for j := range net.Servers {
		if len(net.Ports[j].Queues) == 0 {
			count += len(net.Servers[j].Hops)
		}
	}
	return count
}

// shareWorkOf takes the solutions of another table for the same network, but for the programs.
func (s *Solvers) shareWorkOf(other *Solvers) {
	for key, own := range s.byKey {
		own.net = other.byKey[key].net
		own.solve = other.byKey[key].solve
	}
	s.solutions = other.solutions
	s.programs = nil
}

func (s *Solvers) named(keys ...SolverKey) []*solver {
	solvers := make([]*solver, len(keys))
	for i, key := range keys {
		solvers[i] = s.byKey[key]
	}
	return solvers
}

// of lists those whose least bound is that of one method.
func (s *Solvers) of(method Method) []*solver {
	return append(s.named(SolverKey(method)), s.named(s.forLongRings[method]...)...)
}

// Screening lists the cheap solvers, cheapest first.
func (s *Solvers) Screening() []SolverKey { return keysOf(s.screening) }

// Leading lists the solvers that most bounds come from.
func (s *Solvers) Leading() []SolverKey { return keysOf(s.leading()) }

// linear is the least bound of the methods that work on the linear model.
func (s *Solvers) linear(q query, scratch *[]fixpoint.Term) result {
	leading := s.leading()
	r := leading[0].bound(q, scratch)
	if math.IsInf(r.Value, 1) {
		r = r.improve(s.reserve, scratch)
	}
	return r.improve(leading[1:], scratch)
}

// best is the least bound of all.
func (s *Solvers) best(q query, scratch *[]fixpoint.Term) result {
	return s.linear(q, scratch).improve(s.refining, scratch)
}

// within says whether the best bound is within limit. It goes on to dearer
// solvers only where the cheap ones cannot show that.
func (s *Solvers) within(q query, limit float64, scratch *[]fixpoint.Term) bool {
	shows := func(one *solver) bool { return one.bound(q, scratch).Value <= limit }
	return slices.ContainsFunc(s.lean, shows) ||
		slices.ContainsFunc(s.screening, shows) ||
		slices.ContainsFunc(s.leading(), shows) ||
		slices.ContainsFunc(s.refining, shows) ||
		tolerance.Within(s.best(q, scratch).Value, limit)
}

// serverBacklogBy is one solver's bound on the backlog of a server.
func serverBacklogBy(s *solver, j int) float64 {
	if kept, ok := s.backlogs.Load(j); ok {
		return kept.(float64)
	}
	value := worstOf([]query{{hops: s.net.Servers[j].Hops}}, s.bound).Value
	s.backlogs.Store(j, value)
	return value
}
