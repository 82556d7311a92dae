package findings

import (
	"encoding/xml"
	"fmt"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr,omitempty"`
	Line    int           `xml:"line,attr,omitempty"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr"`
	Text    string `xml:",chardata"`
}

// junit gives a suite for each spec and a case for each finding. A case fails
// if its finding fails the run.
func junit(report *lint.Report, failOn checker.Severity) ([]byte, error) {
	all := junitSuites{junitCounts: junitCounts{Name: "nclint"}}
	if len(report.Failures) > 0 {
		all.add("nclint", each(report.Failures, func(failure lint.Failure) junitCase {
			message := printable.Text(failure.Message)
			return junitCase{Name: failureRule, Error: &junitProblem{message, failureRule, FailureText([]lint.Failure{failure}, terminal.Style{})}}
		}))
	}
	for _, result := range report.Results {
		if result.Err == nil {
			all.add(printable.Text(portablePath(result.File)), junitCases(&result, failOn))
		}
	}
	text, err := xml.MarshalIndent(all, "", "  ")
	return fmt.Appendf(nil, "%s%s\n", xml.Header, text), err
}

func junitCases(result *lint.Result, failOn checker.Severity) []junitCase {
	if len(result.Findings) == 0 {
		return []junitCase{{Name: "no findings", File: printable.Text(portablePath(result.File))}}
	}
	printer := NewPrinter(result.Sources, terminal.Style{})
	return each(result.Findings, func(finding checker.Finding) junitCase {
		c := junitCase{
			Name: printable.Text(strings.TrimSuffix(finding.Rule+": "+finding.Subject, ": ")),
			File: printable.Text(portablePath(finding.Span.File)), Line: finding.Span.Line,
		}
		if text := printer.Finding(&finding); finding.Severity >= failOn {
			c.Failure = &junitProblem{printable.Text(finding.Message), finding.Severity.String(), text}
		} else {
			c.Output = text
		}
		return c
	})
}

func (all *junitSuites) add(name string, cases []junitCase) {
	suite := junitSuite{junitCounts{Name: name, Tests: len(cases)}, cases}
	repeats := map[string]int{}
	for k := range cases {
		c := &cases[k]
		c.Class = name
		// GitLab keeps only the first of the cases that share a name.
		if repeats[c.Name]++; repeats[c.Name] > 1 {
			c.Name = fmt.Sprintf("%s (%d)", c.Name, repeats[c.Name])
		}
		if c.Failure != nil {
			suite.Failures++
		}
		if c.Error != nil {
			suite.Errors++
		}
	}
	all.Suites = append(all.Suites, suite)
	all.Tests += suite.Tests
	all.Failures += suite.Failures
	all.Errors += suite.Errors
}
