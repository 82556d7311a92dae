package findings

import (
	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/schema"
)

// A Document is a report in the form of --format json.
type Document struct {
	Version  int           `json:"version"`
	Findings []JSONFinding `json:"findings"`
	Errors   []jsonFailure `json:"errors"`
}

type jsonSpan struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"end_line"`
	EndColumn int    `json:"end_column"`
}

// A JSONFinding is a finding in the form of --format json.
type JSONFinding struct {
	Rule     string `json:"rule"`
	Severity string `json:"severity"`
	Message  string `json:"message"`
	Help     string `json:"help"`
	jsonSpan
	Related []jsonRelated `json:"related"`
	Fixes   []JSONFix     `json:"fixes"`
}

type jsonRelated struct {
	Message string `json:"message"`
	jsonSpan
}

// A JSONFix is a fix in the form of --format json.
type JSONFix struct {
	Message string     `json:"message"`
	Edits   []jsonEdit `json:"edits"`
}

type jsonEdit struct {
	jsonSpan
	Text string `json:"text"`
}

type jsonFailure struct {
	Message string `json:"message"`
	Help    string `json:"help"`
	*jsonSpan
}

// NewDocument arranges a report for encoding/json.
func NewDocument(report *lint.Report) Document {
	document := Document{Version: 1, Findings: []JSONFinding{}, Errors: each(report.Failures, newJSONFailure)}
	for _, result := range report.Results {
		document.Findings = append(document.Findings, each(result.Findings, newJSONFinding)...)
	}
	return document
}

func newJSONFinding(finding checker.Finding) JSONFinding {
	return JSONFinding{
		Rule: finding.Rule, Severity: finding.Severity.String(), Message: finding.Message, Help: finding.Help,
		jsonSpan: jsonSpan(finding.Span),
		Related:  each(finding.Related, func(r checker.Related) jsonRelated { return jsonRelated{r.Message, jsonSpan(r.Span)} }),
		Fixes:    JSONFixes(finding.Fixes),
	}
}

// JSONFixes arranges fixes for encoding/json.
func JSONFixes(fixes []checker.Fix) []JSONFix {
	return each(fixes, func(fix checker.Fix) JSONFix {
		return JSONFix{fix.Message, each(fix.Edits, func(e checker.Edit) jsonEdit { return jsonEdit{jsonSpan(e.Span), e.Text} })}
	})
}

func newJSONFailure(failure lint.Failure) jsonFailure {
	converted := jsonFailure{Message: failure.Message, Help: failure.Help}
	if failure.Span != (schema.Span{}) {
		converted.jsonSpan = new(jsonSpan(failure.Span))
	}
	return converted
}

// each converts a list. The result is never nil, so it is never encoded as null.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for k, item := range list {
		converted[k] = convert(item)
	}
	return converted
}
