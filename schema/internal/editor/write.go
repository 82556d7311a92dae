package editor

import (
	"errors"
	"fmt"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/source"
)

// Edits gives the edits that write changes, in order of file and position.
func (e *Editor) Edits(changes []Change) ([]edit.Edit, error) {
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
	inSpec, err := p.Edits(e.spec.Definition.FieldsAt)
	if err != nil {
		return nil, err
	}
	edits := slices.Concat(inSpec, inTables, inConfigs)
	for _, one := range edits {
		if file := one.Span.File; file.Outside {
			return nil, fmt.Errorf("nclint does not write %s, which is outside the repository or, without one, the working folder", file.Name)
		}
	}
	return edit.Join(edits), nil
}

// checkScalar holds a scalar that takes the place of another to the schema.
func (e *Editor) checkScalar(change edit.Change) error {
	old, missing := e.stated.Follow(change.Path)
	if len(missing) > 0 || change.Value == nil || old.Kind >= document.List || change.Value.Kind >= document.List {
		return nil
	}
	report := new(source.Report)
	e.spec.Definition.CheckAt(change.Path, edit.InPlaceOf(old, change.Value), report)
	if report.Failed() {
		return errors.New(report.Problems()[0].Message)
	}
	return nil
}
