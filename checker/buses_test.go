package checker_test

import (
	"math"
	"strings"
	"testing"

	"nclint/checker"
)

// onBus has the nodes z, a, b and c on a bus with some more fields, and e behind z.
// A bit takes 0.1 us, and a round without frames 116 bits between two turns of a node.
func onBus(fields, ports string, each ...string) string {
	return `scheduler: priority
overhead: 20B
nodes: {z: {}, a: {}, b: {}, c: {receive_latency: 50us}, e: {}}
links: [{between: [z, e], rate: 100Mbps}]
buses: {t1s: {nodes: [z, a, b, c], rate: 10Mbps, ` + fields + "}}\nports: {" + ports + "}" + flows(each...)
}

const (
	// These frames take 1000 and 2000 bits.
	busFrame     = "period: 10ms, max_packet: 105B, min_packet: 105B"
	longBusFrame = "period: 10ms, max_packet: 230B, min_packet: 230B"
	bitTime      = 1e-7
)

func TestTheWaitOnABus(t *testing.T) {
	const (
		own        = "f: {from: a, to: z, priority: 1, " + busFrame
		fromB      = "g: {from: b, to: z, priority: 7, " + busFrame
		background = "b->t1s: {background: {max_packet: 230B}}"
		// missed is the turn that has just begun, and added what a frame adds to an unused one.
		missed, round, added = 32, 116, 1000 - 32
	)
	tests := []struct {
		name, spec string
		bits       float64
		// loose says that no run need reach the bound.
		loose bool
	}{
		{name: "alone", spec: onBus("", "", own+"}"), bits: missed + round + 1000},
		{name: "spare turns", spec: onBus("node_count: 8, opportunity: 20bit", "", own+"}"), bits: 8*20 + 20 + 1000},
		{name: "propagation", spec: onBus("propagation: 1us", "", own+"}", fromB+"}"), bits: missed + round + added + 1000 + 4*10, loose: true},
		{name: "a frame of each node", spec: onBus("", "", own+"}", fromB+", packets: 5}", "h: {from: c, to: z, "+busFrame+"}"), bits: missed + round + 2*added + 1000},
		{name: "a node with little to send", spec: onBus("", "", own+", packets: 3}", fromB+"}"), bits: missed + 3*(round+1000) + added},
		{name: "its longest frames first", spec: onBus("", "", own+", packets: 2}", fromB+", packets: 5}", "h: {from: b, to: z, "+longBusFrame+"}"), bits: missed + 2*(round+1000+added) + 1000},
		{name: "background without flows", spec: onBus("", background, own+", packets: 3}"), bits: missed + 3*(round+1000+added+1000)},
		{name: "a lower frame", spec: onBus("", background, own+"}", "g: {from: a, to: z, "+longBusFrame+"}"), bits: 2000 + round + added + 1000 + 1000},
		{name: "its own background", spec: onBus("", "a->t1s: {background: {max_packet: 230B}}", own+"}"), bits: 2000 + round + 1000},
		{name: "a higher frame", spec: onBus("", background, own+"}", "g: {from: a, to: z, priority: 2, "+longBusFrame+"}"), bits: missed + 2*(round+added+1000) + 3000},
		{name: "any order", spec: onBus("", "a->t1s: {scheduler: arbitrary}", own+"}", "g: {from: a, to: z, "+longBusFrame+"}"), bits: missed + 2*round + 3000},
		{name: "bursts", spec: onBus("burst: 2, burst_timer: 0", "", own+", packets: 4}", fromB+", packets: 9}"), bits: missed + 2*(round+3000-32) + 4000},
		{name: "multicast crosses once", spec: onBus("", "", "f: {from: a, to: [z, b], "+busFrame+"}"), bits: missed + round + 1000},
		{name: "the slowest receiver", spec: onBus("", "", "f: {from: a, to: [z, c, b], "+busFrame+"}"), bits: missed + round + 1000 + 500},
		{name: "onto a link", spec: onBus("", "", "f: {from: a, to: e, "+busFrame+"}"), bits: missed + round + 1000 + 100},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			want := test.bits * bitTime
			requireBest(t, test.spec, map[string]float64{"delay f": want})
			least := want * (1 - 1e-6)
			if test.loose {
				least = want / 1.25
			}
			if got := reached(t, test.spec); got < least || got > want*(1+1e-9) {
				t.Errorf("a run reaches %g, and the bound is %g", got, want)
			}
		})
	}
}

