package blame_test

import (
	"math"
	"testing"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/testing/testnet"
	"nclint/checker/internal/testing/testspec"
)

func TestLimitsAreJustBelowWhereTheNetworkGivesWay(t *testing.T) {
	// The backlog is 10 b and what comes in 2 s, and the server is full at five times the rate.
	for budget, want := range map[string]float64{"22b": 3, "12b": 0.5, "9b": 0} {
		e, _ := testspec.Open(t, "servers: {s: {rate: 10bps, latency: 2s}}\nflows: {f: {path: [s], rate: 2bps, burst: 10b, budget: {backlog: "+budget+"}}}")
		search := blame.Search{Network: e}
		if got := search.BudgetLimit(); got.Factor > want*(1+1e-6) || got.Factor < want/1.002 || got.Target.Kind != engine.FlowBacklog {
			t.Errorf("a budget of %s gives way at %+v, want %v", budget, got, want)
		}
		if got := search.StabilityLimit().Factor; got >= 5 || got < 4.999 {
			t.Errorf("stability gives way at %v, want just below 5", got)
		}
	}
}

// f's frame of 10 us has a window of 25, and g's of 10 us in 100 has one of 900 in 1000.
func TestAScheduleGrowsByItsFrames(t *testing.T) {
	for name, test := range map[string]struct {
		budget      string
		search      blame.Search
		stable, met float64
	}{
		"to the end of the window": {budget: "1ms", stable: 2.5, met: 2.5},
		"to a budget":              {budget: "15us", stable: 2.5, met: 1.5},
		"down to a budget":         {budget: "8us", stable: 2.5, met: 0.8},
		"or the others do":         {budget: "15us", search: blame.Search{SparesScheduled: true}, stable: 9, met: math.Inf(1)},
	} {
		test.search.Network, _ = testspec.Open(t, testspec.Ethernet("ab")+"clock: {precision: 0}\n"+
			"gates: {entries: [{open: [7], for: 25us}, {open: [0], for: 900us}, {open: [], for: 75us}]}\nflows:\n"+
			"  f: {path: [a, b], priority: 7, period: 1ms, offset: 0, "+testspec.Frame+", budget: {delay: "+test.budget+"}}\n"+
			"  g: {path: [a, b], period: 100us, "+testspec.Frame+"}")
		testnet.RequireBetween(t, name+": stability", test.search.StabilityLimit().Factor, test.stable/1.002, test.stable)
		testnet.RequireBetween(t, name+": the budgets", test.search.BudgetLimit().Factor, test.met/1.002, test.met)
	}
}
