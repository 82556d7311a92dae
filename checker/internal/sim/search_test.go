package sim

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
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

func TestSearchFindsKnownExtremes(t *testing.T) {
	const gated = `
scheduler: priority
background: {max_packet: 100B}
servers: {s: {rate: 8Mbps, gates: {entries: [{open: [0, 1], for: 500us}, {open: [0], for: 500us}]}}}
flows: {f: {path: [s], period: 10ms, max_packet: 20B, priority: 1}}`
	for _, test := range []struct {
		spec string
		goal Kind
		want float64
	}{
		{twoPorts, Delay, 100 + 20 + 9 + 100 + 60 + 20},
		{twoPorts, LeastDelay, 10 + 4 + 10},
		// The background makes f miss one window, and runs into the next.
		{gated, Delay, 100 + 20 + 500 + 100 + 20},
	} {
		s, goal := newStage(t, test.spec), Quantity{Kind: test.goal}
		result, err := s.Search(t.Context(), goal, Options{Runs: 1000})
		if err != nil {
			t.Fatal(err)
		}
		got, _ := result.Reached(goal)
		if math.Abs(got*1e6-test.want) > 1e-4 {
			t.Errorf("%s reaches %v us, want %v", s.Describe(goal), got*1e6, test.want)
		}
		passages := result.Trace(goal).Passages
		if !slices.ContainsFunc(passages, func(last Passage) bool {
			first := passages[slices.IndexFunc(passages, func(p Passage) bool { return p.Flow == last.Flow && p.Frame == last.Frame })]
			return last.Flow == 0 && math.Abs(last.Ended-first.Arrived-got) < 1e-13
		}) {
			t.Errorf("no frame takes %v in the trace %v", got, passages)
		}
	}
}

func TestASeedGivesOneTrace(t *testing.T) {
	s := newStage(t, twoPorts)
	trace := func(seed uint64) Trace {
		result, err := s.Search(t.Context(), Quantity{}, Options{Seed: seed, Runs: 300})
		if err != nil {
			t.Fatal(err)
		}
		return result.Trace(Quantity{})
	}
	first := trace(1)
	trace(2)
	if again := trace(1); !reflect.DeepEqual(first, again) {
		t.Errorf("first %v, then %v", first, again)
	}
}

func TestACancelledSearchKeepsWhatItReached(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	last := 0
	result, err := newStage(t, twoPorts).Search(ctx, Quantity{}, Options{Runs: 1e9, Progress: func(runs int) {
		if last = runs; runs == 500 {
			cancel()
		}
	}})
	if _, measured := result.Reached(Quantity{}); !errors.Is(err, context.Canceled) || !measured || last != 500 {
		t.Errorf("after %d runs: measured %v, error %v", last, measured, err)
	}
}

func TestSearchRefusesAnUnknownGoal(t *testing.T) {
	if _, err := newStage(t, twoPorts).Search(t.Context(), Quantity{Kind: MaxCredit}, Options{}); err == nil {
		t.Error("a queue without a shaper has credit")
	}
}

func TestRefusals(t *testing.T) {
	const frames = "rate: 1Mbps, burst: 1kB, max_packet: 100B"
	for _, test := range []struct{ server, flow, want string }{
		{"service: [{rate: 1Mbps}, {rate: 9Mbps, latency: 1ms}]", frames, `1:11: server "s" cannot be simulated: it has a general service curve`},
		{"rate: 8Mbps", "rate: 1Mbps, burst: 1kB", `2:9: flow "f" cannot be simulated: it is a fluid`},
		{"rate: 0", frames, "takes more than 1000s"},
		{"rate: 8Mbps, latency: 1e20s", frames, "above 1000s"},
		{"rate: 8Mbps", "period: 1e-20s, max_packet: 1B", "less than a picosecond"},
	} {
		_, err := New(parse(t, "servers: {s: {"+test.server+"}}\nflows: {f: {path: [s], "+test.flow+"}}"))
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %s", err, test.want)
		}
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
		s := onePort(t, "", test[0], test[1])
		result, err := s.Search(t.Context(), Quantity{}, Options{Runs: 60})
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range result.Trace(Quantity{}).Passages {
			if !slices.IsSorted([]float64{0, p.Arrived, p.Joined, p.Started, p.Ended}) {
				t.Fatalf("%v: time runs backwards in %+v", test, p)
			}
		}
		if delay, _ := result.Reached(Quantity{}); !(delay > 0) {
			t.Errorf("%v: the delay is %v", test, delay)
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	s, err := New(parse(b, twoPorts))
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := s.Search(b.Context(), Quantity{}, Options{Runs: 1000}); err != nil {
			b.Fatal(err)
		}
	}
}
