package engine

import (
	"nclint/checker/internal/method/lp"
	"nclint/checker/internal/method/tfa"
)

// addPrograms sets up method LP, which tightens what other methods have proved.
func (e *Engine) addPrograms(quick bool) {
	from := func(start func() (*tfa.Solution, error), programs bool) func() (*lp.Solution, error) {
		return func() (*lp.Solution, error) {
			solved, err := start()
			if err != nil {
				return nil, err
			}
			return lp.Solve(e.ctx, e.Net, solved, programs)
		}
	}
	switch {
	case e.method == LP:
		e.programs = addSolver(e, programs, LP, from(e.tightestStart, true))
		e.leading = func() []*solver { return e.named(programs) }
		e.refining = append(e.refining, e.solvers[programs])
	case e.method != Best || !lp.Helps(e.Net):
	case lp.Affords(e.Net):
		e.stairs = addSolver(e, staircases, LP, from(e.totalFlow, false))
		e.screening = append(e.screening, e.solvers[staircases])
		e.refining = append(e.refining, e.solvers[staircases])
		if !quick {
			e.programs = addSolver(e, programs, LP, from(e.tightestStart, true))
			e.refining = append(e.refining, e.solvers[programs])
		}
	default:
		e.stairs = addSolver(e, staircases, LP, from(e.tightestStart, false))
		e.refining = append(e.refining, e.solvers[staircases])
	}
}

// tightestStart is tfa with all that the tree methods add to it.
func (e *Engine) tightestStart() (*tfa.Solution, error) {
	switch {
	case e.method == LP:
		return e.withAllMethods().tightestStart()
	case e.refined != nil:
		return e.refined()
	default:
		return e.totalFlow()
	}
}

// lowerDelays lowers each hop's delay to that of a solution of package lp, if there is one.
func lowerDelays(delays []float64, solve func() (*lp.Solution, error)) {
	if solve == nil {
		return
	}
	if solved, err := solve(); err == nil {
		for h := range delays {
			delays[h] = min(delays[h], solved.HopDelay(int32(h)))
		}
	}
}

// crossesAll says that the engine's method knows every mechanism.
func (e *Engine) crossesAll() bool { return e.method == Best || e.method == TFA || e.method == LP }

// StandIn gives the solver that comes nearest to the programs in a Quick Engine, if this one has any.
func (e *Engine) StandIn() (key SolverKey, ok bool) {
	return staircases, e.method == Best && e.programs != nil
}
