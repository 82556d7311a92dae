package rules_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

// Credit grows for one low frame of 1500B, and falls for one of its own of 500B.
func TestPortConfigFixes(t *testing.T) {
	const head = "tc qdisc add dev e root handle 1: mqprio num_tc 2 map 0 1 queues 1@0 1@1\ntc qdisc add dev e parent 1:2 cbs offload 1 idleslope 100000 "
	path := filepath.Join(t.TempDir(), "sw.sh")
	check := func(script []byte) []checker.Finding {
		if err := os.WriteFile(path, script, 0o600); err != nil {
			t.Fatal(err)
		}
		network, err := schema.Parse(t.Context(), filepath.Join(filepath.Dir(path), "a.nc.yaml"), []byte(`scheduler: priority
overhead: 20B
nodes: {a: {}, b: {}}
links: [{between: [a, b], rate: 1Gbps}]
ports: {a->b: {config: sw.sh, first: highest}}
flows:
  high: {from: a, to: b, priority: 1, period: 1ms, max_packet: 480B}
  low: {from: a, to: b, period: 1ms, max_packet: 1480B}
`))
		if err != nil {
			t.Fatal(err)
		}
		findings, err := checker.Check(t.Context(), network, rules.All(), checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return slices.DeleteFunc(findings, func(f checker.Finding) bool { return f.Rule != "port-config" })
	}
	script := []byte(head + "sendslope -1 \\\n hicredit 149 locredit -449\n")
	var edits []schema.Edit
	for _, finding := range check(script) {
		for _, fix := range finding.Fixes {
			edits = append(edits, schema.Edit(fix.Edits[0]))
		}
	}
	fixed, err := schema.ApplyEdits(script, edits)
	if err != nil || !strings.HasSuffix(string(fixed), "sendslope -900000 \\\n hicredit 150 locredit -450\n") {
		t.Fatalf("got %s, %v", fixed, err)
	}
	if left := check(fixed); len(left) > 0 {
		t.Errorf("after the fixes: %v", left)
	}
}
