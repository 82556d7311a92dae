package lsp

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
	"nclint/schema"
)

var severities = map[checker.Severity]severity{checker.Error: severityError, checker.Warning: severityWarning, checker.Info: severityInformation}

// A report holds the diagnostics of one run, by the URI of their file.
type report map[string]publishParams

func (r report) add(doc *document, diagnostics ...diagnostic) {
	r[doc.uri] = publishParams{doc.uri, doc.version, append(r[doc.uri].Diagnostics, diagnostics...)}
}

// reportOf has an entry for the spec even without findings, to say that this version is clean.
func (r *run) reportOf(findings []checker.Finding) report {
	report := report{}
	report.add(r.fileOf(r.path))
	for _, finding := range findings {
		report.add(r.diagnosticOf(finding))
	}
	return report
}

func (r *run) diagnosticOf(finding checker.Finding) (*document, diagnostic) {
	doc, at, place := r.locate(finding.Span)
	d := newDiagnostic(at, place+finding.Message, finding.Help)
	d.Severity, d.Code = severities[finding.Severity], finding.Rule
	for _, related := range finding.Related {
		there, at, place := r.locate(related.Span)
		d.Related = append(d.Related, relatedInfo{location{there.uri, at}, printable.Text(place + related.Message)})
	}
	return doc, d
}

// locate gives where an editor shows a span. It cannot show a workbook, so for
// that it is where the spec names it, and place is a prefix that tells the row.
func (r *run) locate(span schema.Span) (doc *document, at textRange, place string) {
	if !files.IsWorkbook(span.File) {
		doc = r.fileOf(span.File)
		return doc, doc.rangeOf(span), ""
	}
	doc = r.fileOf(r.path)
	name := filepath.Base(span.File)
	if start := strings.Index(doc.content, name); start >= 0 {
		at = doc.between(start, start+len(name))
	}
	return doc, at, fmt.Sprintf("%s, row %d: ", name, span.Line)
}

func newDiagnostic(at textRange, message, help string) diagnostic {
	if message = printable.Text(message); help != "" {
		message += "\n" + printable.Text(help)
	}
	return diagnostic{Range: at, Severity: severityError, Source: "nclint", Message: message}
}

// fileOf gives the text that a span points into. A span without a file is the spec's.
func (r *run) fileOf(name string) *document {
	name = cmp.Or(name, r.path)
	if doc := cmp.Or(r.files[name], r.configFiles[name]); doc != nil {
		return doc
	}
	return r.documentOf(name, "")
}

// failureReport is for a file that could not be checked. A spec says so itself,
// since its silence would look like a pass.
func (r *run) failureReport(err error) report {
	report, own := report{}, r.fileOf(r.path)
	notice := newDiagnostic(own.between(0, own.offset(position{Character: len(own.content)})), "this spec is not checked, since its config or a policy has a mistake", "")
	for _, failure := range lint.Failures(err) {
		if failure.Span.File == "" {
			report.add(own, newDiagnostic(notice.Range, failure.Message, failure.Help))
			continue
		}
		doc := r.documentOf(failure.Span.File, failure.Sources[failure.Span.File])
		d := newDiagnostic(doc.rangeOf(failure.Span), failure.Message, failure.Help)
		report.add(doc, d)
		notice.Related = append(notice.Related, relatedInfo{location{doc.uri, d.Range}, d.Message})
	}
	if r.role == project.SpecFile && notice.Related != nil {
		report.add(own, notice)
	}
	return report
}
