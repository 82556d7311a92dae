// Package foreign is what the importers of other tools' files share. An
// importer checks a file in that file's own words, and then states it as the
// tree of a spec, whose values keep their places in the file.
package foreign

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// The schedulers of a spec.
const (
	Arbitrary = "arbitrary"
	FIFO      = "fifo"
	Priority  = "priority"
)

// XMLTime is the unit of a bare period, jitter, deadline or prop-delay.
const XMLTime = "ms"

// AnalysisOptions choose how Saihu's tools compute, and say nothing of the
// network that nclint does not assume anyway.
var AnalysisOptions = []string{"IS", "PK", "CEIL", "MOH", "TDMI"}

// An Importer collects what is wrong in a file, and what is left out of it.
type Importer struct {
	Report *source.Report
	// Assumed is what the tree takes for granted.
	Assumed    []source.Problem
	unmodelled []source.Problem
}

// LeaveOut names something that could change a bound and is not modelled.
func (m *Importer) LeaveOut(span source.Span, message, help string) {
	m.unmodelled = append(m.unmodelled, source.Problem{Span: span, Message: message, Help: help})
}

// LeaveOutUnknown is LeaveOut for a word that may be a slip for a known one.
func (m *Importer) LeaveOutUnknown(span source.Span, what, word string, known []string) {
	help := "the bounds leave it out; remove it if it cannot delay any frame"
	if guess, ok := m.Report.Closest(word, known); ok {
		help = wording.DidYouMean(guess)
	}
	m.LeaveOut(span, what+" is not modelled", help)
}

// Document completes the import.
func (m *Importer) Document(root *document.Node) *document.Document {
	slices.SortStableFunc(m.unmodelled, func(a, b source.Problem) int {
		return cmp.Or(cmp.Compare(a.Span.File.Name, b.Span.File.Name), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	return &document.Document{Root: root, Unmodelled: slices.Compact(m.unmodelled)}
}

// Reject reports a mistake, and gives a node to stand for what is wrong.
func (m *Importer) Reject(span source.Span, message, help string) *document.Node {
	m.Report.Add(span, message, help)
	return &document.Node{Invalid: true, Span: span}
}

// Quantity checks a scalar, and gives it the unit that a bare number is in.
func (m *Importer) Quantity(subject string, value document.Node, unit string) *document.Node {
	if _, _, mistake := units.Parse(value.Text, unit, units.DimensionOf(unit)); mistake != nil {
		return m.Reject(value.Span, fmt.Sprintf("%s %s %s", subject, wording.Quote(value.Text), mistake.Reason), mistake.Help)
	}
	value.Unit = unit
	return &value
}

// Agreed is the scheduler that all statements name, or else Arbitrary, which
// covers every other. An unknown one is stated as "".
func Agreed(stated []string) string {
	if stated = slices.Compact(stated); len(stated) == 1 && stated[0] != "" {
		return stated[0]
	}
	return Arbitrary
}
