// Package findings writes the report of a check, in each of its formats.
package findings

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/files"
)

// Options are what a format needs beside the report.
type Options struct {
	Style terminal.Style
	// Version is nclint's own.
	Version string
	// FailOn is the least severity that fails the run.
	FailOn checker.Severity
}

// Formats lists the names that Render takes, the default first.
func Formats() []string { return []string{"text", "json", "sarif", "github", "gitlab", "junit"} }

// Render gives a report in one of the Formats. Text leaves out the report's
// Failures, which belong on standard error.
func Render(format string, report *lint.Report, options Options) ([]byte, error) {
	switch format {
	case "text":
		return []byte(Text(report, options.Style)), nil
	case "json":
		return EncodeJSON(NewDocument(report))
	case "sarif":
		return EncodeJSON(newSARIF(report, options.Version))
	case "github":
		return github(report), nil
	case "gitlab":
		return EncodeJSON(codeQuality(report))
	case "junit":
		return junit(report, options.FailOn)
	default:
		return nil, fmt.Errorf("unknown format %q", format)
	}
}

// EncodeJSON is the layout of every indented document that nclint prints.
func EncodeJSON[T any](document T) ([]byte, error) {
	var text bytes.Buffer
	encoder := printable.NewJSONEncoder(&text)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(document)
	return text.Bytes(), err
}

// Fingerprints identify a spec's findings by rule, file and subject, so that
// they outlast edits that move lines or change numbers. No two are equal.
func Fingerprints(result *lint.Result) []string {
	file := portablePath(result.File)
	prints, repeats := make([]string, len(result.Findings)), map[string]int{}
	for k, finding := range result.Findings {
		identity := fmt.Sprintf("%q %q %q", finding.Rule, file, finding.Subject)
		prints[k] = digest(fmt.Sprintf("%s %d", identity, repeats[identity]))
		repeats[identity]++
	}
	return prints
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:16])
}

// portablePath is a path as CI services want it: with slashes, and relative to
// the working folder if it is inside.
func portablePath(path string) string {
	if filepath.IsAbs(path) {
		if here, err := os.Getwd(); err == nil {
			if relative, ok := files.Below(here, path); ok {
				path = relative
			}
		}
	}
	return filepath.ToSlash(filepath.Clean(path))
}

// details is a finding's message and advice, for formats with one field for both.
func details(finding *checker.Finding) string {
	lines := []string{printable.Text(finding.Message)}
	for _, note := range notes(finding) {
		lines = append(lines, note.label+": "+note.text)
	}
	return strings.Join(lines, "\n")
}

// failureRule stands for the rule of a lint.Failure, in formats that need one.
const failureRule = "could-not-check"

func failureFinding(failure lint.Failure) *checker.Finding {
	return &checker.Finding{Rule: failureRule, Severity: checker.Error, Span: failure.Span, Message: failure.Message, Help: failure.Help}
}
