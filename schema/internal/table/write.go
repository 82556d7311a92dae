package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"nclint/internal/files"
	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/source"
	"nclint/schema/internal/validate"
)

var errNoCell = errors.New("the value does not fit a cell")

// A Revision is a flow of a table, and what it is to become.
type Revision struct {
	Name     string
	Old, New *document.Node
}

// A writer gathers the edits to one table.
type writer struct {
	*Table
	edits []edit.Edit
	// added are the columns that the table gains.
	added []column
	// cells holds the new text of cells, by the start of their row and their
	// column. Those of added follow the table's own.
	cells map[int32]map[int]string
	rows  []row
	// newClues are those in the numbers that are written.
	spelling spelling
	newClues []clue
}

// A row is the cells of one, with their quotes.
type row []source.Span

// Write gives the edits that revise some flows. It adds the columns that they
// need, and leaves the meaning of every other cell as it is.
func (t *Table) Write(revisions []Revision) (edits []edit.Edit, err error) {
	if len(revisions) == 0 {
		return nil, nil
	}
	first := []string{"flows", revisions[0].Name}
	if t.sheet != nil {
		return nil, edit.Refusal(first, fmt.Errorf("%w; see row %d of %s", files.ErrWorkbook, revisions[0].Old.Span.Line(), t.File.Name))
	}
	for _, way := range spellings {
		w := writer{Table: t, cells: map[int32]map[int]string{}, spelling: way}
		if err := w.writeAll(revisions); err != nil {
			return nil, err
		}
		err = w.checkDoubts()
		if err == nil {
			return w.edits, nil
		}
	}
	return nil, edit.Refusal(first, err)
}

func (w *writer) writeAll(revisions []Revision) error {
	for _, revision := range revisions {
		s := w.scan(revision.Old.Span.Line())
		if err := s.next(); err != nil {
			return err
		}
		w.rows = append(w.rows, s.outlines)
		if path, err := w.revise(s.outlines, nil, w.flow, revision.Old, revision.New); err != nil {
			return edit.Refusal(append([]string{"flows", revision.Name}, path...), err)
		}
	}
	if w.added != nil {
		w.rows = w.allRows()
	}
	for _, r := range w.rows {
		w.writeRow(r)
	}
	return nil
}

// UnitAt gives the unit of a bare number at a path within a flow.
func (t *Table) UnitAt(path []string) string {
	for _, c := range t.columns {
		if c.path != nil && startsWith(path, c.path) {
			return c.unit
		}
	}
	return ""
}

func startsWith(path, start []string) bool {
	return len(start) <= len(path) && slices.Equal(path[:len(start)], start)
}

// revise notes the cells in which two values differ. With an error it gives the path at fault.
func (w *writer) revise(r row, path []string, of validate.Type, old, value *document.Node) ([]string, error) {
	if old == value {
		return nil, nil
	}
	if !of.Exists() {
		return path, errors.New("a flow has no such field")
	}
	columns := slices.Concat(w.columns, w.added)
	k := slices.IndexFunc(columns, func(c column) bool { return c.of.Exists() && slices.Equal(c.path, path) })
	if k >= 0 || !hasParts(of) && !slices.ContainsFunc(columns, func(c column) bool { return startsWith(c.path, path) }) {
		if k < 0 {
			if taken, _ := w.entry.aliasOf(w.headingOf(path)); taken != nil {
				return path, fmt.Errorf("the table needs a column for it, but the spec maps the heading %q to something else", taken.heading)
			}
			k = len(columns)
			w.added = append(w.added, column{path: path, of: of})
		}
		return path, w.reviseCell(r, k, of, old, value)
	}
	if value != nil && value.Kind != document.Mapping {
		return path, errNoCell
	}
	for n, field := range slices.Concat(old.ValidFields(), value.ValidFields()) {
		if n >= len(old.ValidFields()) && old.Get(field.Key) != nil {
			continue
		}
		part := of.Entry()
		if !part.Exists() {
			part = of.Field(field.Key)
		}
		if at, err := w.revise(r, append(slices.Clip(path), field.Key), part, old.Get(field.Key), value.Get(field.Key)); err != nil {
			return at, err
		}
	}
	return nil, nil
}

func (w *writer) reviseCell(r row, k int, of validate.Type, old, value *document.Node) (err error) {
	cluesBefore := len(w.newClues)
	if edits, ok := w.inPlace(of, old, value); ok {
		w.edits = append(w.edits, edits...)
		return nil
	}
	w.newClues = w.newClues[:cluesBefore]
	text := ""
	if value != nil {
		if text, err = w.write(old, value, of); err != nil {
			return err
		}
	}
	if w.cells[r[0].Start] == nil {
		w.cells[r[0].Start] = map[int]string{}
	}
	w.cells[r[0].Start][k] = text
	return nil
}

