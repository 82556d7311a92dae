package search

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"nclint/checker/internal/sim"
	"nclint/schema"
)

// At each port a frame of the background starts just before f, and at the second all of g comes first.
const twoPorts = `
scheduler: priority
background: {max_packet: 100B}
servers:
  s1: {rate: 8Mbps}
  s2: {rate: 8Mbps, latency: 9us, min_latency: 4us}
flows:
  f: {path: [s1, s2], period: 10ms, max_packet: 20B, min_packet: 10B, priority: 1}
  g: {path: [s2], period: 10ms, packets: 2, max_packet: 30B, priority: 2}`

func prepare(t testing.TB, spec string) *Network {
	t.Helper()
	network, err := schema.Parse(t.Context(), "test.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatal(err)
	}
	return Prepare(network)
}

// short is about a thousand runs of these networks.
var short = Effort{Work: 20_000, Shrinking: 5_000, Limit: math.Inf(1)}

func TestSearchFindsKnownExtremes(t *testing.T) {
	const gated = `
scheduler: priority
background: {max_packet: 100B}
servers: {s: {rate: 8Mbps, gates: {entries: [{open: [0, 1], for: 500us}, {open: [0], for: 500us}]}}}
flows: {f: {path: [s], period: 10ms, max_packet: 20B, priority: 1}}`
	for _, test := range []struct {
		spec string
		goal sim.Kind
		want float64
	}{
		{twoPorts, sim.Delay, 100 + 20 + 9 + 100 + 60 + 20},
		{twoPorts, sim.LeastDelay, 10 + 4 + 10},
		// The background makes f miss one window, and runs into the next.
		{gated, sim.Delay, 100 + 20 + 500 + 100 + 20},
	} {
		w := prepare(t, test.spec).Pursue(t.Context(), sim.Quantity{Kind: test.goal}, short)
		if math.Abs(w.Value*1e6-test.want) > 1e-4 {
			t.Errorf("the search reaches %v us, want %v, in %s", w.Value*1e6, test.want, test.spec)
		}
		first := w.Trace.Passages[w.Way[0].Passage]
		last := w.Trace.Passages[w.Way[len(w.Way)-1].Passage]
		if math.Abs(last.Ended-first.Arrived-w.Value) > 1e-13 {
			t.Errorf("the way %v does not take %v in the trace %v", w.Way, w.Value, w.Trace)
		}
	}
}

func TestASeedGivesOneWitness(t *testing.T) {
	network := prepare(t, twoPorts)
	first := network.Pursue(t.Context(), sim.Quantity{}, short)
	again := network.Pursue(t.Context(), sim.Quantity{}, short)
	if !reflect.DeepEqual(first, again) {
		t.Errorf("first %v, then %v", first, again)
	}
}

func TestACancelledSearchStopsWithoutAWitness(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	endless := Effort{Work: math.MaxInt64, Limit: math.Inf(1), Progress: func(float64) { cancel() }}
	if w := prepare(t, twoPorts).Pursue(ctx, sim.Quantity{}, endless); w != nil {
		t.Errorf("got %v", w)
	}
}

func TestAGoalThatTheNetworkLacksHasNoWitness(t *testing.T) {
	if w := prepare(t, twoPorts).Pursue(t.Context(), sim.Quantity{Kind: sim.MaxCredit}, short); w != nil {
		t.Errorf("a queue without a shaper has the credit %v", w.Value)
	}
}

func TestTheMovesShareAllDraws(t *testing.T) {
	total := 0
	for _, m := range moves {
		total += m.percent
	}
	if total != 100 {
		t.Errorf("the moves have %d%% of the draws", total)
	}
}

func TestSearchEndsOnExtremeValues(t *testing.T) {
	const plain = "period: 1ms, max_packet: 100B"
	for _, test := range [][2]string{
		{"", "rate: 0, burst: 0, max_packet: 1b"},
		{"queues: {0: {ats: true}}", "rate: 1e30bps, burst: 1e30b, max_packet: 1B"},
		{"queues: {0: {ats: true}}", "rate: 1e-30bps, burst: 1kB, max_packet: 100B"},
		{"", "period: 1000s, jitter: 1000s, packets: 1000000000, max_packet: 900MB"},
		{"", "period: 1e-12s, jitter: 1000s, max_packet: 1B"},
		{"queues: {0: {idle_slope: 1e-30bps}}, gates: {entries: [{open: [0], for: 1ms}, {open: [], for: 90s}]}", plain},
		{"queues: {0: {quantum: 1e-30b}, 1: {quantum: 1e-30b}}, background: {max_packet: 1kB, priority: 1}", plain},
		{"gates: {entries: [{open: [], for: 1ms}]}, background: {max_packet: 1kB}", plain},
		{"background: {max_packet: 1kB, priority: 7}", plain},
	} {
		spec := fmt.Sprintf("scheduler: priority\nservers: {s: {rate: 8Mbps, %s}}\nflows: {f: {path: [s], %s}}", test[0], test[1])
		w := prepare(t, spec).Pursue(t.Context(), sim.Quantity{}, Effort{Work: 100_000, Limit: math.Inf(1)})
		for _, p := range w.Trace.Passages {
			if !slices.IsSorted([]float64{0, p.Arrived, p.Joined, p.Started, p.Ended}) {
				t.Fatalf("%v: time runs backwards in %+v", test, p)
			}
		}
		if !(w.Value > 0) {
			t.Errorf("%v: the delay is %v", test, w.Value)
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	network := prepare(b, twoPorts)
	for b.Loop() {
		network.Pursue(b.Context(), sim.Quantity{}, short)
	}
}
