package findings

import (
	"fmt"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
)

// mostRelated is how many related places text shows for one finding.
const mostRelated = 8

// Text gives every finding with its source, and then the Summary.
func Text(report *lint.Report, style terminal.Style) string {
	if tally := report.Tally(); tally.Valid+tally.Invalid == 0 && len(report.Failures) > 0 {
		return ""
	}
	return List(report, style) + Summary(report, style) + "\n"
}

// List gives every finding with its source, and a blank line after each.
func List(report *lint.Report, style terminal.Style) string {
	var text strings.Builder
	for _, result := range report.Results {
		printer := NewPrinter(result.Sources, style)
		for k := range result.Findings {
			text.WriteString(printer.Finding(&result.Findings[k]))
			text.WriteByte('\n')
		}
	}
	return text.String()
}

// FailureText gives the reasons why a run could not check something.
func FailureText(failures []lint.Failure, style terminal.Style) string {
	var text strings.Builder
	for _, failure := range failures {
		if failure.Span.Line > 0 {
			finding := failureFinding(failure)
			finding.Rule = ""
			text.WriteString(NewPrinter(failure.Sources, style).Finding(finding))
			continue
		}
		fmt.Fprintf(&text, "nclint: %s\n", printable.Text(failure.Message))
		if failure.Help != "" {
			fmt.Fprintf(&text, "  %s %s\n", style.Cyan("help:"), printable.Text(failure.Help))
		}
	}
	return text.String()
}

// A Printer writes the findings of one spec for people.
type Printer struct {
	style   terminal.Style
	sources sourceLines
}

// NewPrinter takes the text of the files that findings point into.
func NewPrinter(sources map[string]string, style terminal.Style) *Printer {
	return &Printer{style, sourceLines{sources, map[string][]place{}}}
}

// Finding gives a heading, the source with a caret, and the advice.
func (p *Printer) Finding(finding *checker.Finding) string {
	var text strings.Builder
	text.WriteString(p.Heading(finding) + "\n")
	shown, ok := p.sources.excerpt(finding.Span)
	if ok {
		number := fmt.Sprintf("%4d", finding.Span.Line)
		fmt.Fprintf(&text, "%s %s\n", p.style.Faint(number+" |"), shown.text)
		fmt.Fprintf(&text, "%s %s%s\n", p.style.Faint(strings.Repeat(" ", len(number))+" |"),
			strings.Repeat(" ", shown.indent), p.paint(finding.Severity, strings.Repeat("^", shown.width)))
	}
	for _, note := range notes(finding) {
		fmt.Fprintf(&text, "  %s %s\n", p.style.Cyan(fmt.Sprintf("%5s", note.label+":")), note.text)
	}
	return text.String()
}

// Heading is the first line of a finding, in the form that editors parse.
func (p *Printer) Heading(finding *checker.Finding) string {
	heading := fmt.Sprintf("%s %s %s", p.style.Bold(printable.Lead(finding.Span.String())+":"),
		p.paint(finding.Severity, finding.Severity.String()+":"), p.style.Bold(printable.Text(finding.Message)))
	if finding.Rule != "" {
		heading += " " + p.style.Faint("["+printable.Text(finding.Rule)+"]")
	}
	return heading
}

func (p *Printer) paint(severity checker.Severity, text string) string {
	switch severity {
	case checker.Error:
		return p.style.Red(text)
	case checker.Warning:
		return p.style.Yellow(text)
	default:
		return p.style.Cyan(text)
	}
}

// A note is a line of advice, safe to print.
type note struct {
	label, text string
}

func notes(finding *checker.Finding) []note {
	var all []note
	for k, related := range finding.Related {
		if rest := len(finding.Related) - k; k == mostRelated && rest > 1 {
			all = append(all, note{"note", fmt.Sprintf("and %d more; --format json lists them all", rest)})
			break
		}
		all = append(all, note{"note", printable.Text(related.Span.String() + ": " + related.Message)})
	}
	for _, fix := range finding.Fixes {
		all = append(all, note{"fix", printable.Text(fix.Message + placeOf(fix, finding.Span.File))})
	}
	if finding.Help != "" {
		all = append(all, note{"help", printable.Text(finding.Help)})
	}
	return all
}

// placeOf says where to make a fix that is one edit.
func placeOf(fix checker.Fix, file string) string {
	switch {
	case len(fix.Edits) != 1:
		return ""
	case fix.Edits[0].Span.File != file:
		return fmt.Sprintf(" (%s)", fix.Edits[0].Span)
	default:
		return fmt.Sprintf(" (line %d)", fix.Edits[0].Span.Line)
	}
}
