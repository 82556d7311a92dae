package checker_test

import (
	"fmt"
	"math"
	"testing"

	"nclint/checker"
)

// policedLine holds a frame up for 123.36 us at each port.
const policedLine = `scheduler: priority
overhead: 20B
background: {max_packet: 1522B}
nodes: {a: {}, sw: {}, b: {}}
links: [{between: [a, sw], rate: 100Mbps}, {between: [sw, b], rate: 100Mbps}]
%s
flows:
  f: {path: [a, sw, b], priority: 5, %s, policers: {%s: {rate: %s, burst: 1MB}}}
`

func TestTheBurstThatAPolicerNeeds(t *testing.T) {
	const (
		full   = "period: 1ms, min_packet: 1000B, max_packet: 1000B"
		window = "clock: {precision: 1us}\nports: {a->sw: {gates: {entries: [{open: [0], for: 500us}, {open: [5], for: 500us}]}}}"
	)
	for _, c := range []struct {
		name, top, traffic, node, rate string
		bytes                          float64
	}{
		{"one frame is late", "", full, "sw", "8Mbps", 1123.36},
		{"a short frame is no worse", "", "period: 1ms, max_packet: 1000B", "sw", "8Mbps", 1123.36},
		{"the source's jitter adds", "", full + ", jitter: 100us", "sw", "8Mbps", 1223.36},
		{"at the destination", "", full, "b", "8Mbps", 1000 + 2*123.36 + 1.6},
		{"a faster meter has refilled", "", full, "sw", "10Mbps", 1000},
		{"a slower one never does", "", full, "sw", "7.999Mbps", math.Inf(1)},
		{"the link spaces a burst", "", full + ", packets: 3", "sw", "80Mbps", 3000 - 2*816},
		{"and so each burst", "", full + ", packets: 3", "sw", "24Mbps", 3000 + 3*(123.36-2*81.6)},
		// Frames come 816 us apart and gain up to 124.96 on each other.
		{"an earlier slow link spaces it too", "ports: {a->sw: {rate: 10Mbps, background: none, queues: {5: {preemptable: true}}}}",
			"period: 10ms, packets: 3, min_packet: 1000B, max_packet: 1000B", "b", "10Mbps", 2000 - 1.25*(816-124.96)},
		{"padding counts", "", "period: 1ms, max_packet: 40B", "sw", "512kbps", 64 * 1.12336},
		{"also in the rate", "", "period: 1ms, max_packet: 40B", "sw", "320kbps", math.Inf(1)},
		{"a token bucket", "", "rate: 8Mbps, burst: 1000B, min_packet: 1000B, max_packet: 1000B", "sw", "8Mbps", 1123.36},
		{"a gate takes jitter out", window, full + ", offset: 0, jitter: 300us", "sw", "8Mbps", 1002},
	} {
		t.Run(c.name, func(t *testing.T) {
			network := parse(t, fmt.Sprintf(policedLine, c.top, c.traffic, c.node, c.rate))
			analysis, err := checker.Analyze(t.Context(), network, checker.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := analysis.Flows[0].Policers[0].Value / 8; got != c.bytes && math.Abs(got-c.bytes) > 0.001 {
				t.Errorf("it needs %.4f B, want %.4f", got, c.bytes)
			}
		})
	}
}

func TestAMeterCountsEveryCopy(t *testing.T) {
	for route, want := range map[string]string{
		"replicas: [[plc, a, io], [plc, b, io]]": "[a 2e+06 250][io 4e+06 500][b 2e+06 250]",
		"paths: [[plc, a, b], [plc, a, io]]":     "[a 2e+06 250][b 2e+06 250][io 2e+06 250]",
	} {
		network := parse(t, fmt.Sprintf(ladder, route))
		solved, err := checker.Solve(t.Context(), network, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		meters, err := solved.Meters()
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, meter := range meters[0] {
			got += fmt.Sprintf("[%s %.4g %.4g]", network.Nodes[meter.Node].Name, meter.Rate, meter.Burst/8)
		}
		if got != want {
			t.Errorf("%s has the meters %s, want %s", route, got, want)
		}
	}
}
