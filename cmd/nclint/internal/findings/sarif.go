package findings

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/rules"
	"nclint/schema"
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

var sarifLevels = map[checker.Severity]string{checker.Error: "error", checker.Warning: "warning", checker.Info: "note", checker.Off: "none"}

// sarifLinks keeps a name such as [a](b) from becoming a link in a message.
var sarifLinks = strings.NewReplacer("](", `\](`)

func newSARIF(report *lint.Report, version string) sarifLog {
	run := sarifRun{
		Tool:        sarifTool{sarifDriver{Name: "nclint", Version: version}},
		Invocations: []sarifInvocation{{len(report.Failures) == 0, each(report.Failures, newSARIFNotification)}},
		ColumnKind:  "unicodeCodePoints",
		Results:     []sarifResult{},
	}
	driver, indexes := &run.Tool.Driver, map[string]int{}
	describe := func(list []checker.Rule) {
		for _, rule := range list {
			if _, known := indexes[rule.Name]; !known {
				indexes[rule.Name] = len(driver.Rules)
				driver.Rules = append(driver.Rules, newSARIFRule(rule))
			}
		}
	}
	describe(rules.All())
	for _, result := range report.Results {
		describe(result.Rules)
		for k, fingerprint := range Fingerprints(&result) {
			finding := &result.Findings[k]
			run.Results = append(run.Results, newSARIFResult(finding, indexes[finding.Rule], fingerprint))
		}
	}
	return sarifLog{sarifSchema, "2.1.0", []sarifRun{run}}
}

func newSARIFRule(rule checker.Rule) sarifRule {
	flags, _, _ := strings.Cut(rule.Doc, "\n\n")
	return sarifRule{
		ID:                   rule.Name,
		ShortDescription:     sarifMessage{rule.Summary},
		FullDescription:      sarifMessage{strings.ReplaceAll(flags, "\n", " ")},
		Help:                 sarifMessage{rule.Doc},
		DefaultConfiguration: sarifConfiguration{rule.Severity != checker.Off, sarifLevels[rule.Severity]},
	}
}

func newSARIFResult(finding *checker.Finding, ruleIndex int, fingerprint string) sarifResult {
	result := sarifResult{
		RuleID: finding.Rule, RuleIndex: ruleIndex, Level: sarifLevels[finding.Severity],
		Message:             newSARIFMessage(finding.Message, finding.Help),
		Locations:           []sarifLocation{newSARIFLocation(finding.Span)},
		PartialFingerprints: map[string]string{"nclint/v1": fingerprint},
	}
	for k, related := range finding.Related {
		location := newSARIFLocation(related.Span)
		location.ID, location.Message = k+1, newSARIFMessage(related.Message, "")
		result.RelatedLocations = append(result.RelatedLocations, location)
	}
	for _, fix := range finding.Fixes {
		// SARIF has no place for advice that edits nothing.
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
		changes[k].Replacements = append(changes[k].Replacements, sarifReplacement{place.Region, sarifMessage{edit.Text}})
	}
	return sarifFix{newSARIFMessage(fix.Message, ""), changes}
}

func newSARIFNotification(failure lint.Failure) sarifNotification {
	notification := sarifNotification{Level: "error", Message: newSARIFMessage(failure.Message, failure.Help)}
	if failure.Span.Line > 0 {
		notification.Locations = []sarifLocation{newSARIFLocation(failure.Span)}
	}
	return notification
}

func newSARIFMessage(message, help string) sarifMessage {
	text := printable.Text(message)
	if help != "" {
		text += "\nhelp: " + printable.Text(help)
	}
	return sarifMessage{sarifLinks.Replace(text)}
}

func newSARIFLocation(span schema.Span) sarifLocation {
	uri := url.URL{Path: portablePath(span.File)}
	if filepath.IsAbs(filepath.FromSlash(uri.Path)) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return sarifLocation{PhysicalLocation: sarifPhysicalLocation{
		sarifArtifactLocation{uri.String()}, sarifRegion{span.Line, span.Column, span.EndLine, span.EndColumn},
	}}
}
