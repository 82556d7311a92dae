// Package sheet reads the CSV files of other tools, also after a spreadsheet
// has saved them, into cells that know their places.
package sheet

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"nclint/schema/internal/csvscan"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// headLength is how much of a file tells what it is.
const headLength = 4096

// Head gives the first rows of a text that are not empty, as far as they can be read.
func Head(text string, delimiter rune) [][]string {
	text = strings.TrimSpace(text)
	var rows [][]string
	for record := range csvscan.Skim(text[:min(len(text), headLength)], delimiter) {
		if csvscan.IsComment(record[0]) {
			continue
		}
		for i := range record {
			record[i] = strings.TrimSpace(record[i])
		}
		filled := slices.DeleteFunc(record, func(cell string) bool { return cell == "" })
		if len(filled) > 0 {
			rows = append(rows, filled)
		}
	}
	return rows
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
		if isFilled(cell) {
			texts = append(texts, cell.Text)
		}
	}
	return texts
}

// Read gives the rows that are not empty, without empty columns to their left.
// It reports a file that is no CSV, and then gives false.
func Read(file *source.File, delimiter rune, report *source.Report) (rows []Row, ok bool) {
	scanner := csvscan.New(file, 1, delimiter)
	meter := document.Meter{Report: report}
	for {
		cells, err := scanner.Next()
		if broken, is := errors.AsType[*csvscan.RowError](err); is {
			report.Add(broken.Span, "invalid CSV: "+broken.Message, broken.Help)
			return nil, false
		}
		if errors.Is(err, io.EOF) {
			dropMargin(rows)
			return rows, true
		}
		if csvscan.IsComment(cells[0].Text) {
			continue
		}
		line := file.Line(cells[0].Outline.Line())
		if !meter.Admit(line, len(cells), 0) {
			return nil, false
		}
		if row := rowOf(line, cells); len(row.Cells) > 0 {
			rows = append(rows, row)
		}
	}
}

func rowOf(line source.Span, cells []csvscan.Cell) Row {
	nodes := make([]*document.Node, len(cells))
	filledWidth := 0
	for i, cell := range cells {
		nodes[i] = nodeOf(cell)
		if isFilled(nodes[i]) {
			filledWidth = i + 1
		}
	}
	return Row{Span: line, Cells: nodes[:filledWidth]}
}

// nodeOf leaves out the blanks around a cell's text.
func nodeOf(cell csvscan.Cell) *document.Node {
	text := strings.TrimSpace(cell.Text)
	start := int(cell.Span.Start) + strings.Index(cell.Text, text)
	return &document.Node{Kind: document.String, Text: text, Span: cell.Span.File.Span(start, start+len(text))}
}

func isFilled(cell *document.Node) bool { return cell.Text != "" }

// dropMargin takes off the empty columns to the left of a table. A row of one
// cell is a title, which may stand in that margin.
func dropMargin(rows []Row) {
	margin := math.MaxInt
	for _, row := range rows {
		if len(row.Cells) > 1 {
			margin = min(margin, slices.IndexFunc(row.Cells, isFilled))
		}
	}
	for i, row := range rows {
		if len(row.Cells) > 1 {
			rows[i].Cells = row.Cells[margin:]
		}
	}
}
