package blame_test

import (
	"testing"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/testing/testspec"
)

// With frames of any size, a window of 25 us is sure of only 15. It always takes two full ones.
func TestAFindingSaysWhatToStateIfThatMeetsItsBudget(t *testing.T) {
	spec := func(budget string) string {
		return testspec.Ethernet("ab") + "gates: {entries: [{open: [7], for: 25us}, {open: [], for: 975us}]}\n" +
			testspec.Flows("f: {path: [a, b], priority: 7, rate: 100kbps, burst: 500B, max_packet: 125B, budget: {delay: "+budget+"}}")
	}
	for budget, want := range map[string][]string{
		"2100us": {"if the frames of f are always full, state `min_packet`: the bound is then 2.005 ms"},
		"2000us": nil,
	} {
		e, _ := testspec.Open(t, spec(budget))
		var got []string
		for _, cause := range blame.OmissionsOf(e, 1e9).Causes(testspec.Diagnose(t, e)[0]) {
			got = append(got, cause.Message)
		}
		testspec.RequireLines(t, got, want...)
	}
}
