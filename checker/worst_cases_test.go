package checker_test

import (
	"slices"
	"strings"
	"testing"

	"nclint/checker"
)

func TestDelaysThatCanHappenInANodeThatReorders(t *testing.T) {
	const steady = "period: 1ms, max_packet: 1000B, min_packet: 1000B"
	for spec, reached := range map[string]float64{
		// Two links take 16. Frame 0 is held for just under 1500, frame 1 passes it by the other link, and each takes 800.
		`scheduler: fifo
nodes: {t: {}, a: {}, b: {}, m: {latency: 1500us, reorders: true}, z: {}}
links: [{between: [t, a], rate: 1Gbps}, {between: [t, b], rate: 1Gbps}, {between: [a, m], rate: 1Gbps}, {between: [b, m], rate: 1Gbps}, {between: [m, z], rate: 10Mbps}]` +
			flows("f: {replicas: [[t, a, m, z], [t, b, m, z]], "+steady+"}"): 3115 * us,
		// While f is held for 1500, two frames of g pass it. They take 800 each, and f 80.
		"scheduler: fifo\nservers: {s: {rate: 10Mbps, latency: 1500us, reorders: true}}" +
			flows("f: {path: [s], period: 100ms, max_packet: 100B}", "g: {path: [s], period: 1ms, max_packet: 1000B}"): 3180 * us,
	} {
		for _, method := range checker.Methods() {
			requireBetween(t, analyze(t, spec, method), "delay f", reached, unbounded)
		}
	}
}

// Each express frame of 16B can cut another at a cost of 24B, so the port is asked for 10 + 15 + 80 Mbps.
func TestShortExpressFramesCanOverloadAPort(t *testing.T) {
	spec := "scheduler: priority\nservers: {s: {rate: 100Mbps, queues: {0: {preemptable: true}}}}" +
		flows("express: {path: [s], priority: 7, rate: 10Mbps, burst: 16B, max_packet: 16B}", "bulk: {path: [s], rate: 80Mbps, burst: 1500B, max_packet: 1500B}")
	if got := analyze(t, spec, checker.Best); got.Stability == checker.Stable || got.value("delay bulk") != unbounded {
		t.Errorf("the network is %s, and bulk's delay %v", got.Stability, got.value("delay bulk"))
	}
}

func TestAnOverfullSlotIsNeverStable(t *testing.T) {
	const out = "  out: {rate: 100Mbps, scheduler: priority, queues: {0: {cqf: 50us}}}\nflows:"
	cycle := ring(10, 1)
	for k := range 10 {
		cycle.servers[k].rate, cycle.servers[k].latency = 100e6, 10*us
		cycle.flows[k].rate, cycle.flows[k].burst, cycle.flows[k].extra = 5e6, 12000, ", max_packet: 1500B"
	}
	cycle.flows[0].path = append(cycle.flows[0].path, "out")
	for name, spec := range map[string]string{
		// One frame takes 120.
		"behind a cycle": strings.Replace(cycle.String(), "flows:", out, 1),
		// The flow ends after 5kB, but these take 400.
		"without a long-term rate": "servers:\n" + out + "\n  f: {path: [out], max_packet: 125B, min_packet: 125B, arrival: [{rate: 200Mbps, burst: 125B}, {rate: 0, burst: 5kB}]}",
	} {
		t.Run(name, func(t *testing.T) {
			spec = "clock: {precision: 1us}\n" + spec
			requireRules(t, spec, []string{"cqf-slot"}, nil)
			for _, method := range checker.Methods() {
				if analyze(t, spec, method).Stability == checker.Stable {
					t.Errorf("%s calls it stable", method)
				}
			}
		})
	}
}

// The background takes 120, and the flow's own frame 10.
func TestAFixedSizeFrameIsNotBlamedForTheBackground(t *testing.T) {
	for _, traffic := range []string{oneFrame, "rate: 1Mbps, burst: 125B, " + small} {
		network := parse(t, wired("ab")+"background: {max_packet: 1500B}"+flows("f: {path: [a, b], priority: 7, "+traffic+"}"))
		explanations, err := checker.Explain(t.Context(), network, []checker.Target{{Kind: checker.FlowDelay}}, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := explanations[0]
		if !near(got.Bound.Value, 130*us, 1e-6) || !slices.ContainsFunc(got.Shares, func(s checker.Share) bool { return s.Kind == "background" && near(s.Value, 120*us, 1e-6) }) {
			t.Errorf("%s: the delay of %v has the shares %+v", traffic, got.Bound.Value, got.Shares)
		}
	}
}
