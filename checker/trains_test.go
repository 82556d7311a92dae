package checker_test

import (
	"testing"

	"nclint/checker"
)

// large takes 120 us at 100 Mbps.
const large = "max_packet: 1500B, min_packet: 1500B"

// Unless a comment says otherwise, each value is one that a run reaches.
var trainsByHand = []struct {
	name, spec string
	want       values
}{
	{"a frame alone is not drained at its slope", wired("ab") + "queues: {5: {idle_slope: 10Mbps}}" +
		flows("f: {path: [a, b], priority: 5, period: 10ms, max_packet: 1500B}"),
		values{"delay f": 120 * us}},
	// The last of four starts once three are paid for, and nothing holds it up later.
	{"a burst is paid once at slopes", wired("as st tb") + "queues: {5: {idle_slope: 20Mbps}}" +
		flows("f: {path: [a, s, t, b], priority: 5, period: 10ms, packets: 4, "+large+"}"),
		values{"delay f": (1800 + 3*120) * us}},
	// The queues may never be empty. g's frame takes 150 to pay for, and the background blocks each port.
	{"slopes that are just enough", wired("as st tb") + "background: {max_packet: 1500B}\nqueues: {5: {idle_slope: 20Mbps}}" +
		flows("f: {path: [a, s, t, b], priority: 5, period: 200us, "+small+"}", "g: {path: [a, s, t, b], priority: 5, period: 200us, max_packet: 375B, min_packet: 375B}"),
		values{"delay f": (150 + 3*120 + 2*30 + 10) * us}},
	// It comes just too late to fit, and waits for 10 and for the closed gate.
	{"a slope behind a gate", wired("ab") + "queues: {7: {idle_slope: 20Mbps}}\n" +
		gated("a->b: entries: [{open: [7], for: 500us}, {open: [], for: 500us}]") + anyTime,
		values{"delay f": 520 * us}},
	// Each port can waste 10 and be closed for 100.
	{"a burst is paid once at gates", wired("as sb") + "gates: {entries: [{open: [7], for: 900us}, {open: [], for: 100us}]}\n" + dozenOverTwo,
		values{"delay f": (120 + 10 + 2*110) * us}},
	{"a slow link before a gate", wired("as sb cs") + "ports:\n  a->s: {rate: 10Mbps}\n  s->b: {gates: {entries: [{open: [5], for: 990us}, {open: [], for: 10us}]}}" +
		flows("f: {path: [c, s, b], priority: 5, period: 50ms, "+small+"}", "g: {path: [a, s, b], priority: 5, period: 50ms, packets: 8, "+large+"}"),
		values{"delay f": (10 + 120 + 10 + 120 + 10) * us}},
	{"a regulator of one flow keeps the link's cap", wired("as st tb") + "queues: {5: {ats: true}}" +
		flows("f: {path: [a, s, t, b], priority: 5, period: 10ms, packets: 8, "+large+"}"),
		values{"delay f": (8 + 2) * 120 * us}},
	// A frame of the background goes before each of the two.
	{"whole turns", wired("ab") + "background: {max_packet: 1500B}\nqueues: {1: {weight: 1}, 0: {weight: 1}}" +
		flows("f: {path: [a, b], priority: 1, period: 10ms, "+small+"}", "g: {path: [a, b], priority: 1, period: 10ms, "+large+"}"),
		values{"delay f": 370 * us}},
	{"one load of a higher slot", wired("ab") + "clock: {precision: 1us}\nqueues: {7: {cqf: 500us}}" +
		flows("f: {path: [a, b], priority: 1, period: 10ms, "+small+"}", "g: {path: [a, b], priority: 7, period: 600us, packets: 3, "+large+"}"),
		values{"delay f": 370 * us}},
	// The bound has a cut of 24 bytes, though f is too short to be cut.
	{"one express frame in its period", wired("ab") + "queues: {1: {preemptable: true}}" +
		flows("f: {path: [a, b], priority: 1, period: 10ms, "+small+"}", "g: {path: [a, b], priority: 5, period: 200us, "+large+"}"),
		values{"delay f": 131.92 * us}},
}

var dozenOverTwo = flows("f: {path: [a, s, b], priority: 7, period: 10ms, packets: 12, " + small + "}")

func TestTrainsByHand(t *testing.T) {
	for _, test := range trainsByHand {
		t.Run(test.name, func(t *testing.T) {
			for _, method := range []checker.Method{checker.Best, checker.LP} {
				got := analyze(t, test.spec, method)
				requireValues(t, got, test.want)
				requireConsistent(t, test.spec, got)
			}
		})
	}
}

// A run reaches 850: f is behind g's four frames at first, and behind the last of them from then on.
func TestAHigherBurstOnTheSamePathIsPaidOnce(t *testing.T) {
	got := analyze(t, wired("as st tu ub")+"queues: {1: {preemptable: true}}"+flows(
		"f: {path: [a, s, t, u, b], priority: 1, period: 10ms, "+small+"}",
		"g: {path: [a, s, t, u, b], priority: 5, period: 1ms, packets: 4, "+large+"}"), checker.Best)
	requireBetween(t, got, "delay f", 850*us, 920*us)
}

