package search

import (
	"slices"

	"nclint/checker/internal/advice/remedy"
	"nclint/schema"
)

// A Step is one change of a repair.
type Step struct {
	Kind    remedy.Kind
	Message string
	Changes []schema.Change
	// Unwritable says why it must be made by hand, or is nil.
	Unwritable error
	// milder set the same values less drastically, the mildest first.
	milder []Step
}

func (s Step) setsSame(other Step) bool {
	return slices.EqualFunc(s.Changes, other.Changes, func(a, b schema.Change) bool { return slices.Equal(a.Path, b.Path) })
}

// withSteps adds steps, each in place of any that sets the same values.
func withSteps(steps, added []Step) []Step {
	kept := slices.DeleteFunc(slices.Clone(steps), func(old Step) bool { return slices.ContainsFunc(added, old.setsSame) })
	return append(kept, added...)
}

// Writable leaves out the steps that must be made by hand.
func Writable(steps []Step) []Step {
	return slices.DeleteFunc(slices.Clone(steps), func(step Step) bool { return step.Unwritable != nil })
}

// ChangesOf joins the changes of some steps.
func ChangesOf(steps []Step) (changes []schema.Change) {
	for _, step := range steps {
		changes = append(changes, step.Changes...)
	}
	return changes
}
