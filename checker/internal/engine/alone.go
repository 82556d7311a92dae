package engine

import (
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/method/tree"
)

// This file says what each method achieves alone.

// Compared lists the methods that get a verdict of their own.
func (s *Solvers) Compared() []Method {
	if s.method != Best {
		return []Method{s.method}
	}
	methods := []Method{SD, TD, AG, TwoStage, Coupled, Path}
	if len(s.refining) > 0 {
		methods = append(methods, TFA)
	}
	return methods
}

// SolveBeside is Each, but first starts all solvers that the best bounds need, the dearest first.
func (s *Solvers) SolveBeside(n int, do func(i int)) {
	needed := slices.Concat(s.leading(), s.refining)
	slices.Reverse(needed)
	s.task.Each(len(needed)+n, func(k int) {
		if k < len(needed) {
			_, _ = needed[k].solve() // It fails only once the context is done.
		} else {
			do(k - len(needed))
		}
	})
}

// BoundsAll says whether a method bounds the backlog of every server.
func (s *Solvers) BoundsAll(method Method) bool {
	// That for long rings, if there is one, is the cheaper.
	solvers := s.of(method)
	slices.Reverse(solvers)
	if method == TFA && s.Clocked() {
		solvers = append(solvers, s.byKey[clocked])
	}
	var scratch []fixpoint.Term
	byClass := s.provingClasses(method)
	for j := range s.net.Servers {
		bounds := func(one *solver) bool { return one.boundsServer(j, &scratch) }
		asked := solvers
		if len(byClass) > 0 && s.classes.blocked[j] {
			asked = byClass
		}
		if !slices.ContainsFunc(asked, bounds) {
			return false
		}
	}
	return true
}

// SpectralRadius is the least of a tree method's systems, or nil if it has given all of them up.
func (s *Solvers) SpectralRadius(method Method) (least *float64) {
	for _, one := range s.of(method) {
		solved, err := one.solve()
		trees, ok := solved.(*tree.Solution)
		if err != nil || !ok || trees.Abandoned() {
			continue
		}
		if radius := solved.System().SpectralRadius(); least == nil || radius < *least {
			least = &radius
		}
	}
	return least
}
