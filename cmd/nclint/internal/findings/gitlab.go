package findings

import (
	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
)

// A qualityIssue is an item of GitLab's Code Quality report.
type qualityIssue struct {
	Description string          `json:"description"`
	CheckName   string          `json:"check_name"`
	Fingerprint string          `json:"fingerprint"`
	Severity    string          `json:"severity"`
	Location    qualityLocation `json:"location"`
}

type qualityLocation struct {
	Path  string       `json:"path"`
	Lines qualityLines `json:"lines"`
}

type qualityLines struct {
	Begin int `json:"begin"`
}

var qualitySeverities = map[checker.Severity]string{checker.Error: "major", checker.Warning: "minor", checker.Info: "info"}

func codeQuality(report *lint.Report) []qualityIssue {
	issues := each(report.Failures, func(failure lint.Failure) qualityIssue {
		issue := newQualityIssue(failureFinding(failure), digest(failure.Span.String()+failure.Message))
		issue.Severity = "blocker"
		return issue
	})
	for _, result := range report.Results {
		for k, fingerprint := range Fingerprints(&result) {
			issues = append(issues, newQualityIssue(&result.Findings[k], fingerprint))
		}
	}
	return issues
}

func newQualityIssue(finding *checker.Finding, fingerprint string) qualityIssue {
	return qualityIssue{
		Description: printable.Text(finding.Message), CheckName: finding.Rule, Fingerprint: fingerprint,
		Severity: qualitySeverities[finding.Severity],
		Location: qualityLocation{portablePath(finding.Span.File), qualityLines{max(finding.Span.Line, 1)}},
	}
}
