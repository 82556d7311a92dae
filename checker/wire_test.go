package checker_test

import (
	"slices"
	"testing"

	"nclint/checker"
	"nclint/schema"
)

// Three flows of 0.1 Mbps fill a slope of 0.3 Mbps, though their floats add up to more.
func TestAnExactReservation(t *testing.T) {
	const tenth = "path: [a, b], priority: 5, period: 10ms, " + small
	three := flows("f: {"+tenth+"}", "g: {"+tenth+"}", "h: {"+tenth+"}")
	slope := func(rate string) string { return "queues: {5: {idle_slope: " + rate + "}}\n" }
	const halfOpen = "gates: {entries: [{open: [5], for: 500us}, {open: [], for: 500us}]}\n"
	for name, test := range map[string]struct {
		spec      string
		stability checker.Stability
		low, high float64
	}{
		// The third frame waits for the credit of two, and is sent in 10 us.
		"exact":            {wired("ab") + slope("0.3Mbps") + three, checker.Stable, 2000/0.3e6 + 10*us, 2000/0.3e6 + 10*us},
		"a hair too low":   {wired("ab") + slope("299999.9999999bps") + three, checker.Unstable, unbounded, unbounded},
		"a hair above":     {wired("ab") + slope("300000.0000001bps") + three, checker.Stable, 2000/0.3e6 + 10*us, 2000/0.3e6 + 10*us},
		"exact with gates": {wired("ab") + slope("0.6Mbps") + halfOpen + three, checker.Stable, 2000 / 0.3e6, 11000 * us},
		"too low by gates": {wired("ab") + slope("599999.9999999bps") + halfOpen + three, checker.Unproven, unbounded, unbounded},
		"all that is left": {wired("ab") + slope("0.3Mbps") + three + "\n  top: {path: [a, b], priority: 7, rate: 99.7Mbps, burst: 125B, " + small + "}",
			checker.Unstable, unbounded, unbounded},
		"in a cycle": {wired("ab bc ca") + slope("0.2Mbps") + flows(
			"f: {path: [a, b, c], priority: 5, period: 10ms, "+small+"}",
			"g: {path: [b, c, a], priority: 5, period: 10ms, "+small+"}",
			"h: {path: [c, a, b], priority: 5, period: 10ms, "+small+"}"), checker.Unstable, unbounded, unbounded},
	} {
		t.Run(name, func(t *testing.T) {
			got := analyze(t, test.spec, checker.Best)
			if got.Stability != test.stability {
				t.Errorf("the network is %s, want %s", got.Stability, test.stability)
			}
			requireBetween(t, got, "delay f", test.low*(1-1e-9), test.high)
		})
	}
}

func TestANodeHoldsTheFramesThatAreComingIn(t *testing.T) {
	const (
		short = "rate: 1Mbps, burst: 125B, " + small
		long  = "rate: 1Mbps, burst: 250B, max_packet: 250B, min_packet: 250B"
	)
	for name, test := range map[string]struct {
		spec     string
		arriving float64
	}{
		"the largest of a link": {wired("as sb") + flows("f: {path: [a, s, b], "+short+"}", "g: {path: [a, s, b], "+long+"}"), 2000},
		"one for each link":     {wired("as cs sb") + flows("f: {path: [a, s, b], "+short+"}", "g: {path: [c, s, b], "+long+"}"), 3000},
		"one that is interrupted": {wired("as sb") + "queues: {0: {preemptable: true}}" +
			flows("f: {path: [a, s, b], priority: 7, "+short+"}", "g: {path: [a, s, b], "+long+"}"), 3000},
		"not those that end or start there": {wired("as sb") + flows("f: {path: [a, s], "+short+"}", "g: {path: [s, b], "+long+"}"), 0},
		// The next is released only when this one has gone.
		"a frame in each period":                  {wired("as sb") + flows("f: {path: [a, s, b], "+oneFrame+"}"), 0},
		"a frame that stays until the next comes": {wired("as sb", "s: {latency: 975us, min_latency: 975us}") + flows("f: {path: [a, s, b], jitter: 10us, "+oneFrame+"}"), 1000},
		"replicas that meet":                      {wired("as ac cs sb") + flows("f: {replicas: [[a, s, b], [a, c, s, b]], "+short+"}"), 2000},
	} {
		t.Run(name, func(t *testing.T) {
			network := parse(t, test.spec)
			got := analyze(t, test.spec, checker.Best)
			node := slices.IndexFunc(network.Nodes, func(n schema.Node) bool { return n.Name == "s" })
			if want := got.value("server s->b") + test.arriving; !near(got.Nodes[node].Value, want, 1e-12) {
				t.Errorf("s holds %v, want %v", got.Nodes[node].Value, want)
			}
		})
	}
}

// f's frame has left s long before the next comes, however long it then waits at t.
func TestANodeHoldsNothingOfWhatFollowsIt(t *testing.T) {
	for _, packets := range []string{"1", "200"} {
		spec := wired("as st xt td") + "ports: {x->t: {rate: 10Gbps}}" + flows(
			"f: {path: [a, s, t, d], "+oneFrame+"}",
			"g: {path: [x, t, d], priority: 7, period: 10ms, packets: "+packets+", "+small+"}")
		node := slices.IndexFunc(parse(t, spec).Nodes, func(n schema.Node) bool { return n.Name == "s" })
		if got := analyze(t, spec, checker.Best).Nodes[node].Value; got != 1000 {
			t.Errorf("with %s frames of g, s holds %v, want 1000", packets, got)
		}
	}
}
