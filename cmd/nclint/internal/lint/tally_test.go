package lint

import (
	"testing"

	"nclint/checker"
	"nclint/schema"
)

func TestPolicyInPlaceOfARuleGuaranteesNothing(t *testing.T) {
	const late = "servers: {s: {rate: 1Mbps}}\nflows: {f: {path: [s], rate: 1kbps, burst: 2kb, budget: {delay: 1ms}}}\n"
	network, err := schema.Parse(t.Context(), "late.nc.yaml", []byte(late))
	if err != nil {
		t.Fatal(err)
	}
	content := checker.Rule{Name: "flow-delay", Severity: checker.Error, Run: func(*checker.Pass) {}}
	counter := newCounter([]string{content.Name})
	if _, err := checker.Check(t.Context(), network, counter.after([]checker.Rule{content}), checker.Options{}); err != nil {
		t.Fatal(err)
	}
	if got := counter.tally; got.Limits != 1 || got.Guaranteed != 0 {
		t.Errorf("%d of %d guaranteed, want 0 of 1", got.Guaranteed, got.Limits)
	}
}
