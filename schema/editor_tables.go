package schema

import (
	"errors"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/table"
)

var errWholeRow = errors.New("a table's rows cannot be added, replaced or removed")

// set is the tree's Set, for flows in tables too.
func (e *Editor) set(path []string, value *document.Node) (edit.Edit, error) {
	from, row := e.rowOf(path)
	if from == nil {
		return e.tree.Set(path, value)
	}
	if len(path) < 3 || row == nil {
		return edit.Edit{}, errWholeRow
	}
	if planned, ok := e.tree.Overwrite(path, value); ok {
		if planned.Span.File != from.File {
			return planned, nil // The value is that of the flow's class.
		}
		if planned.Text, ok = from.InPlace(path[2:], planned.Span, value.Text); ok {
			return planned, nil
		}
	}
	span, text, err := from.Set(row, path[2:], value)
	return edit.Edit{Span: span, Text: text}, err
}

// remove is the tree's Delete, for flows in tables too.
func (e *Editor) remove(path []string) (edit.Edit, error) {
	from, row := e.rowOf(path)
	if from == nil {
		return e.tree.Delete(path)
	}
	if len(path) < 3 || row == nil {
		return edit.Edit{}, errWholeRow
	}
	span, err := from.Clear(row, path[2:])
	return edit.Edit{Span: span}, err
}

// rowOf gives the table that a path leads into, if any, and the flow there.
func (e *Editor) rowOf(path []string) (*table.Table, *document.Node) {
	if len(path) == 0 || path[0] != "flows" {
		return nil, nil
	}
	node, missing := e.tree.Follow(path[:min(len(path), 2)])
	k := slices.IndexFunc(e.tables, func(t *table.Table) bool { return t.File == node.Span.File })
	switch {
	case k < 0:
		return nil, nil
	case len(missing) > 0:
		return e.tables[k], nil
	default:
		return e.tables[k], node
	}
}
