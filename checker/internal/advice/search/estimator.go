package search

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
	"nclint/internal/tolerance"
)

// An estimator gives the bounds by which the trials of a repair are judged.
type estimator struct {
	// solver, if set, stands in for all methods. scale is how its bounds last compared with theirs.
	solver engine.SolverKey
	scale  map[goalName]float64
}

// fullAnalysis asks all methods.
var fullAnalysis = estimator{}

const (
	// closeEnoughToScale is the factor on the best bounds within which a solver can stand in for them.
	closeEnoughToScale = 1.5
	// nearBudget is the part of its budget from which a bound is worth the full analysis that its scale takes.
	nearBudget = 0.8
)

// cheapEstimator picks a solver that comes close to a network's best bounds. Failing that, it is the fullAnalysis.
func cheapEstimator(e *solved.Network, shortfalls []shortfall) estimator {
	if e.Solvers.Clocked() {
		return fullAnalysis // The cheap solvers know nothing of offsets.
	}
	solver, exists := cheapestCloseSolver(e, shortfalls)
	if standIn, hasPrograms := e.Solvers.StandIn(); hasPrograms {
		solver = standIn
	} else if !exists {
		return fullAnalysis
	}
	scale := map[goalName]float64{}
	for _, goal := range engine.Budgets(e.Spec) {
		rough := e.BoundBy(solver, goal.Target)
		if rough > nearBudget*goal.Budget.Value && !math.IsInf(rough, 1) {
			scale[nameOf(e.Spec, goal)] = e.Bound(goal.Target).Value / rough
		}
	}
	return estimator{solver, scale}
}

func cheapestCloseSolver(e *solved.Network, shortfalls []shortfall) (solver engine.SolverKey, exists bool) {
	for _, key := range e.Solvers.Screening() {
		isFarOff := func(short shortfall) bool {
			return short.Budget != nil && !short.Target.Failed() && e.BoundBy(key, short.Target) > closeEnoughToScale*short.bound
		}
		if !slices.ContainsFunc(shortfalls, isFarOff) {
			return key, true
		}
	}
	return "", false
}

func (by estimator) isCheap() bool { return by.solver != "" }

// result is the bound whose causes remedies go by.
func (by estimator) result(e *solved.Network, t engine.Target) engine.Result {
	if by.isCheap() && !math.IsInf(e.BoundBy(by.solver, t), 1) {
		return e.ResultBy(by.solver, t)
	}
	return e.Bound(t)
}

// bound estimates that of a goal. It may be 0 for one that is met.
func (by estimator) bound(e *solved.Network, goal engine.Goal) float64 {
	if by.isCheap() {
		rough := e.BoundBy(by.solver, goal.Target)
		if tolerance.Within(rough, goal.Budget.Value) {
			return rough
		}
		if !math.IsInf(rough, 1) {
			return rough * cmp.Or(by.scale[nameOf(e.Spec, goal)], 1)
		}
	}
	if e.Meets(goal) {
		return 0
	}
	return e.Bound(goal.Target).Value
}