// The frame can meet the closed gate only once, and takes 10 at each of three ports.
func TestAlignedWindowsAreMissedOnce(t *testing.T) {
	spec := wired("as st tb") + "gates: {entries: [{open: [7], for: 500us}, {open: [], for: 500us}]}\n" +
		"queues: {7: {idle_slope: 20Mbps}}" + flows("f: {path: [a, s, t, b], priority: 7, period: 10ms, "+small+"}")
	requireValues(t, analyze(t, spec, checker.Best), values{"delay f": 3 * 520 * us})
	requireBetween(t, analyze(t, perfectClock+spec, checker.Best), "delay f", 540*us, 545*us)
}

func TestAnOverloadedShaperBoundsTheBacklogsAfterIt(t *testing.T) {
	got := analyze(t, wired("as sb", "a: {queues: {5: {idle_slope: 10Mbps}}}")+gated("s->b: entries: [{open: [5], for: 900us}, {open: [], for: 100us}]")+
		flows("f: {path: [a, s, b], priority: 5, rate: 20Mbps, burst: 125B, "+small+"}"), checker.Best)
	// In the 120 that a frame may wait, the shaper lets one more through.
	requireValues(t, got, values{"delay f": unbounded, "queue a->s 5": unbounded, "queue s->b 5": 2000})
}

// One link brings the frames of both queues, so they cannot both pile up.
func TestPreemptionKeepsTheBacklogOfAPortLow(t *testing.T) {
	got := analyze(t, wired("as sb")+"queues: {1: {preemptable: true}}"+flows(
		"f: {path: [a, s, b], priority: 1, period: 100ms, packets: 100, "+large+"}",
		"g: {path: [a, s, b], priority: 5, period: 100ms, packets: 20, "+large+"}"), checker.Best)
	requireBetween(t, got, "server s->b", 2*12_000, 5*12_000)
}

// At s, short catches up with long, and leaves 10 after it. At t, f then waits until both are paid for.
func TestAShortFrameCatchesUpAfterASlowLink(t *testing.T) {
	got := analyze(t, perfectClock+wired("as st ct tb")+"ports: {a->s: {rate: 10Mbps}, t->b: {queues: {5: {idle_slope: 50Mbps}}}}"+flows(
		"long: {path: [a, s, t, b], priority: 5, period: 10ms, offset: 0, "+large+"}",
		"short: {path: [a, s, t, b], priority: 5, period: 10ms, offset: 1201us, "+small+"}",
		"f: {path: [c, t, b], priority: 5, period: 10ms, "+small+"}"), checker.Best)
	requireValues(t, got, values{"delay f": 270 * us, "delay short": 389 * us})
}

// Runs reach the lower values.
func TestTrainsCrossPreemptionWithSlopesAndGates(t *testing.T) {
	burst := flows("f: {path: [a, s, t, b], priority: 5, period: 10ms, packets: 4, "+large+"}",
		"g: {path: [a, s, t, b], priority: 7, period: 10ms, offset: 0, "+small+"}")
	ports := wired("as st tb") + perfectClock + "background: {max_packet: 1500B}\n"
	slope := "queues: {5: {idle_slope: 20Mbps, preemptable: true}, 0: {preemptable: true}}\n"
	held := "gates: {entries: [{open: [7], for: 100us, hold: true}, {open: [0, 5], for: 9900us}]}"
	// Three frames are paid for, and each port has the background and the last frame.
	requireBetween(t, analyze(t, ports+slope+burst, checker.Best), "delay f", (1800+3*240)*us, 2560*us)
	// It meets the one hold, for which the last frame may just not fit.
	got := analyze(t, ports+slope+held+burst, checker.Best)
	requireBetween(t, got, "delay f", (1800+3*240+220)*us, 3100*us)
	requireValues(t, got, values{"delay g": 30 * us})
}

// The first of g and h comes just too late to fit, and all five are there when f comes at 611.
func TestABusyPeriodMayBeginJustTooLateForAWholeFrame(t *testing.T) {
	got := analyze(t, perfectClock+wired("as cs sb")+gated("s->b: offset: 700us, entries: [{open: [5], for: 910us}, {open: [], for: 90us}]")+flows(
		"g: {path: [a, s, b], priority: 5, rate: 1Mbps, burst: 3000B, max_packet: 1500B, min_packet: 1490B}",
		"h: {path: [s, b], priority: 5, period: 10ms, packets: 3, "+large+"}",
		"f: {path: [c, s, b], priority: 5, period: 10ms, offset: 491us, "+large+"}"), checker.Best)
	requireBetween(t, got, "delay f", 929*us, 940*us)
}
