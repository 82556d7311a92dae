package table

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/source"
	"nclint/schema/internal/workbook"
)

// checkLooks names the cells of a sheet's row that show a person something else than is read.
func (b *body) checkLooks(s *scanner) {
	isRead := func(c column) bool { return c.path != nil }
	for _, filled := range s.filled {
		at := int(filled.Column)
		if at >= len(b.columns) {
			return
		}
		in := &b.columns[at]
		c := s.cells[at]
		if filled.Relabelled && isRead(*in) && !in.relabelled {
			in.relabelled = true
			b.leaveOut(c.span, fmt.Sprintf("%s is read as %s, but the format of its cell shows thousands, a %% or text that is not read", in.name(), wording.Quote(c.text)),
				`format the column as plain numbers, or with a unit such as 0 "us", and check its values`)
		}
		covered := b.columns[at+1 : min(at+1+int(filled.Across), len(b.columns))]
		if k := slices.IndexFunc(covered, isRead); k >= 0 {
			b.leaveOut(c.span, "this cell is merged across columns, but is not read as "+covered[k].name(),
				"unmerge it, and write a value in each column that needs one")
		}
	}
}

// A ShownSheet is a loaded sheet, and the file that shows it.
type ShownSheet struct {
	File  *source.File
	Sheet *workbook.Sheet
}

// Continues says whether a sheet has rows that would be flows under the header of another.
func (r *Reader) Continues(entry *Entry, headed, other ShownSheet) bool {
	h := r.findHeader(entry, headed.File, headed.Sheet)
	s := h.scan(h.line)
	if !h.named || s.next() != nil {
		return false
	}
	b := body{Reader: r, Table: &Table{}}
	entry = entry.under(s.cells)
	for i, heading := range s.cells {
		c := r.columnOf(entry, heading)
		c.unit = unitSpelling(c.unit)
		if c.name() == nameColumn {
			b.nameAt = i
		}
		b.columns = append(b.columns, c)
	}
	s = grid{File: other.File, sheet: other.Sheet}.scan(1)
	for s.next() == nil {
		name := cellAt(s.cells, b.nameAt).text
		if name != "" && b.statesFlow(s.cells) {
			return true
		}
	}
	return false
}
