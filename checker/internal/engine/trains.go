package engine

import (
	"slices"

	"nclint/checker/internal/method/tfa"
	"nclint/checker/internal/method/train"
	"nclint/checker/internal/model"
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

// capsAfter is Caps, and nil where no train is followed.
func (s *Solvers) capsAfter(h int32) []model.TokenBucket {
	one := s.byKey[trains]
	if one == nil || !one.coversHop(h) {
		return nil
	}
	solved, err := one.solve()
	if err != nil {
		return nil
	}
	return solved.(*train.Solution).Caps(h)
}
