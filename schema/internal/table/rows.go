package table

import (
	"encoding/csv"
	"errors"
	"strings"
	"unicode"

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

// A scanner gives the rows of a file, with the place of each cell.
type scanner struct {
	file   *source.File
	reader *csv.Reader
	// skipped counts the lines before the first that is read.
	skipped int
	// cells is the last row, and outlines has its cells with their quotes.
	cells    []cell
	outlines []source.Span
}

func newScanner(file *source.File, line int, delimiter rune) *scanner {
	reader := csv.NewReader(strings.NewReader(file.Text[file.Offset(line, 1):]))
	// Quotes stay strict: one that is never closed would swallow rows in silence.
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = delimiter, -1, true
	reader.TrimLeadingSpace = delimiter != '\t'
	return &scanner{file: file, reader: reader, skipped: line - 1}
}

// next reads a row. The error is io.EOF or a *csv.ParseError.
func (s *scanner) next() error {
	record, err := s.reader.Read()
	if err != nil {
		return err
	}
	s.cells, s.outlines = s.cells[:0], s.outlines[:0]
	lastLine, lineStart := 0, 0
	for i, text := range record {
		line, column := s.reader.FieldPos(i)
		if line != lastLine {
			lastLine, lineStart = line, s.file.Offset(s.skipped+line, 1)
		}
		start := min(lineStart+column-1, len(s.file.Text))
		inner := s.file.Span(start, start+len(text))
		outline := inner
		if strings.HasPrefix(s.file.Text[start:], `"`) {
			inner = s.file.Span(start+1, start+1+len(text)+strings.Count(text, `"`))
			outline = s.file.Span(start, int(inner.End)+1)
		}
		whole := cell{text, inner}
		if whole.literal() {
			whole.text = inner.Text() // The reader's copy can then be freed.
		}
		s.cells, s.outlines = append(s.cells, whole.part(0, len(text))), append(s.outlines, outline)
	}
	return nil
}

// span is the last row.
func (s *scanner) span() source.Span {
	return s.file.Span(int(s.outlines[0].Start), int(s.outlines[len(s.outlines)-1].End))
}

// reportQuote words an error of next.
func (s *scanner) reportQuote(err error, report *source.Report) {
	if mistake, ok := errors.AsType[*csv.ParseError](err); ok {
		report.Add(s.file.Line(s.skipped+mistake.StartLine), "a quote in this row is not closed, or does not enclose a whole cell",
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
