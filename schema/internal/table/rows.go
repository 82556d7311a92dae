package table

import (
	"io"
	"slices"
	"strings"
	"unicode"

	"nclint/schema/internal/csvscan"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/workbook"
)

// A cell is one value of a row, or a part of one.
type cell struct {
	text string
	// span leaves out the quotes and the blanks around the text.
	span source.Span
	// kind is Text in CSV.
	kind workbook.Kind
}

// cellAt gives an empty cell past the end of a row.
func cellAt(cells []cell, index int) cell {
	if index < len(cells) {
		return cells[index]
	}
	return cell{}
}

// literal is false where the file spells the text otherwise, with doubled quotes.
func (c cell) literal() bool { return len(c.text) == int(c.span.End-c.span.Start) }

// part is the text between two offsets, without the blanks around it.
func (c cell) part(start, end int) cell {
	text := strings.TrimLeftFunc(c.text[start:end], isBlank)
	start = end - len(text)
	text = strings.TrimRightFunc(text, isBlank)
	if !c.literal() {
		return cell{text, c.span, c.kind}
	}
	start += int(c.span.Start)
	return cell{text, c.span.File.Span(start, start+len(text)), c.kind}
}

// split gives the parts between separators that are not empty. It stops past the limit on values.
func (c cell) split(separates func(rune) bool) []cell {
	var parts []cell
	at := 0
	for text := range strings.FieldsFuncSeq(c.text, separates) {
		at += strings.Index(c.text[at:], text)
		if part := c.part(at, at+len(text)); part.text != "" {
			parts = append(parts, part)
		}
		at += len(text)
		if len(parts) > document.MaxValues {
			break
		}
	}
	return parts
}

// isBlank includes the spaces without width that come with pasted text.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// A grid is a file, and the way in which it is parted into cells.
type grid struct {
	File *source.File
	// delimiter is for CSV. In its place, a workbook has a sheet that the File shows.
	delimiter rune
	sheet     *workbook.Sheet
}

// gridsOf lists the ways in which a file may be parted.
func gridsOf(file *source.File, sheet *workbook.Sheet) []grid {
	if sheet != nil {
		return []grid{{File: file, sheet: sheet}}
	}
	var grids []grid
	for _, delimiter := range csvscan.Delimiters {
		grids = append(grids, grid{File: file, delimiter: delimiter})
	}
	return grids
}

// scan starts at a line, counted from 1.
func (g grid) scan(line int) *scanner {
	if g.sheet != nil {
		return &scanner{file: g.File, rest: g.sheet.RowsFrom(line)}
	}
	return &scanner{file: g.File, csv: csvscan.New(g.File, line, g.delimiter)}
}

// A scanner gives the rows of a grid, without the blanks around their cells.
type scanner struct {
	file *source.File
	// csv is nil for a sheet, of which rest is what is left.
	csv  *csvscan.Scanner
	rest []workbook.Row
	// cells is the last row, and outlines has its cells with their quotes.
	cells    []cell
	outlines []source.Span
	// filled is the last row as a sheet has it.
	filled []workbook.Cell
}

// next reads a row. The error is io.EOF or a *csvscan.RowError.
func (s *scanner) next() error {
	if s.csv == nil {
		return s.nextOfSheet()
	}
	row, err := s.csv.Next()
	if err != nil {
		return err
	}
	s.cells = slices.Grow(s.cells[:0], len(row))
	s.outlines = slices.Grow(s.outlines[:0], len(row))
	for _, read := range row {
		s.add(cell{text: read.Text, span: read.Span}, read.Outline)
	}
	return nil
}

func (s *scanner) nextOfSheet() error {
	if len(s.rest) == 0 {
		return io.EOF
	}
	s.cells = s.cells[:0]
	s.outlines = s.outlines[:0]
	s.filled = s.rest[0].Cells
	for _, read := range s.filled {
		start := int(read.Start)
		for gap := s.file.Span(start, start); len(s.cells) < int(read.Column); {
			s.add(cell{span: gap}, gap)
		}
		span := s.file.Span(start, start+len(read.Text))
		s.add(cell{read.Text, span, read.Kind}, span)
	}
	s.rest = s.rest[1:]
	return nil
}

func (s *scanner) add(c cell, outline source.Span) {
	if c.text != "" {
		c = c.part(0, len(c.text))
	}
	s.cells = append(s.cells, c)
	s.outlines = append(s.outlines, outline)
}

// span is the last row.
func (s *scanner) span() source.Span {
	return s.file.Span(int(s.outlines[0].Start), int(s.outlines[len(s.outlines)-1].End))
}

func countFilled(cells []cell) int {
	count := 0
	for _, c := range cells {
		if c.text != "" {
			count++
		}
	}
	return count
}
