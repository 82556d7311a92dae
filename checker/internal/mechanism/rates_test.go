package mechanism_test

import (
	"slices"
	"testing"

	"nclint/checker/internal/testing/testnet"
)

func TestLongTermRatesOfQueues(t *testing.T) {
	const flows = `
flows:
  a: {path: [s], rate: 10bps, burst: 8b, max_packet: 8b, min_packet: 4b, priority: 3}
  b: {path: [s], rate: 20bps, burst: 8b, max_packet: 8b, min_packet: 4b, priority: 2}
  c: {path: [s], rate: 30bps, burst: 8b, max_packet: 8b, min_packet: 4b, priority: 1}`
	for settings, want := range map[string][]float64{
		"":                                 {100, 90, 70},
		"priority_map: {1: 3}":             {100, 60},
		"queues: {2: {idle_slope: 25bps}}": {100, 25, 70},
		// The shaper holds b to less than it sends.
		"queues: {2: {idle_slope: 15bps}}":                                                         {100, 15, 75},
		"background: {max_packet: 8b, priority: 2}":                                                {100, 90, 0},
		"background: {max_packet: 8b, priority: 1}, queues: {2: {quantum: 8b}, 1: {quantum: 16b}}": {100, 30, 70},
		// Against long frames, b's turns may be spent on short ones.
		"background: {max_packet: 8b, priority: 1}, queues: {2: {weight: 1}, 1: {weight: 1}}": {100, 30, 70},
	} {
		var got []float64
		for _, q := range testnet.Compile(t, "servers: {s: {rate: 100bps, scheduler: priority, "+settings+"}}"+flows).Ports[0].Queues {
			got = append(got, q.Capacity)
		}
		if !slices.Equal(got, want) {
			t.Errorf("with %q the queues are sure of %v, want %v", settings, got, want)
		}
	}
}

// Each frame of 1000 bits may cost a cut of 192.
func TestCutsTakeRateFromPreemptableQueues(t *testing.T) {
	net := testnet.Compile(t, testnet.Links("ab")+"queues: {0: {preemptable: true}}"+testnet.Flows(
		"e: {path: [a, b], priority: 7, period: 100us, "+testnet.Small+"}",
		"p: {path: [a, b], period: 1ms, "+testnet.Small+"}"))
	testnet.Require(t, "the rate left", net.Ports[0].Queues[1].Capacity, 100e6-10e6-1.92e6)
}
