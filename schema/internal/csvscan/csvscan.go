// Package csvscan splits CSV, as spreadsheets save it, into rows of cells that
// know their places.
package csvscan

import (
	"encoding/csv"
	"errors"
	"iter"
	"slices"
	"strings"

	"nclint/schema/internal/source"
)

// Delimiters are what may part the cells of a row.
const Delimiters = ",;\t|"

// A Cell is one value of a row.
type Cell struct {
	// Text is without the quotes around it, and with those within it undoubled.
	Text string
	// Span is where Text is written, and Outline is that with the quotes around it.
	Span, Outline source.Span
}

// A QuoteError is a row in which a quote is missing or misplaced.
type QuoteError struct {
	// Row is the first line of the row.
	Row source.Span
	// At is the character at fault, or Row if the mistake shows only on a later line.
	At    source.Span
	cause *csv.ParseError
}

func (e *QuoteError) Error() string { return e.cause.Error() }

// A Scanner gives the rows of a file. It is strict about quotes, since one that
// is never closed would swallow rows in silence.
type Scanner struct {
	file   *source.File
	reader *csv.Reader
	// skipped counts the lines before the first that is read.
	skipped int
	// row is the last that was read.
	row []Cell
}

// New gives a Scanner that starts at a line, counted from 1.
func New(file *source.File, line int, delimiter rune) *Scanner {
	reader := newReader(file.Text[file.Offset(line, 1):], delimiter)
	reader.ReuseRecord = true
	return &Scanner{file: file, reader: reader, skipped: line - 1}
}

// Next gives a row of at least one cell, which the next call overwrites. The
// error is io.EOF, or a *QuoteError after which the scan can go on.
func (s *Scanner) Next() ([]Cell, error) {
	record, err := s.reader.Read()
	if mistake, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, s.quoteError(mistake)
	}
	if err != nil {
		return nil, err
	}
	s.row = slices.Grow(s.row[:0], len(record))
	// The start of a line takes a search, and most rows have only one.
	var lastLine, lineStart int
	for i, text := range record {
		line, column := s.reader.FieldPos(i)
		if line != lastLine {
			lastLine = line
			lineStart = s.startOfLine(line)
		}
		s.row = append(s.row, s.cellAt(lineStart+column-1, text))
	}
	return s.row, nil
}

// startOfLine takes a line as the reader counts it.
func (s *Scanner) startOfLine(line int) int { return s.file.Offset(s.skipped+line, 1) }

func (s *Scanner) cellAt(start int, text string) Cell {
	span := s.file.Span(start, start+len(text))
	if !strings.HasPrefix(s.file.Text[span.Start:], `"`) {
		return Cell{Text: text, Span: span, Outline: span}
	}
	end := start + 1 + len(text) + strings.Count(text, `"`)
	return Cell{Text: text, Span: s.file.Span(start+1, end), Outline: s.file.Span(start, end+1)}
}

func (s *Scanner) quoteError(mistake *csv.ParseError) *QuoteError {
	row := s.file.Line(s.skipped + mistake.StartLine)
	at := row
	if mistake.Line == mistake.StartLine {
		at = s.file.Character(s.startOfLine(mistake.Line) + mistake.Column - 1)
	}
	return &QuoteError{Row: row, At: at, cause: mistake}
}

// Skim yields the cells of each row of a text, to tell what kind of file it is.
// It forgives stray quotes, as the text may be cut short or be no CSV at all.
func Skim(text string, delimiter rune) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		reader := newReader(text, delimiter)
		reader.LazyQuotes = true
		for {
			record, err := reader.Read()
			if err != nil || !yield(record) {
				return
			}
		}
	}
}

func newReader(text string, delimiter rune) *csv.Reader {
	const anyNumber = -1
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = delimiter
	reader.FieldsPerRecord = anyNumber
	// It would take an empty cell between two tabs for a blank.
	reader.TrimLeadingSpace = delimiter != '\t'
	return reader
}
