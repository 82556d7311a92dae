// Package csvscan splits CSV, as spreadsheets save it, into rows of cells that
// know their places.
//
// encoding/csv either refuses the quote in 19" rack or forgives one that is
// never closed, and it takes any amount of memory for a row.
package csvscan

import (
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"nclint/schema/internal/source"
)

// Delimiters are what may part the cells of a row.
const Delimiters = ",;\t|"

// MostCells is the limit on a row: four times what a spreadsheet holds.
const MostCells = 1 << 16

// A Cell is one value of a row.
type Cell struct {
	// Text is without the quotes around it, and with those within it undoubled.
	Text string
	// Span is where Text is written, and Outline is that with the quotes around it.
	Span, Outline source.Span
}

// A RowError is a row that cannot be split. Its Span is the character at fault.
type RowError struct {
	source.Problem
	// TooWide tells a row of more than MostCells from one with a wrong quote.
	TooWide bool
}

func (e *RowError) Error() string { return e.Message }

// A Scanner gives the rows of a file. It is strict about a quote that starts a
// cell, since one that is never closed would swallow rows in silence.
type Scanner struct {
	file      *source.File
	delimiter byte
	// at is the offset of what is read next.
	at int
	// row is the last that was read.
	row []Cell
}

// New gives a Scanner that starts at a line, counted from 1.
func New(file *source.File, line int, delimiter rune) *Scanner {
	return &Scanner{file: file, delimiter: byte(delimiter), at: file.Offset(line, 1)}
}

// Next gives a row of at least one cell, which the next call overwrites. The
// error is io.EOF, or a *RowError after which the scan goes on at the next line.
func (s *Scanner) Next() ([]Cell, error) {
	text := s.file.Text
	s.at = len(text) - len(strings.TrimLeft(text[s.at:], "\n"))
	if s.at == len(text) {
		return nil, io.EOF
	}
	s.row = s.row[:0]
	for len(s.row) < MostCells {
		s.skipBlanks()
		start := s.at
		cell, ok := s.cell()
		if !ok {
			return nil, s.fail(start, &RowError{Problem: source.Problem{
				Message: "this quote is not closed, or does not enclose a whole cell",
				Help:    `put the cell in quotes with nothing after them, and write "" for a quote within it`,
			}})
		}
		s.row = append(s.row, cell)
		if s.at == len(text) || text[s.at] == '\n' {
			return s.row, nil
		}
		s.at++
	}
	return nil, s.fail(int(s.row[0].Outline.Start), &RowError{TooWide: true, Problem: source.Problem{
		Message: fmt.Sprintf("this row has more than the limit of %d cells", MostCells),
		Help:    "remove the columns that are not needed, and end each row with a line break",
	}})
}

// fail places a mistake, and moves to the end of its line.
func (s *Scanner) fail(at int, mistake *RowError) error {
	mistake.Span = s.file.Character(at)
	line, _, _ := strings.Cut(s.file.Text[at:], "\n")
	s.at = at + len(line)
	return mistake
}

func (s *Scanner) atEndOfCell() bool {
	text := s.file.Text
	return s.at == len(text) || text[s.at] == s.delimiter || text[s.at] == '\n'
}

func (s *Scanner) skipBlanks() {
	// Between tabs, blanks are the cell's own.
	if s.delimiter == '\t' || s.atEndOfCell() {
		return
	}
	rest := strings.TrimLeftFunc(s.file.Text[s.at:], func(r rune) bool { return r != '\n' && unicode.IsSpace(r) })
	s.at = len(s.file.Text) - len(rest)
}

// cell reads up to the next delimiter or line end. It is false for a wrong quote.
func (s *Scanner) cell() (Cell, bool) {
	start := s.at
	if strings.HasPrefix(s.file.Text[start:], `"`) {
		return s.quotedCell()
	}
	for !s.atEndOfCell() {
		s.at++
	}
	span := s.file.Span(start, s.at)
	return Cell{Text: span.Text(), Span: span, Outline: span}, true
}

func (s *Scanner) quotedCell() (Cell, bool) {
	text := s.file.Text
	start := s.at
	// A doubled quote reads as the end of one quotation and the start of the next.
	for strings.HasPrefix(text[s.at:], `"`) {
		length := strings.IndexByte(text[s.at+1:], '"')
		if length < 0 {
			return Cell{}, false
		}
		s.at += length + len(`""`)
	}
	span := s.file.Span(start+1, s.at-1)
	cell := Cell{Text: strings.ReplaceAll(span.Text(), `""`, `"`), Span: span, Outline: s.file.Span(start, s.at)}
	s.skipBlanks()
	return cell, s.atEndOfCell()
}

// failedCell is what a spreadsheet shows for a value that it lacks, as in #N/A, #DIV/0! and ####.
var failedCell = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:#{2,}|#N/?[ADV]|#\S+[!?])$`) })

// IsComment says whether the first cell of a row marks it as a comment.
func IsComment(first string) bool {
	return strings.HasPrefix(first, "#") && !failedCell().MatchString(strings.TrimSpace(first))
}

// Skim yields the cells of each row of a short text, to tell what kind of file it
// is. It forgives stray quotes, as the text may be cut short or be no CSV at all.
func Skim(text string, delimiter rune) iter.Seq[[]string] {
	const anyNumber = -1
	return func(yield func([]string) bool) {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma = delimiter
		reader.FieldsPerRecord = anyNumber
		// It would take an empty cell between two tabs for a blank.
		reader.TrimLeadingSpace = delimiter != '\t'
		reader.LazyQuotes = true
		for {
			record, err := reader.Read()
			if err != nil || !yield(record) {
				return
			}
		}
	}
}
