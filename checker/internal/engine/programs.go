package engine

import (
	"slices"

	"nclint/checker/internal/method/lp"
	"nclint/checker/internal/method/tfa"
)

// addStaircases adds method LP to Best, where it can tighten what the others have proved.
func (s *Solvers) addStaircases(quick bool) {
	helps := lp.Helps(s.net)
	if !slices.Contains(helps, true) {
		return
	}
	s.addLP(staircases, s.totalFlow, helps)
	if lp.Small(s.net) {
		s.screening = append(s.screening, s.byKey[staircases])
	}
	if !quick {
		s.programs = s.addLP(programs, s.tightestStart, helps)
	}
}

// addLP adds a refining solver, which is either staircases or programs. covers is that of a solver.
func (s *Solvers) addLP(key SolverKey, start func() (*tfa.Solution, error), covers []bool) func() (*lp.Solution, error) {
	solve := addSolver(s, key, LP, func() (*lp.Solution, error) {
		solved, err := start()
		if err != nil {
			return nil, err
		}
		needed := s.net.Upstream(func(j int32) bool { return covers == nil || covers[j] })
		return lp.Solve(s.task.ctx, s.net, solved, needed, key == programs)
	})
	s.refine(covers, key)
	return solve
}

// StandIn gives the solver that comes nearest to the programs in a Quick Engine, if this one has any.
func (s *Solvers) StandIn() (key SolverKey, ok bool) {
	return staircases, s.method == Best && s.programs != nil
}
