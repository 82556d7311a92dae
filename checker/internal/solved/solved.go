// Package solved joins all that is known of one network: its bounds, its
// diagnosis, and what the failure of a link does to it.
package solved

import (
	"math"
	"slices"

	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/failure"
	"nclint/schema"
)

// A Network works out each answer when it is first asked. It is safe for concurrent use.
type Network struct {
	*diagnosis.Network
	Failures *failure.Survey
}

// Of is the network that an Engine bounds.
func Of(e *engine.Engine) *Network { return With(diagnosis.Of(e)) }

// With is Of for an Engine that has a diagnosis.
func With(d *diagnosis.Network) *Network { return &Network{d, failure.NewSurvey(d)} }

// For is the network of a changed spec, with the same method.
func (n *Network) For(changed *schema.Network, quick bool) (*Network, error) {
	e, err := n.Engine.For(changed, quick)
	if err != nil {
		return nil, err
	}
	return Of(e), nil
}

// Grown is the network with other rates.
func (n *Network) Grown(growth engine.Growth) *Network { return Of(n.Engine.Grown(growth)) }

// Meets says whether a goal with a budget is met.
func (n *Network) Meets(goal engine.Goal) bool {
	if !goal.Target.OnDetour() && !n.Within(goal.Target.Intact(), goal.Budget.Value) {
		return false
	}
	return !goal.Target.Failed() || n.Failures.Overruns().Worst(goal.Target) == nil
}

// An Overrun is a bound over its budget.
type Overrun struct {
	Goal engine.Goal
	engine.Result
	// Cause is set where there is no finite bound, if it is known why.
	Cause *diagnosis.Cause
}

// Overruns lists those of some budgets that are not guaranteed.
func (n *Network) Overruns(goals []engine.Goal) []Overrun {
	overruns := make([]Overrun, len(goals))
	n.Each(len(goals), func(k int) {
		goal := goals[k]
		if n.Meets(goal) {
			return
		}
		overruns[k] = Overrun{Goal: goal, Result: n.Bound(goal.Target)}
		if math.IsInf(overruns[k].Value, 1) {
			overruns[k].Cause = n.Stability.CauseOf(goal.Target)
		}
	})
	return slices.DeleteFunc(overruns, func(o Overrun) bool { return o.Goal.Budget == nil })
}
