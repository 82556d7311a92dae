package schema

import (
	"errors"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/formats/yamldoc"
	"nclint/schema/internal/source"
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
		if parsed[k], err = e.parse(change); err != nil {
			return p, edit.Refusal(change.Path, err)
		}
	}
	for _, change := range edit.Merge(parsed) {
		node, missing := e.whole.Follow(change.Path)
		_, unstated := e.stated.Follow(change.Path)
		switch inherited := len(missing) < len(unstated); {
		case e.isInConfig(change.Path), inherited && change.Value == nil && len(missing) == 0:
			p.derived = append(p.derived, change)
			continue
		case inherited && change.Alone:
			p.copyList(e.whole, change.Path, len(change.Path)-len(unstated))
		case inherited:
			if home := e.stated.PathOf(node); home != nil {
				change.Path = slices.Concat(home, missing)
			}
		}
		if from, row := e.rowOf(change.Path); row != nil && change.Value != nil && len(change.Path) > toEntry {
			change.Value.Unit = from.UnitAt(change.Path[toEntry:])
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

func (e *Editor) parse(change Change) (edit.Change, error) {
	parsed := edit.Change{Path: change.Path, Alone: change.Alone}
	switch {
	case len(change.Path) == 0:
		return parsed, errors.New("the path is empty")
	case change.Path[0] == "tables":
		return parsed, errors.New("the tables of a spec are fixed")
	case change.Value == "":
		return parsed, nil
	}
	value, known := e.values.Load(change.Value)
	if !known {
		report := new(source.Report)
		var doc *document.Document
		if file := source.Decode("value", []byte(change.Value), report); file != nil {
			doc = yamldoc.Read(file, report)
		}
		if report.Failed() {
			return parsed, errors.New(report.Problems()[0].Message)
		}
		value, _ = e.values.LoadOrStore(change.Value, doc.Root)
	}
	parsed.Value = edit.Placed(value.(*document.Node), change.Path)
	return parsed, nil
}

// write gives the edits for changes.
func (e *Editor) write(changes []Change) ([]edit.Edit, error) {
	p, err := e.plan(changes)
	if err != nil {
		return nil, err
	}
	for _, change := range p.stated {
		if err := e.checkScalar(change); err != nil {
			return nil, edit.Refusal(change.Path, err)
		}
	}
	inTables, err := e.writeTables(p)
	if err != nil {
		return nil, err
	}
	inConfigs, err := e.writeConfigs(p.derived)
	if err != nil {
		return nil, err
	}
	inSpec, err := p.Edits(e.spec.definition.FieldsAt)
	if err != nil {
		return nil, err
	}
	return edit.Join(slices.Concat(inSpec, inTables, inConfigs)), nil
}

// checkScalar holds one that takes the place of another to the schema.
func (e *Editor) checkScalar(change edit.Change) error {
	old, missing := e.stated.Follow(change.Path)
	if len(missing) > 0 || change.Value == nil || old.Kind >= document.List || change.Value.Kind >= document.List {
		return nil
	}
	report := new(source.Report)
	if e.spec.definition.CheckAt(change.Path, edit.InPlaceOf(old, change.Value), report); report.Failed() {
		return errors.New(report.Problems()[0].Message)
	}
	return nil
}
