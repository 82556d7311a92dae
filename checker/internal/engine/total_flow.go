package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/method/tfa"
	"nclint/checker/internal/method/tree"
)

func (s *Solvers) addTotalFlow(rings *tree.Rings) {
	s.totalFlow = addSolver(s, totalFlow, TFA, func() (*tfa.Solution, error) {
		swamped := rings.Swamped()
		coarse := func(j int32) bool { return swamped != nil && swamped[j] }
		return tfa.Solve(s.task.ctx, s.net, tfa.Options{UsePorts: true, Coarse: coarse})
	})
}

// addRefinement adds a solver that goes over the tree methods' bounds with whole curves.
func (s *Solvers) addRefinement(name Method, usePorts bool) func() (*tfa.Solution, error) {
	return addSolver(s, refinement, name, func() (*tfa.Solution, error) {
		hops := s.treeBursts()
		if err := s.task.Err(); err != nil {
			return nil, err
		}
		known := func(hop int32) (float64, func() fixpoint.Expr) {
			linear := &hops[hop]
			return linear.Value, func() fixpoint.Expr { return linear.solver.expr(query{hops: []int32{hop}}) }
		}
		options := tfa.Options{UsePorts: usePorts, Known: known}
		if s.classes.circled != nil {
			options.KnownSpan = s.classSpan
		}
		if s.method == Best && s.forLongRings != nil {
			options.Coarse = s.needsStretches
		}
		return tfa.Solve(s.task.ctx, s.net, options)
	})
}

// treeBursts holds the least bound of the tree methods on the burst after each hop.
func (s *Solvers) treeBursts() []hopResult {
	if s.classes.circled == nil {
		return s.linearHops()
	}
	hops := slices.Clone(s.classes.hops())
	// Where no port can be crossed as a whole, tfa leads. Its backlogs are no bursts.
	if s.leading()[0].key == totalFlow {
		return hops
	}
	for h, whole := range s.linearHops() {
		if whole.Value <= hops[h].Value {
			hops[h] = whole
		}
	}
	return hops
}

// needsStretches says that no solver bounds a server, unless that for long rings does.
func (s *Solvers) needsStretches(j int32) bool {
	bounds := func(one *solver) bool { return !math.IsInf(serverBacklogBy(one, int(j)), 1) }
	return !slices.ContainsFunc(s.named(coupled, path, twoStage, totalFlow), bounds)
}

// wholeCurves lists the solutions of package tfa that the engine's method uses.
func (s *Solvers) wholeCurves() []*tfa.Solution {
	var all []*tfa.Solution
	add := func(solve func() (*tfa.Solution, error)) {
		if solved, err := solve(); err == nil {
			all = append(all, solved)
		}
	}
	if s.method == TFA || s.method == Best && len(s.refining) > 0 {
		add(s.totalFlow)
	}
	if s.refined != nil {
		add(s.refined)
	}
	return all
}
