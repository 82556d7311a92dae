package report

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/schema"
)

type finding struct {
	Rule     string   `json:"rule"`
	Severity string   `json:"severity"`
	Message  string   `json:"message"`
	Place    string   `json:"place"`
	Notes    []note   `json:"notes,omitempty"`
	Fixes    []string `json:"fixes,omitempty"`
	Help     string   `json:"help,omitempty"`
	// Flow indexes the document's flows. Quantity is delay, jitter or backlog,
	// if the finding is about that bound of the flow.
	Flow     *int   `json:"flow,omitempty"`
	Quantity string `json:"quantity,omitempty"`
}

type note struct {
	Message string `json:"message"`
	Place   string `json:"place"`
}

// addFindings lists the most severe first, and otherwise keeps the order of check.
func (b *builder) addFindings() {
	shown := slices.Clone(b.checked.Findings)
	slices.SortStableFunc(shown, func(x, y checker.Finding) int { return cmp.Compare(y.Severity, x.Severity) })
	if len(shown) > b.scope.findings {
		b.omit(fmt.Sprintf("Only the first %d findings are listed, of %d; `nclint check` prints all.", b.scope.findings, len(shown)))
		shown = shown[:b.scope.findings]
	}
	for k := range shown {
		b.doc.Findings = append(b.doc.Findings, b.finding(&shown[k]))
	}
}

func (b *builder) finding(found *checker.Finding) finding {
	f := finding{
		Rule: printable.Text(found.Rule), Severity: found.Severity.String(),
		Message: printable.Text(found.Message), Place: b.place(found.Span), Help: printable.Text(found.Help),
	}
	for _, related := range found.Related {
		f.Notes = append(f.Notes, note{printable.Text(related.Message), b.place(related.Span)})
	}
	for _, fix := range found.Fixes {
		f.Fixes = append(f.Fixes, printable.Text(fix.Message))
	}
	if len(found.Entries) > 0 && found.Entries[0].Kind == schema.FlowEntry {
		if row, ok := b.row(found.Entries[0].Index); ok {
			f.Flow = &row
		}
	}
	if found.Goal != nil {
		if subject := found.Goal.Target.Subject(b.network); subject.Kind == schema.FlowEntry && !subject.AfterFailure {
			f.Quantity = subject.Quantity
		}
	}
	return f
}
