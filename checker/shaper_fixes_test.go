package checker_test

import (
	"slices"
	"strings"
	"testing"

	"nclint/checker"
)

func TestFixesForQueuesClearTheirFindings(t *testing.T) {
	const (
		slope   = "queues: {1: {idle_slope: 20Mbps}}"
		quanta  = "background: {max_packet: 125B}\nqueues: {1: {quantum: 125B}, 0: {quantum: 375B}}"
		weights = "background: {max_packet: 125B}\nqueues: {1: {weight: 1}, 0: {weight: 3}}"
		heavy   = "rate: 30Mbps, burst: 125B, " + small
		bursty  = "rate: 1Mbps, burst: 2500B, " + small
	)
	for _, test := range []struct{ settings, flow, rule, field string }{
		// The queue is sure of 20 or 25 Mbps.
		{slope, heavy, "local-stability", "idle_slope"},
		{quanta, heavy, "local-stability", "quantum"},
		{weights, heavy, "local-stability", "weight"},
		// The burst takes 760 us or more at that rate, and 200 us at the link's.
		{slope, bursty + ", budget: {delay: 600us}", "flow-delay", "idle_slope"},
		{quanta, bursty + ", budget: {delay: 600us}", "flow-delay", "quantum"},
		{weights, bursty + ", budget: {delay: 600us}", "flow-delay", "weight"},
		{slope, bursty + ", budget: {jitter: 600us}", "flow-jitter", "idle_slope"},
		// Twelve frames take 120 us.
		{clock + "queues: {1: {cqf: 100us}}", "packets: 12, " + oneFrame, "cqf-slot", "slot"},
		// The delay is 500 + 10 + 1 us.
		{clock + "queues: {1: {cqf: 500us}}", oneFrame + ", budget: {delay: 400us}", "flow-delay", "cqf"},
		{"queues: {1: {buffer: 2kB}}", bursty, "server-buffer", "buffer"},
	} {
		t.Run(test.rule+" "+test.field, func(t *testing.T) {
			spec := wired("ab") + "overhead: 0\n" + test.settings + flows("f: {path: [a, b], priority: 1, "+test.flow+"}")
			findings := errorsIn(t, spec)
			if len(findings) != 1 || findings[0].Rule != test.rule {
				t.Fatalf("got %+v, want one finding of %s", findings, test.rule)
			}
			if fixes := findings[0].Fixes; !slices.ContainsFunc(fixes, func(fix checker.Fix) bool { return strings.Contains(fix.Message, test.field) }) {
				t.Errorf("no fix changes the %s: %v", test.field, fixes)
			}
			for _, fix := range findings[0].Fixes {
				if left := errorsIn(t, apply(t, spec, fix)); len(left) > 0 {
					t.Errorf("after %q: %s", fix.Message, left[0].Message)
				}
			}
		})
	}
}

func errorsIn(t *testing.T, spec string) []checker.Finding {
	t.Helper()
	return slices.DeleteFunc(check(t, spec), func(f checker.Finding) bool { return f.Severity < checker.Error })
}
