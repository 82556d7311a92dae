package schema_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"nclint/checker"
	"nclint/schema"
)

func convert(t *testing.T, name, text string) string {
	t.Helper()
	spec, err := schema.Convert(t.Context(), name, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return string(spec)
}

// checkRoundTrip expects a file and its conversion to hold the same values exactly.
func checkRoundTrip(t *testing.T, name, text string) (original, converted *schema.Network) {
	t.Helper()
	spec := convert(t, name, text)
	original, converted = parse(t, name, text), parse(t, "converted.yaml", spec)
	exact := func(q *schema.Quantity) string {
		if q == nil {
			return "0"
		}
		return q.Exact().RatString()
	}
	if diff := cmp.Diff(original, converted,
		cmpopts.IgnoreTypes(schema.Span{}), cmp.Transformer("exact", exact),
		cmpopts.IgnoreFields(schema.Network{}, "origin", "trial", "Sources", "Foreign", "Unused", "Unmodelled", "Ignores"), cmpopts.IgnoreFields(schema.Path{}, "Destination"),
	); diff != "" {
		t.Errorf("%s (-original +converted):\n%s\n%s", name, diff, spec)
	}
	return original, converted
}

func TestConvertKeepsTheBounds(t *testing.T) {
	files := foreignFiles(t)
	files["servers.yaml"], files["links.yaml"] = serversSpec, linksSpec
	files["mechanisms.json"] = everyMechanismSpec
	examples, _ := filepath.Glob("../examples/*.nc.*")
	for _, path := range examples {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[path] = string(text)
	}
	analyze := func(network *schema.Network) *checker.Analysis {
		analysis, err := checker.Analyze(t.Context(), network, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return analysis
	}
	for name, text := range files {
		original, converted := checkRoundTrip(t, name, text)
		want, got := analyze(original), analyze(converted)
		if diff := cmp.Diff(want.Flows, got.Flows) + cmp.Diff(want.Servers, got.Servers) + cmp.Diff(want.Queues, got.Queues) + cmp.Diff(want.Groups, got.Groups); diff != "" {
			t.Errorf("%s (-original +converted):\n%s", name, diff)
		}
	}
}

func TestConvertKeepsEveryLevelOfSettings(t *testing.T) {
	checkRoundTrip(t, "layered.yaml", layeredSpec)
}

func TestConvertKeepsNumbersInAnyNotation(t *testing.T) {
	for _, number := range []string{"0x10", "0o20", "0xaB", "016", "08", "+16", "!!int 0x10", `!!int "0o20"`} {
		checkRoundTrip(t, "a.yaml", fmt.Sprintf(`version: 0x1
name: 0x10
scheduler: priority
servers:
  0x1: {rate: 1Gbps, priority_map: {0x2: %s}, background: {max_packet: 1kB, priority: %[1]s}, gates: {entries: [{open: [%[1]s], for: 1ms}]}}
  "0x2": {rate: 1Gbps, queues: {0x10: {weight: %[1]s}}}
flows:
  f: {path: [0x1, "0x2"], period: 1ms, packets: %[1]s, priority: %[1]s, priority_at: {0x1: %[1]s}, max_packet: 64B, min_packet: 64B}
`, number))
	}
}

func TestConvertQuotesNames(t *testing.T) {
	for _, name := range []string{"null", "~", "1.10", "0x10", "no", "<<", "a: b", "a, b", "[a]", " a", "a #b", "*a", "-", "?", "a?b", "'", "a\nb", "a\u2028b", "\x00", "# nclint:ignore x"} {
		quoted, _ := json.Marshal(name)
		checkRoundTrip(t, "a.json", fmt.Sprintf(
			`{"name": %s, "servers": {%[1]s: {"rate": "1bps"}}, "flows": {%[1]s: {"path": [%[1]s], "rate": 0, "burst": 0}}}`, quoted))
	}
}

func TestConvertKeepsIgnoresAndIdleLinks(t *testing.T) {
	got := convert(t, "a.yaml", `# nclint:ignore missing-budget
nodes:
  a: &plain {latency: 1us}
  b: *plain # nclint:ignore utilization,server-buffer by design
  spare:
links:
  - {between: [a, b], rate: 1 Gbps}
  - {between: [b, spare], rate: 2Gbps, ignore: [unused-server for later]}
flows:
  f: {from: b, to: a, period: 1ms, max_packet: 0}
`)
	const want = `ignore: [missing-budget]
nodes:
  a: {latency: 1us}
  b: {latency: 1us, ignore: [utilization by design, server-buffer by design]}
  spare: {}
links:
  - {between: [a, b], rate: 1 Gbps}
  - {between: [b, spare], rate: 2Gbps, ignore: [unused-server for later]}
flows:
  f:
    from: b
    to: a
    period: 1ms
    max_packet: 0
`
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
