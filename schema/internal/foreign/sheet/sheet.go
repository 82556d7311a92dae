// Package sheet reads the CSV files of other tools, also after a spreadsheet
// has saved them, into cells that know their places.
package sheet

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// Delimiters are what may part the cells of a row.
const Delimiters = ",;\t|"

// headLength is how much of a file tells what it is.
const headLength = 4096

// Head gives the first rows of a text that are not empty, as far as they can be read.
func Head(text string, delimiter rune) [][]string {
	text = strings.TrimSpace(text)
	reader := newReader(text[:min(len(text), headLength)], delimiter)
	reader.LazyQuotes = true
	var rows [][]string
	for {
		record, err := reader.Read()
		if err != nil {
			return rows
		}
		if isComment(record[0]) {
			continue
		}
		for i := range record {
			record[i] = strings.TrimSpace(record[i])
		}
		if record = slices.DeleteFunc(record, func(cell string) bool { return cell == "" }); len(record) > 0 {
			rows = append(rows, record)
		}
	}
}

// failedCell is what a spreadsheet shows for a value that it lacks, as in #N/A, #DIV/0! and ####.
var failedCell = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:#{2,}|#N/?[ADV]|#\S+[!?])$`) })

// isComment says whether a row that starts with a cell is to be passed over.
func isComment(first string) bool {
	return strings.HasPrefix(first, "#") && !failedCell().MatchString(strings.TrimSpace(first))
}

func newReader(text string, delimiter rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = delimiter, -1
	// It would take an empty cell between two tabs for a blank.
	reader.TrimLeadingSpace = delimiter != '\t'
	return reader
}

// A Row is the cells of a line, without the empty ones at its end.
type Row struct {
	Span  source.Span
	Cells []*document.Node
}

// Texts are the cells that are not empty, as Head gives them.
func (r Row) Texts() []string {
	var texts []string
	for _, cell := range r.Cells {
		if cell.Text != "" {
			texts = append(texts, cell.Text)
		}
	}
	return texts
}

// Read gives the rows that are not empty, without empty columns to their left.
// It reports a file that is no CSV, and then gives false.
func Read(file *source.File, delimiter rune, report *source.Report) (rows []Row, ok bool) {
	reader, meter := newReader(file.Text, delimiter), document.Meter{Report: report}
	offset := func(line, column int) int { return file.Offset(line, 1) + column - 1 }
	margin := len(file.Text)
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if broken, is := errors.AsType[*csv.ParseError](err); is {
			at := file.Character(offset(broken.Line, broken.Column))
			if broken.StartLine != broken.Line {
				at = file.Line(broken.StartLine)
			}
			report.Add(at, "invalid CSV: a double quote is missing or misplaced", "quotes go around a whole cell, and a quote within is doubled")
			return nil, false
		}
		if isComment(record[0]) {
			continue
		}
		line, _ := reader.FieldPos(0)
		row := Row{Span: file.Line(line)}
		if !meter.Admit(row.Span, len(record), 0) {
			return nil, false
		}
		for i, text := range record {
			row.Cells = append(row.Cells, cellAt(file, offset(reader.FieldPos(i)), text))
		}
		for len(row.Cells) > 0 && row.Cells[len(row.Cells)-1].Text == "" {
			row.Cells = row.Cells[:len(row.Cells)-1]
		}
		if len(row.Cells) > 1 {
			margin = min(margin, slices.IndexFunc(row.Cells, func(cell *document.Node) bool { return cell.Text != "" }))
		}
		if len(row.Cells) > 0 {
			rows = append(rows, row)
		}
	}
	for i, row := range rows {
		if len(row.Cells) > 1 {
			rows[i].Cells = row.Cells[margin:]
		}
	}
	return rows, true
}

func cellAt(file *source.File, start int, raw string) *document.Node {
	if strings.HasPrefix(file.Text[min(start, len(file.Text)):], `"`) {
		start++
	}
	text := strings.TrimSpace(raw)
	start += strings.Index(raw, text)
	return &document.Node{Kind: document.String, Text: text, Span: file.Span(start, start+len(text))}
}
