package engine

import (
	"slices"

	"nclint/checker/internal/method/tfa"
	"nclint/checker/internal/method/train"
)

// addTrains adds the part of method LP that is for shaped, gated and preempting ports.
func (s *Solvers) addTrains(start func() (*tfa.Solution, error)) {
	helps := train.Helps(s.net)
	if !slices.Contains(helps, true) {
		return
	}
	addSolver(s, trains, LP, func() (*train.Solution, error) {
		solved, err := start()
		if err != nil {
			return nil, err
		}
		delays := slices.Clone(s.anyPhaseDelays())
		lowerDelays(delays, solved)
		s.lowerByRefining(delays, clocked)
		needed := s.net.Upstream(func(j int32) bool { return helps[j] })
		return train.Solve(s.task.ctx, s.net, train.Known{Start: solved, Delays: delays, Clocked: s.clockCovers}, needed)
	})
	s.refine(helps, trains)
}
