package diff

import (
	"fmt"
	"strings"

	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
)

// Text is for a terminal.
func (r *Review) Text(style terminal.Style) string {
	var sections []string
	if len(r.config) > 0 {
		table := &terminal.Table{Columns: []terminal.Column{
			{Heading: "SETTING"}, {Heading: "OLD"}, {Heading: "NEW"}, {Heading: "CHANGE"}, {Heading: "FOR"},
		}}
		for _, c := range r.config {
			table.Add(c.cells(printable.Text)...)
		}
		sections = append(sections, table.Render(style))
	}
	for _, spec := range r.specs {
		lines := append([]string{style.Bold("== " + printable.Text(spec.File))}, spec.notes(printable.Text)...)
		section := strings.Join(lines, "\n") + "\n"
		if spec.Diff != nil {
			section += spec.Diff.Text(style)
		}
		sections = append(sections, section)
	}
	return strings.Join(append(sections, strings.Join(r.summary(printable.Text), "\n")+"\n"), "\n")
}

const (
	// commentSize leaves some of GitHub's 65,536 characters for a job's own words.
	commentSize = 60_000
	// fewestRows is how far tables shrink before whole specs are left out.
	fewestRows = 3
	// openRows is the longest table of bounds that is not folded, unless it is alarming.
	openRows = 10
)

// Markdown is one comment on a pull request. To fit, it shortens every table,
// and then leaves out the last specs.
func (r *Review) Markdown() string {
	rows, specs, settings := mostRows, len(r.specs), mostRows/2
	for {
		switch text := r.markdown(rows, specs, settings); {
		case len(text) <= commentSize || settings == 0:
			return text
		case rows > fewestRows:
			rows /= 2
		case specs > 0:
			specs = specs * 9 / 10
		default:
			settings /= 2
		}
	}
}

func (r *Review) markdown(rows, specs, settings int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "### Network bounds\n\n%s\n", strings.Join(r.summary(code), " "))
	text.WriteString(statedTable("| setting | old | new | change | for |\n|---|---|---|---|---|", r.config, settings))
	for _, spec := range r.specs[:specs] {
		text.WriteString(spec.markdown(rows))
	}
	return text.String() + notShown(len(r.specs)-specs, "more specs")
}

func (s *Spec) markdown(rows int) string {
	sentences, tables := s.notes(code), ""
	if d := s.Diff; d != nil {
		sentences = append(sentences, d.sentences()...)
		tables = d.boundsTable(rows)
		if len(d.changes) > openRows && !d.alarming() && !d.Fails() {
			tables = "\n<details><summary>Bounds</summary>\n" + tables + "\n</details>\n"
		}
		tables = d.statedTables(max(rows/2, fewestRows)) + tables
	}
	return fmt.Sprintf("\n#### %s\n\n%s\n%s", code(s.File), strings.Join(sentences, " "), tables)
}

// A ReviewDocument is a Review in the form of --format json.
type ReviewDocument struct {
	Version   int            `json:"version"`
	Base      string         `json:"base"`
	Commit    string         `json:"commit"`
	Settings  []configChange `json:"settings"`
	Specs     []jsonSpec     `json:"specs"`
	Unchanged int            `json:"unchanged"`
	Failed    bool           `json:"failed"`
}

type jsonSpec struct {
	File       string    `json:"file"`
	OldFile    string    `json:"old_file,omitempty"`
	Status     Status    `json:"status"`
	Problem    string    `json:"problem,omitempty"`
	OldProblem string    `json:"old_problem,omitempty"`
	Diff       *Document `json:"diff"`
}

// JSON arranges the Review for encoding/json.
func (r *Review) JSON() ReviewDocument {
	document := ReviewDocument{1, r.base, r.commit, r.config, []jsonSpec{}, r.unchanged, r.Fails()}
	for _, spec := range r.specs {
		item := jsonSpec{spec.File, spec.OldFile, spec.Status, spec.Problem, spec.OldProblem, nil}
		if spec.Diff != nil {
			item.Diff = new(spec.Diff.JSON())
		}
		document.Specs = append(document.Specs, item)
	}
	return document
}
