package table

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"nclint/schema/internal/csvscan"
	"nclint/schema/internal/source"
)

// A cell is one value of a row, or a part of one.
type cell struct {
	text string
	// span leaves out the quotes and the blanks around the text.
	span source.Span
}

// literal is false where the file spells the text otherwise, with doubled quotes.
func (c cell) literal() bool { return len(c.text) == int(c.span.End-c.span.Start) }

// part is the text between two offsets, without the blanks around it.
func (c cell) part(start, end int) cell {
	text := strings.TrimLeftFunc(c.text[start:end], isBlank)
	start = end - len(text)
	text = strings.TrimRightFunc(text, isBlank)
	if !c.literal() {
		return cell{text, c.span}
	}
	start += int(c.span.Start)
	return cell{text, c.span.File.Span(start, start+len(text))}
}

// split gives the parts between separators that are not empty.
func (c cell) split(separates func(rune) bool) []cell {
	var parts []cell
	at := 0
	for text := range strings.FieldsFuncSeq(c.text, separates) {
		at += strings.Index(c.text[at:], text)
		if part := c.part(at, at+len(text)); part.text != "" {
			parts = append(parts, part)
		}
		at += len(text)
	}
	return parts
}

// isBlank includes the spaces without width that come with pasted text.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// A scanner gives the rows of a file, without the blanks around their cells.
type scanner struct {
	file *source.File
	rows *csvscan.Scanner
	// cells is the last row, and outlines has its cells with their quotes.
	cells    []cell
	outlines []source.Span
}

func newScanner(file *source.File, line int, delimiter rune) *scanner {
	return &scanner{file: file, rows: csvscan.New(file, line, delimiter)}
}

// next reads a row. The error is io.EOF or a *csvscan.QuoteError.
func (s *scanner) next() error {
	row, err := s.rows.Next()
	if err != nil {
		return err
	}
	s.cells = slices.Grow(s.cells[:0], len(row))
	s.outlines = slices.Grow(s.outlines[:0], len(row))
	for _, read := range row {
		whole := cell{read.Text, read.Span}
		if whole.literal() {
			whole.text = read.Span.Text() // The reader's copy can then be freed.
		}
		s.cells = append(s.cells, whole.part(0, len(whole.text)))
		s.outlines = append(s.outlines, read.Outline)
	}
	return nil
}

// span is the last row.
func (s *scanner) span() source.Span {
	return s.file.Span(int(s.outlines[0].Start), int(s.outlines[len(s.outlines)-1].End))
}

// reportQuote words an error of next.
func reportQuote(err error, report *source.Report) {
	if mistake, ok := errors.AsType[*csvscan.QuoteError](err); ok {
		report.Add(mistake.Row, "a quote in this row is not closed, or does not enclose a whole cell",
			`put the cell in quotes with nothing after them, and write "" for a quote within it`)
	}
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