func TestEachReceiverOnABusHasItsOwnLatency(t *testing.T) {
	spec := onBus("", "", "f: {from: a, to: [c, b], "+busFrame+", budget: {delay_to: {b: 115us, c: 164us}}}")
	findings := errorsIn(t, spec)
	if len(findings) != 1 || !strings.Contains(findings[0].Message, "164.8") {
		t.Errorf("got %v, want only the delay to c, of 164.8us", findings)
	}
}

// INET simulates a wait of 231.655 us on this bus.
func TestTheWorstCaseOfINET(t *testing.T) {
	const frame = ", to: z, period: 1s, max_packet: 64B}"
	spec := "overhead: 20B\nnodes: {z: {}, a: {}, b: {}, c: {}, d: {}}\nbuses: {t1s: {nodes: [z, a, b, c, d], rate: 10Mbps, burst: 1}}" +
		flows("f: {from: a"+frame, "g: {from: b"+frame, "h: {from: c"+frame, "i: {from: d"+frame)
	requireBest(t, spec, map[string]float64{"delay f": 253.2e-6 + 67.2e-6})
}

func TestTheLoadOfABus(t *testing.T) {
	sends := func(node, fields string) string { return node + ": {from: " + node + ", to: z, " + fields + "}" }
	const third = "period: 300us, max_packet: 105B"
	tests := []struct{ name, spec, want string }{
		{"no port alone", onBus("", "", sends("a", third), sends("b", third), sends("c", third)), "bus t1s is overloaded"},
		{"short frames beside long ones", onBus("", "b->t1s: {background: {max_packet: 1500B}}", sends("a", "period: 1ms, max_packet: 64B")), "need 129"},
		{"a burst cures that", onBus("burst: 3", "", sends("a", "period: 100us, max_packet: 64B"), sends("b", "period: 10ms, max_packet: 1500B")), ""},
	}
	for _, test := range tests {
		findings := errorsIn(t, test.spec)
		if test.want == "" && len(findings) > 0 || test.want != "" && (len(findings) == 0 || !strings.Contains(findings[0].Message, test.want)) {
			t.Errorf("%s: got %v, want %q", test.name, findings, test.want)
		}
	}
}

// By each other's delays alone, these nodes would have no bounds.
func TestABusOfUnevenFramesIsStable(t *testing.T) {
	const traffic = ", to: z, rate: 1.8Mbps, burst: 1500B, min_packet: 64B, max_packet: 1500B}"
	got := analyze(t, onBus("", "", "f: {from: a"+traffic, "g: {from: b"+traffic, "h: {from: c"+traffic), checker.Best)
	requireFinite(t, got, "delay f")
}

// Only the ports of a bus lead back from z->t1s to a->t1s.
func TestABusClosesACycle(t *testing.T) {
	cycles := func(spec string) int {
		_, analysis := analyseReplicas(t, spec)
		if math.IsInf(analysis.Flows[0].Delay.Value, 1) {
			t.Errorf("no bound in\n%s", spec)
		}
		return len(analysis.Cycles)
	}
	if got := cycles(onBus("", "", "f: {from: a, to: e, "+busFrame+"}", "g: {from: e, to: a, "+busFrame+"}")); got != 0 {
		t.Errorf("a request and an answer form %d cycles", got)
	}
	if got := cycles(onBus("", "", "f: {path: [a, z, b], "+busFrame+"}")); got != 1 {
		t.Errorf("a flow that crosses the bus twice forms %d cycles", got)
	}
}

// The detour of g comes onto the bus at another port than f's.
func TestADetourOverABusDelaysItsOtherNodes(t *testing.T) {
	spec := `overhead: 20B
nodes: {a: {}, b: {}, x: {}, y: {}, z: {forwards: true}}
links: [{between: [x, y], rate: 100Mbps}, {between: [x, b], rate: 100Mbps}, {between: [z, y], rate: 100Mbps}]
buses: {t1s: {nodes: [z, a, b], rate: 10Mbps}}` +
		flows("f: {from: a, to: z, "+busFrame+", budget: {delay: 120us, failures: 1}}", "g: {from: x, to: y, "+busFrame+"}")
	var messages []string
	for _, finding := range errorsIn(t, spec) {
		messages = append(messages, finding.Message)
	}
	for _, want := range []string{"without link x<->y", "reach 208.", "without bus t1s"} {
		if !strings.Contains(strings.Join(messages, "\n"), want) {
			t.Errorf("%q lack %q", messages, want)
		}
	}
}
