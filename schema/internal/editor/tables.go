package editor

import (
	"errors"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/table"
)

// entryDepth is the length of a path such as flows, f.
const entryDepth = 2

// writeTables gives the edits to the rows that a plan changes.
func (e *Editor) writeTables(p plan) ([]edit.Edit, error) {
	revisions := map[*table.Table][]table.Revision{}
	seen := map[*document.Node]bool{}
	for _, change := range p.stated {
		from, row := e.rowOf(change.Path)
		switch {
		case from == nil:
		case row == nil || len(change.Path) <= entryDepth:
			return nil, edit.Refusal(change.Path, errors.New("a table's rows cannot be added, replaced or removed"))
		case !seen[row]:
			seen[row] = true
			revisions[from] = append(revisions[from], table.Revision{Name: change.Path[1], Old: row, New: p.After(row)})
		}
	}
	var edits []edit.Edit
	for _, t := range e.spec.Tables {
		more, err := t.Write(revisions[t])
		if err != nil {
			return nil, err
		}
		edits = append(edits, more...)
	}
	return edits, nil
}

// rowOf gives the table that a path leads into, if any, and the flow there.
func (e *Editor) rowOf(path []string) (*table.Table, *document.Node) {
	switch {
	case path[0] != "flows" || len(e.spec.Tables) == 0:
		return nil, nil
	case len(path) < entryDepth:
		return e.spec.Tables[0], nil
	}
	node, missing := e.stated.Follow(path[:entryDepth])
	k := slices.IndexFunc(e.spec.Tables, func(t *table.Table) bool { return t.File == node.Span.File })
	switch {
	case k < 0:
		return nil, nil
	case len(missing) > 0:
		return e.spec.Tables[k], nil
	default:
		return e.spec.Tables[k], node
	}
}
