package diff

import (
	"fmt"
	"strings"
	"unicode"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/schema"
)

// describe names a subject, with its names put through quote.
func (s subject) describe(quote func(string) string) []string {
	quantity := s.quantity
	if s.destination != "" {
		quantity += " to " + quote(s.destination)
	}
	return []string{fmt.Sprint(s.kind, " ", quote(s.name)), quantity}
}

// Text is for a terminal.
func (d *Diff) Text(style terminal.Style) string {
	sections := []string{strings.Join(d.verdicts(), "\n") + "\n"}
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
	return strings.Join(append(sections, d.summary()+"\n"), "\n")
}

// mostRows keeps Markdown within the size of a comment on a pull request.
const mostRows = 200

// Markdown is for a pull request. Past mostRows, it lists only the bounds that
// have come to exceed their budgets.
func (d *Diff) Markdown() string {
	var text strings.Builder
	fmt.Fprintf(&text, "### Bounds of %s\n\n%s %s\n", code(d.new.Network.Span.File), strings.Join(d.verdicts(), " "), d.summary())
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
	if omitted > 0 {
		fmt.Fprintf(&text, "\n%d more are not shown; `--format json` lists them all.\n", omitted)
	}
	return text.String()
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

// A Document is a Diff in the form of --format json.
type Document struct {
	Version   int `json:"version"`
	Stability struct {
		Old checker.Stability `json:"old"`
		New checker.Stability `json:"new"`
	} `json:"stability"`
	Methods []methodChange `json:"methods"`
	Changes []jsonChange   `json:"changes"`
	Failed  bool           `json:"failed"`
}

type jsonChange struct {
	Kind        schema.EntryKind `json:"kind"`
	Name        string           `json:"name"`
	Quantity    string           `json:"quantity"`
	Destination string           `json:"destination,omitempty"`
	Status      string           `json:"status"`
	Old         *float64         `json:"old"`
	New         *float64         `json:"new"`
	Change      *float64         `json:"change"`
	OldExceeded bool             `json:"old_exceeded"`
	NewExceeded bool             `json:"new_exceeded"`
}

// JSON arranges the Diff for encoding/json.
func (d *Diff) JSON() Document {
	document := Document{Version: 1, Methods: append([]methodChange{}, d.methods...), Changes: []jsonChange{}, Failed: d.Fails()}
	document.Stability.Old, document.Stability.New = d.old.Analysis.Stability, d.new.Analysis.Stability
	value := func(r *reading) *float64 {
		if r == nil {
			return nil
		}
		return bounds.Finite(&r.bound)
	}
	for _, c := range d.changes {
		document.Changes = append(document.Changes, jsonChange{
			c.kind, c.name, c.quantity, c.destination, c.status(),
			value(c.old), value(c.new), bounds.Finite(new(c.rise())), c.old.exceeded(), c.new.exceeded(),
		})
	}
	return document
}
