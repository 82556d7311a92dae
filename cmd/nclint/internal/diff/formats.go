package diff

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
)

// Text is for a terminal.
func (d *Diff) Text(style terminal.Style) string {
	var sections []string
	if len(d.inputs) > 0 {
		table := &terminal.Table{Columns: []terminal.Column{{Heading: "OF"}, {Heading: "INPUT"}, {Heading: "OLD"}, {Heading: "NEW"}}}
		for _, row := range d.inputRows() {
			table.Add(row.cells(printable.Text)...)
		}
		sections = append(sections, table.Render(style))
	}
	sections = append(sections, strings.Join(d.verdicts(), "\n")+"\n")
	if len(d.budgets) > 0 {
		table := &terminal.Table{Columns: []terminal.Column{
			{Heading: "OF"}, {Heading: "BUDGET"}, {Heading: "OLD", Right: true}, {Heading: "NEW", Right: true}, {Heading: "CHANGE"},
		}}
		for _, c := range d.budgets {
			table.Add(c.cells(printable.Text)...)
		}
		sections = append(sections, table.Render(style))
	}
	if len(d.ignores) > 0 {
		table := &terminal.Table{Columns: []terminal.Column{{Heading: "OF"}, {Heading: "IGNORE"}, {Heading: "CHANGE"}, {Heading: "REASON"}}}
		for _, c := range d.ignores {
			table.Add(c.cells(printable.Text)...)
		}
		sections = append(sections, table.Render(style))
	}
	if len(d.changes) > 0 {
		table := &terminal.Table{Columns: []terminal.Column{
			{Heading: "OF"}, {Heading: "BOUND"}, {Heading: "OLD", Right: true}, {Heading: "NEW", Right: true},
			{Heading: "CHANGE", Right: true}, {Heading: "BUDGET"},
		}}
		column := d.column()
		for _, c := range d.rows() {
			table.Add(append(c.describe(printable.Text), c.cells(column)...)...)
		}
		sections = append(sections, table.Render(style))
	}
	summary := slices.Concat(d.inputsSummary(), d.summary(), d.doubts(printable.Text))
	return strings.Join(append(sections, strings.Join(summary, "\n")+"\n"), "\n")
}

// mostRows of bounds keep Markdown within the size of a comment on a pull request.
const mostRows = 200

// Markdown is for a pull request.
func (d *Diff) Markdown() string {
	return fmt.Sprintf("### Bounds of %s\n\n%s\n%s%s", code(d.new.Network.Span.File),
		strings.Join(d.sentences(), " "), d.statedTables(mostRows/2), d.boundsTable(mostRows))
}

func (d *Diff) sentences() []string {
	return slices.Concat(d.inputsSummary(), d.verdicts(), d.summary(), d.doubts(code))
}

func (d *Diff) statedTables(rows int) string {
	return statedTable("| of | input | old | new |\n|---|---|---|---|", d.inputRows(), rows) +
		statedTable("| of | budget | old | new | change |\n|---|---|--:|--:|---|", d.budgets, rows) +
		statedTable("| of | ignore | change | reason |\n|---|---|---|---|", d.ignores, rows)
}

// boundsTable goes past so many rows only for bounds that have come to exceed
// their budgets, and then up to twice as far.
func (d *Diff) boundsTable(rows int) string {
	if len(d.changes) == 0 {
		return ""
	}
	var text strings.Builder
	text.WriteString("\n| of | bound | old | new | change | budget |\n|---|---|--:|--:|--:|---|\n")
	column, omitted := d.column(), 0
	for k, c := range d.rows() {
		if k >= rows && (!c.broken() || k >= 2*rows) {
			omitted++
			continue
		}
		cells := append(c.describe(code), c.cells(column)...)
		if c.broken() {
			cells[len(cells)-1] = "**" + cells[len(cells)-1] + "**"
		}
		fmt.Fprintf(&text, "| %s |\n", strings.Join(cells, " | "))
	}
	return text.String() + notShown(omitted, "more")
}

// A statedChange is one of an input, a budget, an ignore or a setting.
type statedChange interface {
	cells(quote func(string) string) []string
}

func statedTable[T statedChange](head string, changes []T, rows int) string {
	if len(changes) == 0 {
		return ""
	}
	var text strings.Builder
	fmt.Fprintf(&text, "\n%s\n", head)
	for _, c := range changes[:min(len(changes), rows)] {
		fmt.Fprintf(&text, "| %s |\n", strings.Join(c.cells(code), " | "))
	}
	return text.String() + notShown(len(changes)-rows, "more")
}

func notShown(count int, what string) string {
	if count <= 0 {
		return ""
	}
	return fmt.Sprintf("\n%d %s are not shown; `--format json` lists them all.\n", count, what)
}

// code keeps a name from being read as Markdown, HTML, a mention or the end of a cell.
func code(name string) string {
	if name = printable.Text(name); !strings.ContainsAny(name, "`|\\<") {
		return "`" + name + "`"
	}
	var escaped strings.Builder
	for _, r := range name {
		if r < unicode.MaxASCII && (unicode.IsPunct(r) || unicode.IsSymbol(r)) {
			fmt.Fprintf(&escaped, "&#%d;", r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return "<code>" + escaped.String() + "</code>"
}
