package search

import (
	"math"
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/advice/variant"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

// A goalTest tells whether a changed network meets one goal.
type goalTest struct {
	passes func(changed *solved.Network) bool
	// onlySolver, if set, is the only one that passes asks.
	onlySolver engine.SolverKey
	// cut is the fraction of the bound that must go, by the solver that decides.
	cut float64
}

// closeToBest is the factor on the best bound within which a cheap solver can decide trials alone.
const closeToBest = 1.1

// chooseTest picks the test of a goal. Where trials are dear, it asks only the cheapest solver that comes close to the best.
func chooseTest(e *solved.Network, r rigour, d *blame.Diagnosis) goalTest {
	goal := d.Goal
	if goal.Budget == nil {
		return goalTest{passes: stabilityTest(e, goal)}
	}
	cutOf := func(bound float64) float64 { return 1 - goal.Budget.Value/bound }
	test := goalTest{cut: cutOf(d.Worst.Value)}
	test.passes = func(changed *solved.Network) bool { return meets(e.Spec, changed, goal) }
	if r.allMethods || goal.Target.Failed() || d.Unbounded() {
		return test
	}
	for _, key := range slices.Concat(e.Solvers.Screening(), e.Solvers.Leading()) {
		if bound := e.BoundBy(key, goal.Target); bound < closeToBest*d.Worst.Value {
			passes := func(changed *solved.Network) bool { return meetsBy(key, e.Spec, changed, goal) }
			return goalTest{passes: passes, onlySolver: key, cut: cutOf(bound)}
		}
	}
	if r.skipsPrograms {
		standIn, _ := e.Solvers.StandIn()
		if bound := e.BoundBy(standIn, goal.Target); !math.IsInf(bound, 1) {
			test.cut = cutOf(bound)
		}
	}
	return test
}

// stabilityTest is for a goal without a budget: that of a queue, a server or a cycle.
func stabilityTest(e *solved.Network, goal engine.Goal) func(*solved.Network) bool {
	if goal.Target.Kind == engine.QueueBacklog || e.Loads.Saturated(goal.Target.Index) {
		return func(changed *solved.Network) bool {
			same, exists := variant.SameGoal(e.Spec, changed.Spec, goal)
			return !exists || !blame.HasFault(changed, same)
		}
	}
	cycle := e.Net.ComponentOf(goal.Target.Index)
	return func(changed *solved.Network) bool {
		return !slices.ContainsFunc(cycle, func(j int) bool {
			same, exists := variant.SameServer(e.Spec, changed.Spec, j)
			return exists && !changed.Stability.Proved([]int{same})
		})
	}
}

// meets says whether a changed network meets a budget of the spec before. One that is gone is met.
func meets(before *schema.Network, changed *solved.Network, goal engine.Goal) bool {
	same, exists := variant.SameGoal(before, changed.Spec, goal)
	return !exists || changed.Meets(same)
}

// meetsBy is meets by one solver alone.
func meetsBy(key engine.SolverKey, before *schema.Network, changed *solved.Network, goal engine.Goal) bool {
	same, exists := variant.SameGoal(before, changed.Spec, goal)
	return !exists || changed.BoundBy(key, same.Target) <= same.Budget.Value
}
