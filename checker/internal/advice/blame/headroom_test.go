package blame_test

import (
	"testing"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/testing/testspec"
)

func TestLimitsAreJustBelowWhereTheNetworkGivesWay(t *testing.T) {
	// The backlog is 10 b and what comes in 2 s, and the server is full at five times the rate.
	for budget, want := range map[string]float64{"22b": 3, "12b": 0.5, "9b": 0} {
		e, _ := testspec.Open(t, "servers: {s: {rate: 10bps, latency: 2s}}\nflows: {f: {path: [s], rate: 2bps, burst: 10b, budget: {backlog: "+budget+"}}}")
		if got := blame.BudgetLimit(e); got.Factor > want*(1+1e-6) || got.Factor < want/1.002 || got.Target.Kind != engine.FlowBacklog {
			t.Errorf("a budget of %s gives way at %+v, want %v", budget, got, want)
		}
		if got := blame.StabilityLimit(e).Factor; got >= 5 || got < 4.999 {
			t.Errorf("stability gives way at %v, want just below 5", got)
		}
	}
}
