package findings

import (
	"runtime"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/schema"
)

func TestCaret(t *testing.T) {
	long := strings.Repeat("a", 300) + "VALUE" + strings.Repeat("z", 300)
	for _, test := range []struct {
		name, line                 string
		column, endLine, endColumn int
		want                       excerpt
	}{
		{"plain", "rate: 5", 7, 1, 8, excerpt{"rate: 5", 6, 1}},
		{"tabs", "\ta:\t5x", 5, 1, 7, excerpt{"    a:    5x", 10, 2}},
		{"wide characters", "相机: 相x", 5, 1, 7, excerpt{"相机: 相x", 6, 3}},
		{"an escape", "\x1b: 5", 4, 1, 5, excerpt{`\x1b: 5`, 6, 1}},
		{"several lines", "a: [b,", 4, 3, 2, excerpt{"a: [b,", 3, 3}},
		{"past the end", "a:", 9, 1, 9, excerpt{"a:", 2, 1}},
		{"the middle of a long line", long, 301, 1, 306, excerpt{"..." + long[260:380] + "...", 43, 5}},
		{"the end of a long line", long, 605, 1, 606, excerpt{"..." + long[485:], 122, 1}},
		{"all of a long line", long, 1, 1, 606, excerpt{long[:120] + "...", 0, 120}},
	} {
		for _, above := range []int{0, 250, 1000} {
			printer := NewPrinter(map[string]string{"f": strings.Repeat("相\n", above) + test.line + "\nnext"}, terminal.Style{})
			span := schema.Span{File: "f", Line: above + 1, Column: test.column, EndLine: above + test.endLine, EndColumn: test.endColumn}
			if got, _ := printer.sources.excerpt(span); got != test.want {
				t.Errorf("%s, below %d lines: got %+v, want %+v", test.name, above, got, test.want)
			}
		}
	}
}

func TestLongRelatedListIsCutInTextOnly(t *testing.T) {
	report := sample("f")
	finding := &report.Results[0].Findings[0]
	finding.Related = make([]checker.Related, 100)
	if text := Text(report, terminal.Style{}); strings.Count(text, "note:") != mostRelated+1 || !strings.Contains(text, "and 92 more") {
		t.Errorf("got %s", text)
	}
	if got := len(NewDocument(report).Findings[0].Related); got != 100 {
		t.Errorf("JSON has %d", got)
	}
}

func TestHugeSourceIsPrintedInLittleMemory(t *testing.T) {
	const size = 2 << 20
	text := strings.Repeat("\n", size) + strings.Repeat(",", size) + "X" + strings.Repeat(",", size)
	span := schema.Span{File: "f", Line: size + 1, Column: size + 1, EndLine: size + 1, EndColumn: size + 2}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got := NewPrinter(map[string]string{"f": text}, terminal.Style{}).Finding(&checker.Finding{Span: span, Severity: checker.Error})
	runtime.ReadMemStats(&after)
	want := "| ..." + strings.Repeat(",", 40) + "X" + strings.Repeat(",", 79) + "...\n        | " + strings.Repeat(" ", 43) + "^\n"
	if !strings.HasSuffix(got, want) {
		t.Errorf("got %s", got)
	}
	if used := after.TotalAlloc - before.TotalAlloc; used > size {
		t.Errorf("printing took %d bytes", used)
	}
}
