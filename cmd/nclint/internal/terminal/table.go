package terminal

import (
	"strings"

	"nclint/cmd/nclint/internal/printable"
)

// widestColumn keeps one very long name from padding every other row.
const widestColumn = 60

// A Column is a heading, and whether the cells under it are numbers.
type Column struct {
	Heading string
	Right   bool
}

// A Table lines up cells, which it makes safe to print.
type Table struct {
	Columns []Column
	rows    [][]string
}

// Add appends a row, with at most one cell for each column.
func (t *Table) Add(cells ...string) {
	row := make([]string, len(cells))
	for k, cell := range cells {
		row[k] = printable.Lead(cell)
	}
	t.rows = append(t.rows, row)
}

// Render gives the heading and the rows, each ending in a newline.
func (t *Table) Render(style Style) string {
	headings, widths := make([]string, len(t.Columns)), make([]int, len(t.Columns))
	for k, column := range t.Columns {
		headings[k], widths[k] = column.Heading, printable.Width(column.Heading)
	}
	for _, row := range t.rows {
		for k, cell := range row {
			widths[k] = max(widths[k], min(printable.Width(cell), widestColumn))
		}
	}
	var text strings.Builder
	text.WriteString(style.Bold(t.line(headings, widths)) + "\n")
	for _, row := range t.rows {
		text.WriteString(t.line(row, widths))
		text.WriteByte('\n')
	}
	return text.String()
}

func (t *Table) line(cells []string, widths []int) string {
	var line strings.Builder
	for k, cell := range cells {
		padding := strings.Repeat(" ", max(widths[k]-printable.Width(cell), 0))
		if t.Columns[k].Right {
			cell, padding = padding, cell
		}
		line.WriteString(cell)
		line.WriteString(padding)
		line.WriteString("  ")
	}
	return strings.TrimRight(line.String(), " ")
}
