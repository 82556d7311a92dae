package checker_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/schema"
)

// simulate searches for the delays of the first flows.
func simulate(t testing.TB, network *schema.Network, flows int, search checker.Search) []checker.Witness {
	t.Helper()
	solved, err := checker.Solve(t.Context(), network, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	targets := make([]checker.Target, flows)
	for i := range targets {
		targets[i] = checker.Target{Kind: checker.FlowDelay, Index: i}
	}
	witnesses, err := solved.Simulate(targets, search)
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range witnesses {
		if w.Fault != "" {
			t.Fatal(w.Fault)
		}
	}
	return witnesses
}

// crowdedLine has four switches in a row with three stations each, and flows of all priorities and many sizes between them.
func crowdedLine(flows int) string {
	var spec strings.Builder
	spec.WriteString("scheduler: priority\noverhead: 20B\nnodes:\n")
	for k := range 12 {
		fmt.Fprintf(&spec, "  e%d: {}\n", k)
	}
	spec.WriteString("  s0: {}\n  s1: {}\n  s2: {}\n  s3: {}\nlinks:\n")
	for k := range 12 {
		fmt.Fprintf(&spec, "  - {between: [e%d, s%d], rate: 1Gbps}\n", k, k/3)
	}
	for k := range 3 {
		fmt.Fprintf(&spec, "  - {between: [s%d, s%d], rate: 1Gbps}\n", k, k+1)
	}
	spec.WriteString("flows:\n  far: {from: e0, to: e11, period: 10ms, max_packet: 500B, priority: 5}\n")
	for i := range flows {
		fmt.Fprintf(&spec, "  f%d: {from: e%d, to: e%d, period: 10ms, max_packet: %dB, priority: %d}\n", i, i%12, (i%12+1+i%11)%12, 200+i*379%1300, i*5%7+1)
	}
	return spec.String()
}

func TestSearchReachesReferenceDelays(t *testing.T) {
	for _, family := range []string{"packets", "cbs", "preempt", "hold", "gates"} {
		files, _ := filepath.Glob("testdata/reference/" + family + "-*.want.json")
		sum, count := 0.0, 0.0
		for _, file := range files {
			var want expectations
			if err := json.Unmarshal(read(t, file), &want); err != nil {
				t.Fatal(err)
			}
			network := parse(t, string(read(t, filepath.Join(filepath.Dir(file), want.Spec))))
			for i, w := range simulate(t, network, len(network.Flows), checker.Search{Effort: 0.1}) {
				for _, check := range want.Checks {
					if floor, known := check.AtLeast["delay "+network.Flows[i].Name]; known {
						sum, count = sum+min(1, w.Reached/float64(floor)), count+1
					}
				}
			}
		}
		if !(sum/count >= 0.95) {
			t.Errorf("%s: %v delays reach %.3f of their reference on average", family, count, sum/count)
		}
	}
}

func TestSearchLinesUpManyFlows(t *testing.T) {
	w := simulate(t, parse(t, crowdedLine(120)), 1, checker.Search{Effort: 0.01})[0]
	if w.Reached < 0.85*w.Bound.Value {
		t.Errorf("it reaches %v of a bound of %v", w.Reached, w.Bound.Value)
	}
}

func TestAWitnessHasOnlyTheFramesThatMatter(t *testing.T) {
	network := parse(t, `
scheduler: priority
servers: {s: {rate: 8Mbps}, other: {rate: 8Mbps}}
flows:
  f: {path: [s], period: 1ms, max_packet: 20B, priority: 1}
  above: {path: [s], period: 1ms, packets: 2, max_packet: 30B, priority: 2}
  long: {path: [s], period: 1ms, packets: 3, max_packet: 100B}
  short: {path: [s], period: 1ms, max_packet: 50B}
  apart: {path: [other], period: 1ms, max_packet: 50B}`)
	w := simulate(t, network, 1, checker.Search{Effort: 0.1})[0]
	frames := map[string]int{}
	for _, p := range w.Run.Passages {
		frames[network.Flows[p.Flow].Name]++
	}
	if want := map[string]int{"f": 1, "above": 2, "long": 1}; !reflect.DeepEqual(frames, want) || !near(w.Reached, 180e-6, 1e-6) || w.Run.Passages[0].Arrived != 0 {
		t.Errorf("it reaches %v with %+v", w.Reached, w.Run.Passages)
	}
}

func TestAWitnessHasNoBurstThatOnlyMarksTime(t *testing.T) {
	for _, burst := range []string{"period: 10ms, packets: 30", "rate: 1Mbps, burst: 3kB"} {
		w := simulate(t, parse(t, `
scheduler: priority
servers: {a: {rate: 8Mbps}, b: {rate: 8Mbps, latency: 2ms}, s: {rate: 8Mbps}}
flows:
  f: {path: [b, s], period: 10ms, max_packet: 20B, priority: 1}
  bulk: {path: [a, s], max_packet: 100B, `+burst+`}`), 1, checker.Search{Effort: 0.05})[0]
		if len(w.Run.Passages) != 4 {
			t.Errorf("%s: %+v", burst, w.Run.Passages)
		}
	}
}

func TestASearchRepeatsAndOnlyGainsFromEffort(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	network, search := parse(t, crowdedLine(40)), checker.Search{Seed: 7, Effort: 0.05}
	first := simulate(t, network, 6, search)
	runtime.GOMAXPROCS(4)
	if !reflect.DeepEqual(first, simulate(t, network, 6, search)) {
		t.Error("four cores find other runs than one")
	}
	search.Effort = 0.2
	for i, w := range simulate(t, network, 6, search) {
		if w.Reached < first[i].Reached {
			t.Errorf("flow %d falls from %v to %v", i, first[i].Reached, w.Reached)
		}
	}
}

func TestSimulateRefuses(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	solved, err := checker.Solve(ctx, parse(t, crowdedLine(3)), checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, kind := range []checker.TargetKind{checker.NodeBacklog, checker.FlowDelay | checker.AfterFailure} {
		if _, err := solved.Simulate([]checker.Target{{Kind: kind}}, checker.Search{}); err == nil {
			t.Errorf("kind %d is simulated", kind)
		}
	}
	cancel()
	if _, err := solved.Simulate([]checker.Target{{}}, checker.Search{Effort: 1e6}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gives %v", err)
	}
}

func BenchmarkSimulate(b *testing.B) {
	network := parse(b, crowdedLine(240))
	for _, flows := range []int{1, len(network.Flows)} {
		b.Run(fmt.Sprint(flows, "-flows"), func(b *testing.B) {
			share := 0.0
			for b.Loop() {
				share = 0
				for _, w := range simulate(b, network, flows, checker.Search{}) {
					share += w.Reached / w.Bound.Value / float64(flows)
				}
			}
			b.ReportMetric(100*share, "%-of-bound")
		})
	}
}