// inPlace writes scalars over others. It is false if the whole cell must be
// written, as for want of quotes.
func (w *writer) inPlace(of validate.Type, old, value *document.Node) (edits []edit.Edit, ok bool) {
	switch {
	case old == value:
		return nil, true
	case old == nil || value == nil:
		return nil, false
	case of.Entry().Exists():
		ok = slices.EqualFunc(old.Fields, value.Fields, func(a, b document.Field) bool {
			more, fits := w.inPlace(of.Entry(), a.Value, b.Value)
			edits = append(edits, more...)
			return fits && a.Key == b.Key
		})
		return edits, ok
	case old.Slot == document.Fixed || value.Kind >= document.List:
		return nil, false
	case of.Dimension() == "" && strings.ContainsFunc(value.Text, isBlank):
		return nil, false
	}
	text := w.spellScalar(of, old, value)
	// A decimal comma between commas is safe only right after an opening quote.
	isQuoted := of.Dimension() != "" && strings.HasSuffix(w.File.Text[:old.Span.Start], `"`)
	return []edit.Edit{{Span: old.Span, Text: text}}, isQuoted || !w.needsQuotes(text)
}

func (t *Table) needsQuotes(text string) bool {
	return strings.ContainsAny(text, "\"\n"+string(t.delimiter))
}

// inStyleOf puts a cell in quotes if it needs them, or if all others of its row have them.
func (t *Table) inStyleOf(r row, text string) string {
	bare := slices.ContainsFunc(r, func(cell source.Span) bool { return cell.Start < cell.End && cell.Text()[0] != '"' })
	if text == "" || bare && !t.needsQuotes(text) {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

// writeRow lengthens a row that stops short only as far as it has new cells.
func (w *writer) writeRow(r row) {
	cells, width := w.cells[r[0].Start], w.width()
	_, repeatsHeader := slices.BinarySearch(w.repeats, r[0].Line())
	if w.added != nil && (r[0].Line() == w.headerLine || repeatsHeader) {
		cells = map[int]string{}
		for k, c := range w.added {
			cells[len(w.columns)+k] = w.headingOf(c.path)
		}
	}
	var more []string
	for k := range width {
		if text, changed := cells[k]; k >= len(r) {
			more = append(more, text)
		} else if changed {
			w.edits = append(w.edits, edit.Edit{Span: r[k], Text: w.inStyleOf(r, text)})
		}
	}
	for k := range w.added {
		more = append(more, cells[len(w.columns)+k])
	}
	if len(r) < width && !slices.ContainsFunc(more[width-len(r):], func(text string) bool { return text != "" }) {
		for more = more[:width-len(r)]; len(more) > 0 && more[len(more)-1] == ""; {
			more = more[:len(more)-1]
		}
	}
	var text strings.Builder
	for _, cell := range more {
		if text.WriteRune(w.delimiter); cell != "" {
			text.WriteString(w.gap + w.inStyleOf(r, cell))
		}
	}
	if end := int(r[min(len(r), width)-1].End); text.Len() > 0 {
		w.edits = append(w.edits, edit.Edit{Span: w.File.Span(end, end), Text: text.String()})
	}
}

// write is the inverse of body.value. The old value may be nil.
func (w *writer) write(old, value *document.Node, of validate.Type) (string, error) {
	var parts []string
	separator := " "
	switch item := of.Item(); {
	case value.Kind == document.Mapping && of.Entry().Exists():
		for _, field := range value.Fields {
			text, err := w.write(old.Get(field.Key), field.Value, of.Entry())
			if err != nil {
				return "", err
			}
			if strings.ContainsFunc(field.Key, isBlank) || strings.Contains(field.Key, "=") {
				return "", fmt.Errorf("a cell cannot hold a value for the name %q", field.Key)
			}
			parts = append(parts, field.Key+"="+text)
		}
	case value.Kind == document.List && item.Exists():
		if needsBars(item) {
			separator = " | "
		}
		for _, node := range value.Items {
			text, err := w.write(nil, node, item)
			if err != nil {
				return "", err
			}
			if separator == " " && strings.ContainsFunc(text, isBlank) {
				return "", fmt.Errorf("a list in a cell cannot hold %q, which has a space", text)
			}
			parts = append(parts, text)
		}
	case value.Kind >= document.List:
		return "", errNoCell
	default:
		return w.spellScalar(of, old, value), nil
	}
	return strings.Join(parts, separator), nil
}
