package findings

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/schema"
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

var sarifLevels = map[checker.Severity]string{checker.Error: "error", checker.Warning: "warning", checker.Info: "note", checker.Off: "none"}

// sarifEscapes keep text from being read as a placeholder or a link (SARIF
// 3.11.5 and 3.11.6). A backslash of its own would undo the escape after it.
var sarifEscapes = strings.NewReplacer("{", "{{", "}", "}}", "[", `\[`, "]", `\]`, `\`, `\\`)

func newSARIF(report *lint.Report, version string) sarifLog {
	described, indexes := sarifRules(report)
	notifications := each(report.Failures, newSARIFNotification)
	if leftOut := LeftOut("sarif", report); leftOut != "" {
		notifications = append(notifications, sarifNotification{Level: "warning", Message: newSARIFMessage(leftOut)})
	}
	return sarifLog{sarifSchema, "2.1.0", []sarifRun{{
		Tool:        sarifTool{sarifDriver{"nclint", version, described}},
		Invocations: []sarifInvocation{{len(report.Failures) == 0, notifications}},
		ColumnKind:  "unicodeCodePoints",
		Results:     sarifResults(report, indexes),
	}}}
}

// sarifResults gives the worst findings first, and no more than GitHub takes.
func sarifResults(report *lint.Report, indexes map[ruleIdentity]int) []sarifResult {
	bySeverity := map[checker.Severity][]sarifResult{}
	for _, result := range report.Results {
		byName := map[string]int{}
		for _, rule := range result.Rules {
			byName[rule.Name] = indexes[ruleIdentity{rule.Name, rule.Doc}]
		}
		for k, fingerprint := range Fingerprints(&result) {
			finding := &result.Findings[k]
			bySeverity[finding.Severity] = append(bySeverity[finding.Severity], newSARIFResult(finding, byName[finding.Rule], fingerprint))
		}
	}
	results := []sarifResult{}
	for _, severity := range worstFirst {
		results = append(results, bySeverity[severity]...)
	}
	return results[:min(len(results), mostResults)]
}

func newSARIFResult(finding *checker.Finding, ruleIndex int, fingerprint string) sarifResult {
	result := sarifResult{
		RuleID: finding.Rule, RuleIndex: ruleIndex, Level: sarifLevels[finding.Severity],
		// GitHub shows little but the message, so the causes and fixes are in it too.
		Message:             newSARIFMessage(details(finding)),
		Locations:           []sarifLocation{newSARIFLocation(finding.Span)},
		PartialFingerprints: map[string]string{"nclint/v1": fingerprint},
	}
	for k, related := range finding.Related[:min(len(finding.Related), mostLocations-1)] {
		location := newSARIFLocation(related.Span)
		location.ID, location.Message = k+1, newSARIFMessage(printable.Text(related.Message))
		result.RelatedLocations = append(result.RelatedLocations, location)
	}
	for _, fix := range finding.Fixes {
		// A fix of SARIF must edit something.
		if len(fix.Edits) > 0 {
			result.Fixes = append(result.Fixes, newSARIFFix(fix))
		}
	}
	return result
}

func newSARIFFix(fix checker.Fix) sarifFix {
	var changes []sarifArtifactChange
	for _, edit := range fix.Edits {
		place := newSARIFLocation(edit.Span).PhysicalLocation
		k := slices.IndexFunc(changes, func(c sarifArtifactChange) bool { return c.ArtifactLocation == place.ArtifactLocation })
		if k < 0 {
			k, changes = len(changes), append(changes, sarifArtifactChange{ArtifactLocation: place.ArtifactLocation})
		}
		changes[k].Replacements = append(changes[k].Replacements, sarifReplacement{place.Region, sarifContent{edit.Text}})
	}
	return sarifFix{newSARIFMessage(printable.Text(fix.Message)), changes}
}

func newSARIFNotification(failure lint.Failure) sarifNotification {
	notification := sarifNotification{Level: "error", Message: newSARIFMessage(details(failureFinding(failure)))}
	if failure.Span.Line > 0 {
		notification.Locations = []sarifLocation{newSARIFLocation(failure.Span)}
	}
	return notification
}

func newSARIFMessage(text string) sarifMessage { return sarifMessage{sarifEscapes.Replace(text)} }

func newSARIFLocation(span schema.Span) sarifLocation {
	uri := url.URL{Path: portablePath(span.File)}
	if filepath.IsAbs(filepath.FromSlash(uri.Path)) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return sarifLocation{PhysicalLocation: sarifPhysicalLocation{
		sarifArtifactLocation{uri.String()}, sarifRegion{span.Line, span.Column, span.EndLine, span.EndColumn},
	}}
}
