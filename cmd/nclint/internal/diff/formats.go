package diff

import (
	"fmt"
	"strings"
	"unicode"

	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
)

// Text is for a terminal.
func (d *Diff) Text(style terminal.Style) string {
	sections := []string{strings.Join(d.verdicts(), "\n") + "\n"}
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
		for _, c := range d.changes {
			table.Add(append(c.describe(printable.Text), c.cells()...)...)
		}
		sections = append(sections, table.Render(style))
	}
	return strings.Join(append(sections, strings.Join(d.summary(), "\n")+"\n"), "\n")
}

// These keep Markdown within the size of a comment on a pull request.
const (
	mostRows       = 200 // of bounds
	mostStatedRows = 100 // of budgets, and of ignores
)

// Markdown is for a pull request. Past mostRows, it lists only the bounds that
// have come to exceed their budgets.
func (d *Diff) Markdown() string {
	var text strings.Builder
	fmt.Fprintf(&text, "### Bounds of %s\n\n%s %s\n", code(d.new.Network.Span.File), strings.Join(d.verdicts(), " "), strings.Join(d.summary(), " "))
	writeStated(&text, "| of | budget | old | new | change |\n|---|---|--:|--:|---|", d.budgets)
	writeStated(&text, "| of | ignore | change | reason |\n|---|---|---|---|", d.ignores)
	if len(d.changes) > 0 {
		text.WriteString("\n| of | bound | old | new | change | budget |\n|---|---|--:|--:|--:|---|\n")
	}
	omitted := 0
	for k, c := range d.changes {
		broken := c.new.exceeded() && !c.old.exceeded()
		if k >= mostRows && (!broken || k-omitted >= 2*mostRows) {
			omitted++
			continue
		}
		cells := append(c.describe(code), c.cells()...)
		if broken {
			cells[len(cells)-1] = "**" + cells[len(cells)-1] + "**"
		}
		fmt.Fprintf(&text, "| %s |\n", strings.Join(cells, " | "))
	}
	writeOmitted(&text, omitted)
	return text.String()
}

// A statedChange is one of a budget or of an ignore.
type statedChange interface {
	cells(quote func(string) string) []string
}

func writeStated[T statedChange](text *strings.Builder, head string, changes []T) {
	if len(changes) == 0 {
		return
	}
	fmt.Fprintf(text, "\n%s\n", head)
	for _, c := range changes[:min(len(changes), mostStatedRows)] {
		fmt.Fprintf(text, "| %s |\n", strings.Join(c.cells(code), " | "))
	}
	writeOmitted(text, len(changes)-mostStatedRows)
}

func writeOmitted(text *strings.Builder, count int) {
	if count > 0 {
		fmt.Fprintf(text, "\n%d more are not shown; `--format json` lists them all.\n", count)
	}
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
