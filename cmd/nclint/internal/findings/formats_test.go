package findings

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/owenrumney/go-sarif/v3/pkg/report/v210/sarif"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/rules"
	"nclint/schema"
)

const hostile = "x\n::error::y%0A\r<b>]]>&\x1b[2J##[error],[a](b)"

// sample is a report in which name is in every text that a user controls.
func sample(name string) *lint.Report {
	file := name + ".nc.yaml"
	span := schema.Span{File: file, Line: 1, Column: 1, EndLine: 1, EndColumn: 2}
	return &lint.Report{Results: []lint.Result{{
		File: file, Sources: map[string]string{file: name}, Rules: rules.All(), Tally: lint.Tally{Valid: 1},
		Findings: []checker.Finding{
			{
				Rule: "flow-delay", Severity: checker.Error, Span: span, Subject: name, Message: name, Help: name,
				Related: []checker.Related{{Span: span, Message: name}, {Span: span, Message: name}},
				Fixes:   []checker.Fix{{Message: name, Edits: []checker.Edit{{Span: span, Text: "1"}}}, {Message: name}},
			},
			{Rule: "unused-ignore", Severity: checker.Warning, Span: span, Subject: name, Message: name},
			{Rule: "unused-ignore", Severity: checker.Info, Span: span, Subject: name, Message: name},
		},
	}}}
}

func withFailures(report *lint.Report) *lint.Report {
	report.Failures = []lint.Failure{
		{Problem: schema.Problem{Message: hostile}},
		{Problem: schema.Problem{Message: hostile, Span: report.Results[0].Findings[0].Span}},
	}
	return report
}

func render(t *testing.T, format string, report *lint.Report) []byte {
	t.Helper()
	text, err := Render(format, report, Options{Version: "v1.0.0", FailOn: checker.Warning})
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestNamesStayText(t *testing.T) {
	for _, format := range Formats() {
		text := string(render(t, format, withFailures(sample(hostile))))
		if strings.ContainsAny(text, "\x1b\r") {
			t.Errorf("%s has a control character: %q", format, text)
		}
		commands := 0
		for line := range strings.Lines(text) {
			if strings.HasPrefix(strings.TrimSpace(line), "::") {
				commands++
			}
		}
		if want := map[string]int{"github": 5}[format]; commands != want {
			t.Errorf("%s has %d workflow commands, want %d:\n%s", format, commands, want, text)
		}
	}
}

func TestJSONKeepsNamesExactly(t *testing.T) {
	var document struct{ Findings []struct{ Message string } }
	if err := json.Unmarshal(render(t, "json", sample(hostile)), &document); err != nil || document.Findings[0].Message != hostile {
		t.Errorf("got %v, %v", document, err)
	}
}

func TestGitHubEscapes(t *testing.T) {
	const want = "::warning file=a%2Cb%3A%3A%250A.nc.yaml,line=1,endLine=1,col=1,endColumn=1,title=nclint unused-ignore::a,b::%250A\n"
	if got := string(render(t, "github", sample("a,b::%0A"))); !strings.Contains(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestJUnit(t *testing.T) {
	var all junitSuites
	if err := xml.Unmarshal(render(t, "junit", withFailures(sample(hostile))), &all); err != nil {
		t.Fatal(err)
	}
	if want := (junitCounts{"nclint", 5, 2, 2}); all.junitCounts != want {
		t.Errorf("got %v, want %v", all.junitCounts, want)
	}
	if cases := all.Suites[1].Cases; cases[1].Name == cases[2].Name || !strings.Contains(cases[0].Failure.Message, "<b>]]>&") {
		t.Errorf("got %+v", cases)
	}
}

func TestFingerprints(t *testing.T) {
	before, after := sample("f").Results[0], sample("f").Results[0]
	after.File, after.Findings[0].Span.Line, after.Findings[0].Message = "./f.nc.yaml", 99, "other numbers"
	prints := Fingerprints(&before)
	if moved := Fingerprints(&after); !slices.Equal(prints, moved) {
		t.Errorf("an edit changed %v to %v", prints, moved)
	}
	after.File = "other.nc.yaml"
	all := slices.Sorted(slices.Values(append(prints, Fingerprints(&after)...)))
	if len(slices.Compact(all)) != 6 {
		t.Errorf("some of %v are equal", all)
	}
}

func TestSARIFIsValid(t *testing.T) {
	text := sarifSchemaText(t)
	definition, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	if err := compiler.AddResource(sarifSchema, definition); err != nil {
		t.Fatal(err)
	}
	standard, err := compiler.Compile(sarifSchema)
	if err != nil {
		t.Fatal(err)
	}
	for _, report := range []*lint.Report{{}, sample("/far away/f"), sample("a:b"), withFailures(sample(hostile))} {
		log, err := jsonschema.UnmarshalJSON(bytes.NewReader(render(t, "sarif", report)))
		if err == nil {
			err = standard.Validate(log)
		}
		if err != nil {
			t.Error(err)
		}
	}
}

// sarifSchemaText is the standard's schema, from the source of go-sarif. Its
// own Validate would see the log only after a trip through its types.
func sarifSchemaText(t *testing.T) string {
	t.Helper()
	folder, err := exec.CommandContext(t.Context(), "go", "list", "-f", "{{.Dir}}", reflect.TypeFor[sarif.Report]().PkgPath()).Output()
	if err != nil {
		t.Fatal(err)
	}
	code, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(folder)), "schema.go"))
	if err != nil {
		t.Fatal(err)
	}
	return string(code[bytes.IndexByte(code, '`')+1 : bytes.LastIndexByte(code, '`')])
}
