package schema_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"nclint/schema"
)

func TestRewriteKnowsWhatItMayReplace(t *testing.T) {
	const (
		yaml = "servers: {s: {rate: 1Mbps}}\nflows:\n  f:\n    path: [s]\n    rate: 0\n    burst: %s\n"
		json = `{"servers": {"s": {"rate": 0}}, "flows": {"f": {"path": ["s"], "rate": 0, "burst": %s}}}`
		cue  = "_b: \"2kB\"\nservers: s: rate: 0\nflows: f: {path: [\"s\"], rate: 0, burst: %s}"
	)
	tests := []struct{ name, spec, burst, covered, text string }{
		{"a.yaml", yaml, "2kB", "2kB", "1.54kB"},
		{"a.yaml", yaml, "&b !!str '2 KiB'", "2 KiB", "1.5 KiB"},
		{"a.yaml", yaml, "0", "0", "1.54kB"},
		{"a.yaml", yaml, `"2\x6bB"`, `2\x6bB`, ""},
		{"a.yaml", yaml, ">-\n      2kB", ">-\n      2kB", ""},
		{"a.yaml", yaml, "2\n      kB", "2\n      kB", ""},
		{"a.json", json, `"2kB"`, "2kB", "1.54kB"},
		{"a.json", json, "0", "0", ""},
		{"a.cue", cue, "_b", "2kB", "1.54kB"},
		{"a.cue", cue, `*"2kB" | string`, "2kB", "1.54kB"},
		{"a.cue", cue, "string & _b", "2kB", "1.54kB"},
		{"a.cue", cue, `"\(2)kB"`, `\(2)kB`, ""},
		{"a.cue", cue, `"2" + "kB"`, `"2" + "kB"`, ""},
		{"a.cue", cue, `_b & "2kB"`, "2kB", ""},
		{"a.cue", cue, "0", "0", ""},
	}
	for _, test := range tests {
		network := parse(t, test.name, fmt.Sprintf(test.spec, test.burst))
		burst := network.Flows[0].Arrival[0].Burst
		if got := covered(network.Sources, burst.Span); got != test.covered {
			t.Errorf("%s in %s: the span covers %q, want %q", test.burst, test.name, got, test.covered)
		}
		changed, text, ok := burst.Rewrite(12345, false)
		if text != test.text || ok != (text != "") || ok && (changed.Span != burst.Span || changed.String() != text) {
			t.Errorf("%s in %s: Rewrite gives %v, %q, %t; want %q", test.burst, test.name, changed, text, ok, test.text)
		}
	}
}

func TestAliasesShareSpans(t *testing.T) {
	network := parse(t, "a.yaml", `servers: {a: &s {rate: &r 1Mbps}, b: *s, c: {<<: *s}, d: {rate: *r}}
flows: {f: {path: [a], rate: 0, burst: 0}}`)
	for _, server := range network.Servers {
		if got := extent(server.Service[0].Rate.Span); got != "1:27-1:32" {
			t.Errorf("the rate of %s is at %s", server.Name, got)
		}
	}
}

func ExampleQuantity_Format() {
	network, _ := schema.Parse(context.Background(), "a.yaml", []byte(`
servers: {s: {rate: 100Mbps, buffer: 12kB}}
flows: {f: {path: [s], rate: 0, burst: 0}}`))
	buffer := network.Servers[0].Buffer
	fmt.Println(buffer, "is", buffer.Exact().RatString(), "bits")
	fmt.Println(buffer.Format(96_256))
	fmt.Println(buffer.Format(95_999))
	fmt.Println(buffer.Format(math.Inf(1)))
	fmt.Println(schema.FormatBits(96_256), schema.FormatSeconds(0.000992), schema.FormatRate(1.4e8))
	// Output:
	// 12kB is 96000 bits
	// 12.04 kB
	// 11.9999 kB
	// unbounded
	// 12.04 kB 992 us 140 Mbps
}
