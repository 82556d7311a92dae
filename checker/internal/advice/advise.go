// Package advice says why a bound is what it is, how much room is left, and
// what to change. Each remedy has a file, and plan.go puts them in order.
package advice

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/fixpoint"
	"nclint/schema"
)

// The search for fixes ends after this much fixpoint.System.Work. A count,
// unlike a deadline, gives the same output on every run.
const (
	checkAllowance   = 40_000_000
	explainAllowance = 1_200_000_000
)

const (
	mostCauses, mostFixes = 3, 3
	// mostSearched is how many goals are searched for more than a new budget.
	mostSearched = 300
)

// closeEffort finds shares that are close enough for a finding.
var closeEffort = fixpoint.Effort{Tolerance: 2e-5, Work: 40_000}

// Advice is what was found for a goal that is not met.
type Advice struct {
	Causes []Related
	Fixes  []Fix
}

// Related is a place that bears on a goal.
type Related struct {
	Span    schema.Span
	Message string
}

// A Fix is a change that was tried, and meets its goal.
type Fix struct {
	Message string
	Edits   []schema.Edit
}

// For gives Advice on each of some goals, as quickly as a hook needs it.
func For(e *engine.Engine, goals []engine.Goal) []Advice { return advise(e, goals, checkAllowance) }

func advise(e *engine.Engine, goals []engine.Goal, allowance int64) []Advice {
	if len(goals) == 0 || e.Err() != nil {
		return nil
	}
	e.Progress("looking for fixes")
	effort := closeEffort
	if len(goals) > mostSearched {
		effort = fixpoint.Effort{Tolerance: 2e-3, Work: 40_000, Width: 200}
	}
	newEditor := sync.OnceValues(func() (*schema.Editor, error) { return editorWithin(e, debug.SetMemoryLimit(-1)) })
	go func() {
		// It is asked again below, where it fails or panics alike.
		defer func() { _ = recover() }()
		_, _ = newEditor()
	}()
	advice, misses := make([]Advice, len(goals)), make([]*miss, len(goals))
	e.Each(len(goals), func(k int) {
		m := newMiss(e, goals[k], (*engine.Engine).Bound, effort)
		misses[k], advice[k].Causes = m, causesOf(m.shares, m.worst.Value)
		if m.window != nil && m.goal.Budget != nil {
			advice[k].Causes = slices.Insert(advice[k].Causes, 0, Related{m.window.Span, m.window.String()})
		}
		if k >= mostSearched {
			m.shares = nil // Only a search reads them again.
		}
	})
	editor, err := newEditor()
	if errors.Is(err, errNoRoom) {
		e.Warn(err.Error())
	}
	if err != nil || e.Err() != nil {
		return advice // Without a text, or room for it, there is nothing to change.
	}
	s := newSearch(e, editor, misses[:min(len(misses), mostSearched)], allowance)
	e.Each(len(s.misses), func(k int) { s.chooseTest(s.misses[k]) })
	s.run()
	e.Each(len(misses), func(k int) {
		fixes := misses[k].fixes()
		for f := range fixes {
			if !s.triesFailures {
				fixes[f].Message += untried
			}
		}
		if raised, ok := s.raiseLimit(goals[k], misses[k].worst.Value); ok {
			if edits, err := editor.Edits(raised.changes); err == nil {
				fixes = append(fixes, Fix{raised.message, edits})
			}
		}
		advice[k].Fixes = fixes
	})
	return advice
}

var errNoRoom = errors.New("fixes are left out, as there is too little memory to look for them; raise the cap on memory, or GOMEMLIMIT if it is set")

// editorWithin fails where a search, which holds the spec's tree and a second
// network, would pass a limit on memory. Findings matter more than their fixes.
func editorWithin(e *engine.Engine, limit int64) (*schema.Editor, error) {
	const bytesPerHop, bytesPerFlow = 1000, 5000
	if bytesPerHop*int64(len(e.Net.Hops))+bytesPerFlow*int64(len(e.Net.Flows)) > limit {
		return nil, errNoRoom
	}
	return schema.NewEditor(e.Spec)
}

func describeGoal(spec *schema.Network, goal engine.Goal) string {
	subject := engine.SubjectOf(spec, goal.Target)
	if subject.Limit != "budget" {
		return subject.Name + "'s " + subject.Limit
	}
	// The words that qualify a quantity follow "budget".
	return fmt.Sprintf("%s's %s budget%s", subject.Name, subject.Quantity, strings.TrimPrefix(subject.Words(), subject.Quantity))
}
