package editor

import (
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
)

// A plan is a set of changes, sorted by the text that they concern.
type plan struct {
	// Plan holds the changes to what the spec and its tables state, which are stated.
	*edit.Plan
	stated []edit.Change
	// derived are the changes to what classes and configs add to that.
	derived []edit.Change
}

func (e *Editor) plan(changes []Change) (p plan, err error) {
	parsed := make([]edit.Change, len(changes))
	for k, change := range changes {
		parsed[k], err = e.values.parse(change)
		if err != nil {
			return p, edit.Refusal(change.Path, err)
		}
	}
	for _, change := range edit.Merge(parsed) {
		node, missing := e.whole.Follow(change.Path)
		_, unstated := e.stated.Follow(change.Path)
		inherited := len(missing) < len(unstated)
		deletes := change.Value == nil && len(missing) == 0
		switch {
		case e.isInConfig(change.Path), inherited && deletes:
			p.derived = append(p.derived, change)
			continue
		case inherited && change.Alone:
			p.copyList(e.whole, change.Path, len(change.Path)-len(unstated))
		case inherited:
			if home := e.stated.PathOf(node); home != nil {
				change.Path = slices.Concat(home, missing)
			}
		}
		if from, row := e.rowOf(change.Path); row != nil && change.Value != nil && len(change.Path) > entryDepth {
			change.Value.Unit = from.UnitAt(change.Path[entryDepth:])
		}
		p.stated = append(p.stated, change)
	}
	p.Plan, err = e.stated.Plan(p.stated)
	return p, err
}

// copyList gives a flow its own copy of its class's list, if a path leads into
// one after so many steps. Unlike a mapping, a list is not overridden in part.
func (p *plan) copyList(whole *edit.Tree, path []string, steps int) {
	for k := steps + 1; k < len(path); k++ {
		if list, missing := whole.Follow(path[:k]); len(missing) == 0 && list.Kind == document.List {
			if !slices.ContainsFunc(p.stated, func(earlier edit.Change) bool { return slices.Equal(earlier.Path, path[:k]) }) {
				p.stated = append(p.stated, edit.Change{Path: path[:k], Value: edit.Placed(list, path[:k]), Alone: true})
			}
			return
		}
	}
}
