package engine

import (
	"nclint/checker/internal/method/lp"
	"nclint/checker/internal/method/tfa"
)

// addStaircases adds method LP to Best, where it can tighten what the others have proved.
func (s *Solvers) addStaircases(quick bool) {
	if !lp.Helps(s.net) {
		return
	}
	if !lp.Affords(s.net) {
		s.stairs = s.addLP(staircases, s.tightestStart)
		return
	}
	s.stairs = s.addLP(staircases, s.totalFlow)
	s.screening = append(s.screening, s.byKey[staircases])
	if !quick {
		s.addPrograms(s.tightestStart)
	}
}

func (s *Solvers) addPrograms(start func() (*tfa.Solution, error)) {
	s.programs = s.addLP(programs, start)
}

// addLP adds a refining solver, which is either staircases or programs.
func (s *Solvers) addLP(key SolverKey, start func() (*tfa.Solution, error)) func() (*lp.Solution, error) {
	solve := addSolver(s, key, LP, func() (*lp.Solution, error) {
		solved, err := start()
		if err != nil {
			return nil, err
		}
		return lp.Solve(s.task.ctx, s.net, solved, key == programs)
	})
	s.refining = append(s.refining, s.byKey[key])
	return solve
}

// StandIn gives the solver that comes nearest to the programs in a Quick Engine, if this one has any.
func (s *Solvers) StandIn() (key SolverKey, ok bool) {
	return staircases, s.method == Best && s.programs != nil
}
