// Package advice gives findings and explanations their causes and their fixes.
// Package blame finds the causes, remedy proposes changes, and search verifies them.
package advice

import (
	"errors"
	"math"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/advice/search"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
)

// The search for fixes ends after this much fixpoint.System.Work.
const (
	checkAllowance   = 40_000_000
	explainAllowance = 1_200_000_000
)

// Advice is what was found for a goal that is not met.
type Advice struct {
	Causes []blame.Cause
	Fixes  []search.Fix
}

// For gives Advice on each of some goals, as quickly as a hook needs it.
func For(e *solved.Network, goals []engine.Goal) []Advice { return advise(e, goals, checkAllowance) }

// An Explanation says why a bound is what it is, and what would bring it within its budget.
type Explanation struct {
	blame.Explanation
	Fixes []search.Fix
}

// Explain gives an Explanation for each target, and fixes if there is just one.
func Explain(e *solved.Network, targets []engine.Target) []Explanation {
	explanations := make([]Explanation, len(targets))
	for k, x := range blame.Explain(e, targets) {
		explanations[k].Explanation = x
	}
	if len(targets) != 1 {
		return explanations
	}
	only := &explanations[0]
	if only.Exceeded && !math.IsInf(only.Value, 1) {
		for _, found := range advise(e, []engine.Goal{{Target: targets[0], Budget: only.Budget}}, explainAllowance) {
			only.Fixes = found.Fixes
		}
	}
	return explanations
}

func advise(e *solved.Network, goals []engine.Goal, allowance int64) []Advice {
	if len(goals) == 0 || e.Err() != nil {
		return nil
	}
	e.Progress("looking for fixes")
	awaitEditor := startEditor(e)
	effort := blame.CloseEffort
	if len(goals) > search.MostSearched {
		effort = blame.RoughEffort
	}
	advice := make([]Advice, len(goals))
	omissions := blame.OmissionsOf(e, allowance)
	diagnoses := make([]*blame.Diagnosis, len(goals))
	e.Each(len(goals), func(k int) {
		diagnoses[k] = blame.Diagnose(e, goals[k], (*solved.Network).Bound, effort)
		advice[k].Causes = append(diagnoses[k].Causes(), omissions.Causes(diagnoses[k])...)
		if k >= search.MostSearched {
			diagnoses[k].Shares = nil // Only a search reads them again.
		}
	})
	editor, err := awaitEditor()
	if errors.Is(err, errNoRoom) {
		e.Warn(err.Error())
	}
	if err != nil || e.Err() != nil {
		return advice // Without a text, or room for it, there is nothing to change.
	}
	for k, fixes := range search.Fixes(e, editor, diagnoses, allowance) {
		advice[k].Fixes = fixes
	}
	return advice
}
