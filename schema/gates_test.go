package schema_test

import (
	"strings"
	"testing"
)

func TestGatesPastALimitAreRefusedAtTheirPlace(t *testing.T) {
	for want, gates := range map[string]string{
		"takes no time":                         "entries: [{open: [1], for: »0}, {open: [2], for: 0ns}]",
		"takes 120 s, more than the limit":      "entries: [{open: [1], for: »60s}, {open: [2], for: 60s}]",
		"1e30s is more than the limit of 100 s": "entries: [{open: [1], for: 1ms}, {open: [2], for: »1e30s}]",
		"101s is more than the limit of 100 s":  "offset: »101s, " + gateCycle,
		"not a whole number of picoseconds":     "entries: [{open: [1, 2], for: »1.0005ns}]",
		"100001 entries, more than the limit":   "entries: [&e {open: [1, 2], for: 1ms}" + strings.Repeat(", *e", 99_999) + ", »{open: [], for: 1ms}]",
	} {
		spec, line, column := unmark(onServer("rate: 100Mbps, gates: {" + gates + "}"))
		got := problems(t, "a.yaml", spec)
		if len(got) != 1 || !strings.Contains(got[0].Message, want) || got[0].Span.Line != line || got[0].Span.Column != column || got[0].Help == "" {
			t.Errorf("got %+v, want only %q at %d:%d, with help", got, want, line, column)
		}
	}
}
