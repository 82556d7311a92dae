package checker_test

import (
	"fmt"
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

// Each delay of f needs two features at once, and the simulator reaches it to within a nanosecond.
var meetings = []struct {
	name, spec string
	reached    float64
}{
	// Three frames of g and then f join just after 490, when f has been held for 100. They are sent from 1000.
	{"a gate in a node that reorders", wired("ab", "a: {latency: 100us, reorders: true}") +
		gated("a->b: entries: [{open: [0], for: 500us}, {open: [], for: 500us}]") +
		flows("f: {path: [a, b], period: 10ms, "+small+"}", "g: {path: [a, b], period: 50us, "+small+"}"), 650 * us},
	// Eight frames of h have piled up when its gate opens, and f comes. A ninth comes while they are sent.
	{"a higher queue that piles up behind its gate", wired("ab") +
		gated("a->b: entries: [{open: [0, 7], for: 200us}, {open: [0], for: 800us}]") +
		flows("f: {path: [a, b], "+oneFrame+"}", "h: {path: [a, b], priority: 7, period: 100us, "+small+"}"), 100 * us},
	// The frames come just after 50, and leave one in each of the next four windows.
	{"a higher frame that spoils a window", spoiling(""), 4010 * us},
	{"a higher frame that spoils a window, by the clock", perfectClock + spoiling("offset: 0, "), 3060 * us},
	// Two releases come just after 90, and take the next two windows.
	{"jitter without an offset, by the clock", wired("ab") + perfectClock + gated("a->b: "+tenth) +
		flows("f: {path: [a, b], priority: 7, period: 10ms, jitter: 10ms, packets: 10, "+small+"}"), 2010 * us},
	// f is held at s until 111. All eleven frames of g have joined at 110, and go first.
	{"a node that reorders, by the clock", wired("as cs sb", "s: {latency: 100us, reorders: true}") + perfectClock +
		flows(sent("f", "a, s, b", "1us"), "g: {path: [c, s, b], priority: 7, offset: 0, packets: 11, "+oneFrame+"}"), 229 * us},
	// e interrupts f at 90, and is sent on from 190 to 290. f has come meanwhile, and follows it.
	{"preemption on the link before, by the clock", wired("as sb") + perfectClock +
		"ports: {a->s: {queues: {0: {preemptable: true}}}, s->b: {priority_map: {7: 0}}}" +
		flows("f: {path: [a, s, b], offset: 0, "+longFrame+"}", "e: {path: [a, s, b], priority: 7, offset: 90us, "+longFrame+"}"), 390 * us},
	// However slow the link before, the long frame comes whole. f waits 100 for it, and by then the short one has come.
	{"two higher queues on a slow link", behindSlowLink("", 7, 6), 120 * us},
	{"two higher queues on a slow link with preemption", behindSlowLink("queues: {6: {preemptable: true}}", 6, 7), 120 * us},
	// Here f waits for the long frame alone.
	{"a higher queue and f's own on a slow link", behindSlowLink("", 7, 0), 110 * us},
	{"a long and a short frame from one shaper", behindSlowLink("queues: {7: {idle_slope: 5Mbps}}", 7, 7), 110 * us},
}

// longFrame takes 100 us.
const longFrame = "period: 10ms, max_packet: 1250B, min_packet: 1250B"

// spoiling has a window that fits two frames of f, but only one after that of h.
func spoiling(offset string) string {
	return wired("ab") + gated("a->b: entries: [{open: [0, 7], for: 100us}, {open: [], for: 900us}]") + flows(
		"f: {path: [a, b], "+offset+"period: 10ms, packets: 4, max_packet: 625B, min_packet: 625B}",
		"h: {path: [a, b], "+offset+"priority: 7, "+oneFrame+"}")
}

// behindSlowLink lets f meet a long and a short frame, of some priorities, that come by a link of 10 Mbps.
func behindSlowLink(settings string, long, short int) string {
	return wired("as sb", "a: {"+settings+"}") + "ports: {a->s: {rate: 10Mbps}}" + flows(
		"f: {path: [s, b], "+oneFrame+"}",
		fmt.Sprintf("long: {path: [a, s, b], priority: %d, %s}", long, longFrame),
		fmt.Sprintf("short: {path: [a, s, b], priority: %d, period: 500us, %s}", short, small))
}

func TestDelaysThatCanHappenWhereFeaturesMeet(t *testing.T) {
	for _, test := range meetings {
		t.Run(test.name, func(t *testing.T) {
			requireBetween(t, analyze(t, test.spec, checker.Best), "delay f", test.reached, 2*test.reached)
		})
	}
}

// The tree methods work out the delay of a hop from its backlogs. The background takes 120, and f's own frame 10.
func TestEveryMethodLetsAHopWaitForTheBackground(t *testing.T) {
	spec := wired("ab") + "background: {max_packet: 1500B}" + flows("f: {path: [a, b], priority: 7, "+oneFrame+"}")
	for _, method := range checker.Methods() {
		requireBetween(t, analyze(t, spec, method), "wait f a->b", 130*us, 150*us)
	}
}

// The quick copy may be lost, and the slow one takes two links.
func TestADeadlineHoldsForTheSlowestReplica(t *testing.T) {
	for _, replicas := range []string{"[a, b], [a, x, b]", "[a, x, b], [a, b]"} {
		network := parse(t, wired("ab ax xb")+flows("f: {replicas: ["+replicas+"], budget: {delay_to: {b: 15us}}, "+oneFrame+"}"))
		explanations, err := checker.Explain(t.Context(), network, []checker.Target{{Kind: checker.DestinationDelay}}, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := explanations[0].Bound.Value; !near(got, 20*us, 1e-6) {
			t.Errorf("by %s the delay is %v, want 20 us", replicas, got)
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
