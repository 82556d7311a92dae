package findings

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
)

// crowd has so many findings of each severity, the mildest first.
func crowd(infos, warnings, errors int) *lint.Report {
	report := sample("f")
	result := &report.Results[0]
	one := result.Findings[1]
	result.Findings = nil
	for k, count := range []int{infos, warnings, errors} {
		one.Severity = checker.Info + checker.Severity(k)
		result.Findings = append(result.Findings, slices.Repeat([]checker.Finding{one}, count)...)
	}
	return report
}

func TestSARIFKeepsTheWorstResults(t *testing.T) {
	if got := LeftOut("sarif", crowd(0, 24999, 1)); got != "" {
		t.Errorf("a report that just fits says %q", got)
	}
	run := newSARIF(crowd(1, 25000, 2), "").Runs[0]
	if len(run.Results) != 25000 || run.Results[1].Level != "error" || run.Results[24999].Level != "warning" {
		t.Errorf("got %d results, of which the second is a %s", len(run.Results), run.Results[1].Level)
	}
	invocation := run.Invocations[0]
	if said := invocation.ToolExecutionNotifications; !invocation.ExecutionSuccessful || len(said) != 1 ||
		!strings.Contains(said[0].Message.Text, "leaves out 2 warnings and 1 note,") {
		t.Errorf("got %+v", invocation)
	}
}

func TestSARIFKeepsToTheLimitOnLocations(t *testing.T) {
	report := sample("f")
	finding := &report.Results[0].Findings[0]
	finding.Related = slices.Repeat(finding.Related, 600)
	result := newSARIF(report, "").Runs[0].Results[0]
	if n := len(result.Locations) + len(result.RelatedLocations); n != 1000 || !strings.Contains(result.Message.Text, "and 1192 more") {
		t.Errorf("got %d locations, and %s", n, result.Message.Text)
	}
}

func TestSARIFMessages(t *testing.T) {
	const name, escaped = `{0}\[a](1)`, `{{0}}\\\[a\](1)`
	report := sample(name)
	report.Results[0].Findings[0].Fixes[0].Edits[0].Text = name
	var log sarifLog
	if err := json.Unmarshal(render(t, "sarif", report), &log); err != nil {
		t.Fatal(err)
	}
	result := log.Runs[0].Results[0]
	const want = "@\nnote: @.nc.yaml:1:1: @\nnote: @.nc.yaml:1:1: @\nfix: @ (line 1)\nfix: @\nhelp: @"
	if got := result.Message.Text; got != strings.ReplaceAll(want, "@", escaped) {
		t.Errorf("the message is %s", got)
	}
	if result.RelatedLocations[0].Message.Text != escaped || result.Fixes[0].Description.Text != escaped {
		t.Errorf("got %+v", result)
	}
	if got := result.Fixes[0].ArtifactChanges[0].Replacements[0].InsertedContent.Text; got != name {
		t.Errorf("the fix inserts %s", got)
	}
}

func TestSARIFTellsAPolicyFromTheRuleOfItsName(t *testing.T) {
	report := sample("policy")
	report.Results[0].Rules = []checker.Rule{{Name: "flow-delay", Summary: "{ours}", Doc: "ours"}, {Name: "unused-ignore"}}
	report.Results = append(report.Results, sample("rule").Results...)
	run := newSARIF(report, "").Runs[0]
	for k, want := range []string{"{{ours}}", "A flow's delay may exceed its budget."} {
		if got := run.Tool.Driver.Rules[run.Results[k].RuleIndex].ShortDescription.Text; got != want {
			t.Errorf("result %d is of the rule %q", k, got)
		}
	}
}

func TestGitHubKeepsToTenOfALevel(t *testing.T) {
	text := string(render(t, "github", withFailures(crowd(10, 11, 12))))
	for part, want := range map[string]int{
		"::error ": 10, "::warning ": 10, "::notice ": 10, "title=nclint could-not-check": 2,
		"f.nc.yaml:1:1: error: f": 4, "f.nc.yaml:1:1: warning: f": 1,
		"%0Anote: the log lists 4 more errors": 1, "%0Anote: the log lists 1 more warning": 1,
		"\nNot annotated: 4 errors and 1 warning,": 1,
	} {
		if got := strings.Count(text, part); got != want {
			t.Errorf("%q occurs %d times, want %d", part, got, want)
		}
	}
	if !strings.HasPrefix(text, "::error ") || t.Failed() {
		t.Errorf("got\n%s", text)
	}
}
