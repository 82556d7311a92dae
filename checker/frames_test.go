package checker_test

import (
	"fmt"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/schema"
)

// twoHops is a and c, which reach b through sw. At 100 Mbps a byte takes 80 ns.
func twoHops(top string, flows ...string) string {
	return "scheduler: priority\n" + top + `
nodes: {a: {}, c: {}, sw: {}, b: {}}
links:
  - {between: [a, sw], rate: 100Mbps}
  - {between: [c, sw], rate: 1Gbps}
  - {between: [sw, b], rate: 100Mbps}
flows:
  ` + strings.Join(flows, "\n  ") + "\n"
}

func requireBest(t *testing.T, spec string, want map[string]float64) {
	t.Helper()
	got := analyze(t, spec, checker.Best)
	for name, value := range want {
		if !near(got.value(name), value, 1e-6) {
			t.Errorf("%s is %v, want %v, in\n%s", name, got.value(name), value, spec)
		}
	}
}

// reached is the worst delay of the first flow that a search finds, in a run that has passed its audit.
func reached(t *testing.T, spec string) float64 {
	t.Helper()
	solved, err := checker.Solve(t.Context(), parse(t, spec), checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	found, err := solved.Simulate([]checker.Target{{Kind: checker.FlowDelay}}, checker.Search{Effort: 0.02})
	if err != nil || found[0].Fault != "" || found[0].Run == nil {
		t.Fatalf("%v, %+v in\n%s", err, found, spec)
	}
	return found[0].Reached
}

func TestShortFramesArePadded(t *testing.T) {
	const can = "f: {from: a, to: b, period: 1ms, packets: 40, max_packet: 8B, min_packet: 8B}"
	for top, onWire := range map[string]float64{
		"overhead: 20B":                  84,
		"overhead: 42B":                  84,
		"overhead: 90B":                  98,
		"overhead: 19B":                  27,
		"overhead: 20B\nmin_frame: 0":    28,
		"overhead: 20B\nmin_frame: 100B": 120,
		"overhead: 0\nmin_frame: 84B":    84,
	} {
		spec := twoHops(top, can)
		want := 41 * onWire * 80e-9
		requireBest(t, spec, map[string]float64{"delay f": want})
		if got := reached(t, spec); !near(got, want, 1e-6) {
			t.Errorf("a run takes %v, want %v, with %s", got, want, top)
		}
	}
	// Each hop takes the time of 64 bytes at the least.
	requireBest(t, twoHops("overhead: 20B", can), map[string]float64{"least f": 128 * 80e-9})
	requireBest(t, twoHops("overhead: 20B", "f: {from: a, to: b, period: 1ms, max_packet: 1000B}"), map[string]float64{"least f": 128 * 80e-9})
	// A spec of servers has no default.
	const server = "overhead: 20B\nservers: {s: {rate: 100Mbps, link_rate: 100Mbps}}\nflows: {f: {path: [s], period: 1ms, max_packet: 8B}}"
	requireBest(t, server, map[string]float64{"delay f": 28 * 80e-9})
}

func TestABucketIsPaddedAtItsSmallestFrame(t *testing.T) {
	// The burst holds 100 frames of 8 bytes, and each takes 84.
	spec := twoHops("overhead: 20B", "f: {from: a, to: sw, rate: 1Mbps, burst: 800B, max_packet: 200B, min_packet: 8B}")
	requireBest(t, spec, map[string]float64{"delay f": 8400 * 80e-9})
	if got := reached(t, spec); !near(got, 8400*80e-9, 1e-3) {
		t.Errorf("a run takes %v", got)
	}
	if load := analyze(t, spec, checker.Best).Servers[0].Load; !near(load.Rate, 10.5e6, 1e-12) {
		t.Errorf("the load is %v", load.Rate)
	}
}

func TestPaddingCountsInAFullLoad(t *testing.T) {
	for _, traffic := range []string{"period: 6.719us, max_packet: 8B", "rate: 9.524Mbps, burst: 8B, max_packet: 8B, min_packet: 8B"} {
		if got := analyze(t, twoHops("overhead: 20B", "f: {from: a, to: b, "+traffic+"}"), checker.Best); got.Stability != checker.Unstable {
			t.Errorf("%s is %s", traffic, got.Stability)
		}
	}
}

func TestPaddedFramesCountAsLongerOnesEverywhere(t *testing.T) {
	for _, settings := range []string{
		"background: {max_packet: SIZE}",
		"queues: {1: {idle_slope: 30Mbps}}\nbackground: {max_packet: SIZE}",
		"queues: {1: {ats: true}}",
		"queues: {0: {preemptable: true}}\nbackground: {max_packet: 1500B}",
		"gates: {guard_band: 7us, entries: [{open: [1], for: 30us}, {open: [0], for: 70us}]}",
		"clock: {precision: 1us}\ngates: {entries: [{open: [1], for: 15us}, {open: [0], for: 85us}]}",
		"clock: {precision: 1us}\nqueues: {1: {cqf: 100us}}",
	} {
		spec := twoHops("overhead: 20B\n"+settings,
			"f: {from: a, to: b, period: 1ms, packets: 5, max_packet: SIZE, min_packet: SIZE, priority: 1}",
			"g: {from: c, to: b, period: 1ms, packets: 3, max_packet: SIZE, priority: 1}")
		short := analyze(t, strings.ReplaceAll(spec, "SIZE", "8B"), checker.Best)
		full := analyze(t, strings.ReplaceAll(spec, "SIZE", "64B"), checker.Best)
		requireNoneAbove(t, short, full, spec)
		requireNoneAbove(t, full, short, spec)
		for name, want := range full.details {
			if got := short.value(name); !near(got, want, 1e-9) {
				t.Errorf("%s is %v, want %v, with %s", name, got, want, settings)
			}
		}
	}
}

func TestConvertKeepsAForeignFileUnpadded(t *testing.T) {
	const foreign = `<elements>
  <network name="n" overhead="47" transmission-capacity="100Mbps" service-policy="FIRST_IN_FIRST_OUT"/>
  <station name="a"/><station name="b"/>
  <link name="l" from="a" fromPort="0" to="b" toPort="0"/>
  <flow name="f" source="a" period="1" max-payload="3"><target><path node="b"/></target></flow>
</elements>`
	network, err := schema.Parse(t.Context(), "a.xml", []byte(foreign))
	if err != nil || network.MinFrame != nil || len(network.Links) == 0 {
		t.Fatalf("%v, %+v", err, network)
	}
	converted, err := schema.Convert(t.Context(), "a.xml", []byte(foreign))
	if err != nil {
		t.Fatal(err)
	}
	requireBest(t, string(converted), map[string]float64{"delay f": 50 * 80e-9})
}

// pacedVideo sends ten frames that take 10 us each at 1 Gbps, and 100 us at 100 Mbps.
func pacedVideo(fields string) string {
	return "video: {from: c, to: b, period: 10ms, packets: 10, max_packet: 1250B, min_packet: 1250B, " + fields + "}"
}

func TestTheWaitAtAPacedSourceCounts(t *testing.T) {
	for fields, want := range map[string]float64{
		"paced: 0":     1010e-6,
		"paced: 50us":  1010e-6,
		"paced: 100us": 1010e-6,
		"paced: 300us": 2810e-6,
		"paced: 1ms":   9110e-6,
	} {
		spec := twoHops("overhead: 0", pacedVideo(fields))
		requireBest(t, spec, map[string]float64{"delay video": want, "least video": 110e-6, "jitter video": want - 110e-6})
		if got := reached(t, spec); !near(got, want, 1e-6) {
			t.Errorf("a run takes %v, want %v, with %s", got, want, fields)
		}
		for _, method := range checker.Methods() {
			if got := analyze(t, spec, method).value("delay video"); got < want*(1-1e-9) {
				t.Errorf("%s gives %v, below %v, with %s", method, got, want, fields)
			}
		}
	}
}

func TestPacingHelpsTheOtherFlows(t *testing.T) {
	const other = "f: {from: a, to: b, period: 10ms, max_packet: 125B, min_packet: 125B%s}"
	// f takes 10 us on each link, and waits for one frame of video.
	requireBest(t, twoHops("overhead: 0", fmt.Sprintf(other, ""), pacedVideo("paced: 200us")), map[string]float64{"delay f": 120e-6})
	for _, test := range []struct{ settings, f, video string }{
		{"", "", "priority: 1"},
		{"queues: {0: {ats: true}}", "", "priority: 0"},
		{"queues: {0: {preemptable: true}}", "", "priority: 1"},
		{"ports: {sw->b: {gates: {entries: [{open: [0], for: 400us}, {open: [], for: 100us}]}}}", "", "priority: 0"},
		{"clock: {precision: 0}\nports: {sw->b: {queues: {1: {cqf: 1500us}}}}", "", "priority: 1"},
		{"clock: {precision: 0}", ", offset: 500us", "offset: 0"},
	} {
		for _, method := range []checker.Method{checker.Best, checker.TFA, checker.LP} {
			delay := func(pace string) float64 {
				spec := twoHops("overhead: 0\n"+test.settings, fmt.Sprintf(other, test.f), pacedVideo(test.video+pace))
				return analyze(t, spec, method).value("delay f")
			}
			if burst, paced := delay(""), delay(", paced: 1ms"); !(paced < burst/2) {
				t.Errorf("%s: pacing takes the delay from %v to %v, with %s", method, burst, paced, test.settings)
			}
		}
	}
	burst := analyze(t, twoHops("overhead: 0", fmt.Sprintf(other, ""), pacedVideo("paced: 0")), checker.TD).value("delay f")
	paced := analyze(t, twoHops("overhead: 0", fmt.Sprintf(other, ""), pacedVideo("paced: 1ms")), checker.TD).value("delay f")
	if !(paced < burst/2) {
		t.Errorf("in a tree, pacing takes the delay from %v to %v", burst, paced)
	}
}

func TestTheClockFollowsEachPacedFrame(t *testing.T) {
	// f comes between two frames of video, and meets neither.
	spec := twoHops("overhead: 0\nclock: {precision: 0}",
		"f: {from: a, to: b, period: 10ms, offset: 2500us, max_packet: 125B}", pacedVideo("offset: 0, paced: 1ms"))
	requireBest(t, spec, map[string]float64{"delay f": 20e-6, "delay video": 9110e-6})
}

func TestManyPacedFramesTakeFewSteps(t *testing.T) {
	spec := twoHops("overhead: 0", "f: {from: a, to: b, period: 10000s, packets: 1000000000, paced: 1ns, max_packet: 100B}")
	if got := analyze(t, spec, checker.Best).value("delay f"); !near(got, 8000, 1e-3) || got < 8000 {
		t.Errorf("the delay is %v", got)
	}
}

func TestTheWaitAtTheSourceHasAShare(t *testing.T) {
	spec := twoHops("overhead: 0", "video: {from: c, to: b, period: 10ms, packets: 10, paced: 1ms, max_packet: 1250B}")
	solved, err := checker.Solve(t.Context(), parse(t, spec), checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	explained, err := solved.Explain([]checker.Target{{Kind: checker.FlowDelay}})
	if err != nil {
		t.Fatal(err)
	}
	if top := explained[0].Shares[0]; top.Kind != "paced" || top.Name != "video" || !near(top.Value, 9e-3, 1e-6) {
		t.Errorf("the largest share is %+v", top)
	}
}
