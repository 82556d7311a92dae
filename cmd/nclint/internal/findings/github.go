package findings

import (
	"fmt"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
)

// The escapes of workflow commands, as GitHub's actions toolkit writes them.
var (
	githubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

var githubLevels = map[checker.Severity]string{checker.Error: "error", checker.Warning: "warning", checker.Info: "notice"}

// github gives one workflow command for each finding, and then the Summary.
func github(report *lint.Report) []byte {
	var text []byte
	for _, failure := range report.Failures {
		text = append(text, annotation(failureFinding(failure))...)
	}
	for _, result := range report.Results {
		for k := range result.Findings {
			text = append(text, annotation(&result.Findings[k])...)
		}
	}
	return fmt.Appendln(text, Summary(report, terminal.Style{}))
}

func annotation(finding *checker.Finding) string {
	var place string
	if span := finding.Span; span.Line > 0 {
		place = fmt.Sprintf("file=%s,line=%d,endLine=%d,", githubProperty.Replace(printable.Text(portablePath(span.File))), span.Line, span.EndLine)
		// GitHub takes columns only within one line, and includes the last.
		if span.EndLine == span.Line {
			place += fmt.Sprintf("col=%d,endColumn=%d,", span.Column, max(span.EndColumn-1, span.Column))
		}
	}
	return fmt.Sprintf("::%s %stitle=%s::%s\n", githubLevels[finding.Severity], place,
		githubProperty.Replace("nclint "+printable.Text(finding.Rule)), githubData.Replace(details(finding)))
}
