// Package table reads flows from CSV as spreadsheets save it, or from a sheet of
// a workbook, and writes values back into the cells of CSV. The schema of a flow
// says which columns there are.
package table

import (
	"errors"
	"io"
	"sync"

	"nclint/schema/internal/csvscan"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/validate"
	"nclint/schema/internal/workbook"
)

// A Reader reads the tables of one spec.
type Reader struct {
	Schema *validate.Schema
	// Nodes holds the spec's nodes, since a name with spaces is not a list.
	Nodes map[string]bool
	// Servers and Classes hold the other names by which a row shows that it is a flow.
	Servers, Classes map[string]bool
	document.Meter
}

func (r *Reader) flow() validate.Type { return r.Schema.TypeAt("flows", "*") }

// A Table is the layout of a file that has been read.
type Table struct {
	grid
	// Unread names the columns and rows that are left out, and may matter.
	Unread []source.Problem
	// Misleading names the rows that are not what they seem, and lower no bound.
	Misleading []source.Problem
	// Ambiguous names the numbers that may have been misread.
	Ambiguous []source.Problem

	entry   *Entry
	columns []column
	nameAt  int
	numbers

	flow       validate.Type
	headerLine int
	// repeats are the lines that repeat the header.
	repeats []int
	// gap is the blanks after each delimiter of the header.
	gap     string
	allRows func() []row
}

// shortRow is about the least that states a flow. It keeps a file of empty lines
// from reserving room for a flow on each.
const shortRow = "f,a,b,1ms,64B\n"

// Read gives a table and its flows, or nil after a mistake that hides some. The
// sheet is nil for CSV. Otherwise it is loaded, and the file shows it.
func (r *Reader) Read(entry *Entry, file *source.File, sheet *workbook.Sheet) (*Table, []document.Field) {
	file.Tabular = true
	h := r.findHeader(entry, file, sheet)
	if !h.named {
		r.reportNoHeader(entry, h)
		return nil, nil
	}
	t := &Table{grid: h.grid, entry: entry, flow: r.flow(), headerLine: h.line}
	s := t.scan(h.line)
	if s.next() != nil || !r.readHeader(t, s.cells) {
		return nil, nil
	}
	if sheet == nil {
		t.gap = file.Text[s.outlines[0].End+1 : s.outlines[1].Start]
		t.allRows = sync.OnceValue(t.scanRows)
	}
	b := body{Reader: r, Table: t}
	flows := make([]document.Field, 0, min(file.Lines(), len(file.Text)/len(shortRow)))
	fewest := len(t.columns)
	for {
		err := s.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if mistake, ok := errors.AsType[*csvscan.RowError](err); ok {
			r.Report.Add(mistake.Span, mistake.Message, mistake.Help)
			return nil, nil
		}
		if b.isFlow(s) {
			flows = append(flows, b.row(s))
			fewest = min(fewest, countFilled(s.cells))
		}
		if !r.Admit(s.span(), 0, 0) {
			return nil, nil
		}
	}
	b.settleNumbers()
	b.noteRowsAbove(max(fewest, 2))
	return t, flows
}

// HeaderFields counts the fields that the header of a sheet names or, if it has
// no header, those that its headings may stand for. The file shows the sheet.
func (r *Reader) HeaderFields(entry *Entry, file *source.File, sheet *workbook.Sheet) (known, guessed int) {
	h := r.findHeader(entry, file, sheet)
	if h.named {
		return h.known, 0
	}
	return 0, len(r.likeliestHeader(entry, file, sheet).fields)
}
