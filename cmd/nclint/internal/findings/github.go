package findings

import (
	"fmt"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/wording"
)

// The escapes of workflow commands, as GitHub's actions toolkit writes them.
var (
	githubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

var githubLevels = map[checker.Severity]string{checker.Error: "error", checker.Warning: "warning", checker.Info: "notice"}

// github gives a workflow command for as many findings as GitHub shows, the
// worst first. The rest get a plain line each, and the Summary comes last.
func github(report *lint.Report) []byte {
	bySeverity := map[checker.Severity][]*checker.Finding{checker.Error: each(report.Failures, failureFinding)}
	for _, result := range report.Results {
		for k := range result.Findings {
			finding := &result.Findings[k]
			bySeverity[finding.Severity] = append(bySeverity[finding.Severity], finding)
		}
	}
	var text, rest []byte
	var counts []string
	for _, severity := range worstFirst {
		list := bySeverity[severity]
		for k, finding := range list {
			switch more := len(list) - mostAnnotations; {
			case k >= mostAnnotations:
				rest = append(rest, logLine(finding)...)
			case k == mostAnnotations-1 && more > 0:
				// Whoever reads only the annotations must learn of the rest.
				note := "\nnote: the log lists " + wording.Count(more, "more "+githubLevels[severity])
				text = append(text, annotation(finding, details(finding)+note)...)
				counts = append(counts, wording.Count(more, githubLevels[severity]))
			default:
				text = append(text, annotation(finding, details(finding))...)
			}
		}
	}
	if counts != nil {
		text = fmt.Appendf(text, "Not annotated: %s, since GitHub shows %d of each level.\n%s", wording.Join(counts, "and"), mostAnnotations, rest)
	}
	return fmt.Appendln(text, Summary(report, terminal.Style{}))
}

func logLine(finding *checker.Finding) string {
	if finding.Span.Line == 0 {
		return "nclint: " + printable.Text(finding.Message) + "\n"
	}
	return new(Printer).Heading(finding) + "\n"
}

func annotation(finding *checker.Finding, message string) string {
	var place string
	if span := finding.Span; span.Line > 0 {
		place = fmt.Sprintf("file=%s,line=%d,endLine=%d,", githubProperty.Replace(printable.Text(portablePath(span.File))), span.Line, span.EndLine)
		// GitHub takes columns only within one line, and includes the last.
		if span.EndLine == span.Line {
			place += fmt.Sprintf("col=%d,endColumn=%d,", span.Column, max(span.EndColumn-1, span.Column))
		}
	}
	return fmt.Sprintf("::%s %stitle=%s::%s\n", githubLevels[finding.Severity], place,
		githubProperty.Replace("nclint "+printable.Text(finding.Rule)), githubData.Replace(message))
}
