package checker_test

import (
	"fmt"
	"strings"
	"testing"

	"nclint/checker"
)

const (
	perfectClock = "clock: {precision: 0}\n"
	// tenth gives queue 7 the first 100 us of each 1000.
	tenth = "entries: [{open: [7], for: 100us}, {open: [0], for: 900us}]"
	// heldTenth holds preemptable frames for that time.
	heldTenth = "entries: [{open: [7], for: 100us, hold: true}, {open: [0], for: 900us}]"
	// cuttable is a background whose frames take 120 us. What cannot be cut takes 11.44, and a frame's tail 6.08.
	cuttable = "background: {max_packet: 1500B}\nqueues: {0: {preemptable: true}}\n"
	// snug gives it the first 10, which is just one frame.
	snug = "entries: [{open: [7], for: 10us}, {open: [], for: 990us}]"
)

// gated gives ports gates, each written as in "a->b: offset: 1us, entries: …".
func gated(ports ...string) string {
	spec := "ports:"
	for _, port := range ports {
		name, gates, _ := strings.Cut(port, ": ")
		spec += fmt.Sprintf("\n  %s: {gates: {%s}}", name, gates)
	}
	return spec
}

// sent is a flow in queue 7, with one frame in each 1000 us.
func sent(name, path, offset string) string {
	return fmt.Sprintf("%s: {path: [%s], priority: 7, offset: %s, %s}", name, path, offset, oneFrame)
}

var (
	anyTime = flows("f: {path: [a, b], priority: 7, " + oneFrame + "}")
	dozen   = flows("f: {path: [a, b], priority: 7, period: 10ms, packets: 12, " + small + "}")
)

var gatesByHand = []struct {
	name, spec string
	want       values
}{
	// Coming just after 90, it leaves at 1010.
	{"any phase", wired("ab") + gated("a->b: "+tenth) + anyTime, values{"delay f": 920 * us, "least f": 10 * us}},
	// From 90, ten frames leave by 1100 and two more by 2020.
	{"a burst of two windows", wired("ab") + gated("a->b: "+tenth) + dozen, values{"delay f": 1930 * us}},
	// Just after 70 is too late.
	{"guard_band", wired("ab") + gated("a->b: guard_band: 30us, "+tenth) + anyTime, values{"delay f": 940 * us}},
	// A window is sure of 70, so the other 50 leave by 2050.
	{"guard_band and a burst", wired("ab") + gated("a->b: guard_band: 30us, "+tenth) + dozen, values{"delay f": 1980 * us}},
	// The background holds it up just after 170, and again from 1100 to 1120.
	{"a lower queue is open too", wired("ab") + "background: {max_packet: 250B}\n" +
		gated("a->b: entries: [{open: [0], for: 100us}, {open: [0, 7], for: 100us}, {open: [], for: 800us}]") + anyTime,
		values{"delay f": 960 * us}},
	// The window is from 950 to 1050, so just after 40 is too late.
	{"a window across the end", wired("ab") + gated("a->b: entries: [{open: [7], for: 50us}, {open: [], for: 900us}, {open: [7], for: 50us}]") + anyTime,
		values{"delay f": 920 * us}},
	// Credit grows by 20·10 while a frame does not fit.
	{"idle_slope", wired("ab") + "queues: {7: {idle_slope: 20Mbps}}\n" + gated("a->b: entries: [{open: [7], for: 500us}, {open: [], for: 500us}]") + anyTime,
		values{"max credit a->b 7": 200}},

	// A piece holds it up just after 78.56, and again from 1000.
	{"preemption", wired("ab") + cuttable + gated("a->b: "+tenth) + anyTime, values{"delay f": 942.88 * us}},
	{"hold", wired("ab") + cuttable + gated("a->b: "+heldTenth) + anyTime, values{"delay f": 920 * us}},
	// It is held from 988.56 to 1100, and cuts may take 2.56 at each end.
	{"a held queue", wired("ab") + "queues: {7: {preemptable: true}}\n" + gated("a->b: entries: [{open: [7], for: 100us, hold: true}, {open: [7], for: 900us}]") + anyTime,
		values{"delay f": 126.56 * us}},

	{"a held window", wired("ab") + perfectClock + cuttable + gated("a->b: "+heldTenth) + flows(sent("f", "a, b", "0us")),
		values{"delay f": 10 * us, "jitter f": 0}},
	{"too short an advance", wired("ab") + perfectClock + cuttable + gated("a->b: hold_advance: 5us, "+heldTenth) + flows(sent("f", "a, b", "0us")),
		values{"delay f": 16.44 * us}},
	{"the default advance has min_fragment", wired("ab", "a: {min_fragment: 256B}") + perfectClock + cuttable + gated("a->b: "+heldTenth) + flows(sent("f", "a, b", "0us")),
		values{"delay f": 10 * us}},
	{"a frame that starts as its gate closes", wired("ab") + perfectClock + cuttable + gated("a->b: "+tenth) + flows(sent("f", "a, b", "0us")),
		values{"delay f": 21.44 * us, "least f": 10 * us}},
	{"the tail of such a frame", wired("ab") + perfectClock + cuttable + gated("a->b: "+tenth) + flows(sent("f", "a, b", "50us")),
		values{"delay f": 16.08 * us}},
	// f may leave just before g comes, and the frame then resumes.
	{"a piece that resumes", wired("ab") + perfectClock + cuttable + gated("a->b: "+tenth) + flows(sent("f", "a, b", "30us"), sent("g", "a, b", "47us")),
		values{"delay f": 16.08 * us, "delay g": 21.44 * us}},
	{"a gap in which it ends", wired("ab") + perfectClock + cuttable +
		gated("a->b: entries: [{open: [7], for: 100us}, {open: [0], for: 780us}, {open: [], for: 120us}]") + flows(sent("f", "a, b", "0us")),
		values{"delay f": 10 * us}},
	{"a hold between gates that stay open", wired("ab") + perfectClock + cuttable +
		gated("a->b: entries: [{open: [0, 7], for: 100us, hold: true}, {open: [0, 7], for: 900us}]") + flows(sent("f", "a, b", "0us"), sent("g", "a, b", "500us")),
		values{"delay f": 10 * us, "delay g": 21.44 * us}},
	// Without the clock, each would wait for the other.
	{"preemption without gates", wired("ab") + perfectClock + cuttable + flows(sent("f", "a, b", "0us"), sent("g", "a, b", "500us")),
		values{"delay f": 21.44 * us}},

	{"just in time", wired("ab") + perfectClock + gated("a->b: "+tenth) + flows(sent("f", "a, b", "90us")),
		values{"delay f": 10 * us, "jitter f": 0, "queue a->b 7": 1000}},
	{"just too late", wired("ab") + perfectClock + gated("a->b: "+tenth) + flows(sent("f", "a, b", "90.001us")),
		values{"delay f": 919.999 * us, "least f": 919.999 * us}},
	{"just before the guard_band", wired("ab") + perfectClock + gated("a->b: guard_band: 30us, "+tenth) + flows(sent("f", "a, b", "70us")),
		values{"delay f": 10 * us}},
	{"within the guard_band", wired("ab") + perfectClock + gated("a->b: guard_band: 30us, "+tenth) + flows(sent("f", "a, b", "71us")),
		values{"delay f": 939 * us, "least f": 939 * us}},
	// The second of the two would start at 75. The window is sure of only 5 of their 20, so the bound is 1015 for 1010.
	{"pushed into the guard_band", wired("ab") + perfectClock + gated("a->b: guard_band: 30us, "+tenth) + flows(sent("f", "a, b", "65us"), sent("g", "a, b", "65us")),
		values{"delay f": 950 * us, "least f": 10 * us}},
	// It joins from 9 to 11 and leaves at 21 by the clock of s, which is within 1 of the talker's.
	{"precision", wired("as sb") + "clock: {precision: 1us}\n" + gated("s->b: offset: 11us, "+snug) + flows(sent("f", "a, s, b", "0")),
		values{"delay f": 22 * us, "least f": 20 * us, "jitter f": 2 * us}},
	// If the clock of s is 1 behind, it joins at 9 and is sent at once. Any later, it waits a cycle.
	{"in time only by a slow clock", wired("as sb") + "clock: {precision: 1us}\n" + gated("s->b: offset: 9us, "+snug) + flows(sent("f", "a, s, b", "0")),
		values{"delay f": 1020 * us, "least f": 20 * us}},
	// Each destination has a steady delay of its own.
	{"multicast", wired("as sb sc") + perfectClock + gated("a->s: "+snug, "s->b: offset: 10us, "+snug, "s->c: offset: 500us, "+snug) +
		flows("f: {paths: [[a, s, b], [a, s, c]], priority: 7, offset: 0, "+oneFrame+"}"),
		values{"delay f": 510 * us, "least f": 20 * us, "jitter f": 0, "wait f s->b": 10 * us, "wait f s->c": 500 * us, "queue a->s 7": 1000}},
	// The frame is counted once on the link that its copies share. Each branch gets it from 10 to 920 after its release.
	{"multicast at any phase", wired("as sb sc") + gated("a->s: "+tenth) + flows("f: {paths: [[a, s, b], [a, s, c]], priority: 7, "+oneFrame+"}"),
		values{"delay f": 930 * us, "wait f a->s": 920 * us}},
}

func TestGatesByHand(t *testing.T) {
	for _, test := range gatesByHand {
		t.Run(test.name, func(t *testing.T) {
			for _, method := range checker.Methods() {
				got := analyze(t, test.spec, method)
				if method != checker.Best && method != checker.TFA && method != checker.LP {
					requireNoneAbove(t, analyze(t, test.spec, checker.Best), got, string(method))
					continue
				}
				if got.Stability != checker.Stable || got.Unclocked != "" {
					t.Errorf("%s: %s, unclocked %q", method, got.Stability, got.Unclocked)
				}
				requireValues(t, got, test.want)
				requireConsistent(t, test.spec, got)
			}
		})
	}
}

func requireBetween(t *testing.T, got outcome, name string, low, high float64) {
	t.Helper()
	if value := got.value(name); !(low*(1-1e-9) <= value && value <= high*(1+1e-6)) {
		t.Errorf("%s is %v, want %v to %v", name, value, low, high)
	}
}

// Only the clock bounds the first and the last port, and only tfa the one between.
func TestAnIdleSlopeBetweenExactSchedules(t *testing.T) {
	spec := wired("as st tb", "s: {queues: {7: {idle_slope: 20Mbps}}}") + perfectClock + gated("a->s: "+snug, "t->b: offset: 30us, "+snug) + flows(sent("f", "a, s, t, b", "0"))
	got := analyze(t, spec, checker.Best)
	requireValues(t, got, values{"delay f": 40 * us, "jitter f": 0, "wait f a->s": 10 * us})
	// The burst has grown by at most 10 bits, which take 0.5 at the slope.
	requireBetween(t, got, "wait f s->t", 10*us, 10.5*us)
	if got.Stability != checker.Stable {
		t.Errorf("the network is %s", got.Stability)
	}
}

// Each port has four flows, which have crossed six ports between them: b = 40 + 6·r·D, in time on the wire.
// Its slots give R = 1/2 after Θ = 510, so tfa's limit is r = 1/12.
func TestACycleOfGatesNearItsLimit(t *testing.T) {
	at := func(rate float64) outcome {
		d := ring(4, 1)
		for k := range 4 {
			d.servers[k] = draftServer{name: d.servers[k].name, rate: 100e6}
			d.flows[k].rate, d.flows[k].extra = rate, ", "+small
		}
		return analyze(t, "scheduler: priority\ngates: {entries: [{open: [0], for: 500us}, {open: [], for: 500us}]}\n"+d.String(), checker.TFA)
	}
	// The steps lie between D = 510 + 2·b and 500 less; a frame's own 10 need not count as jitter.
	requireBetween(t, at(8.3e6), "wait f0 s0", (10+80-0.996*10)/0.004*us, (510+80)/0.004*us)
	if got := at(8.4e6); got.Stability != checker.Unproven || got.value("delay f0") != unbounded {
		t.Errorf("past the limit: %s, with a delay of %v", got.Stability, got.value("delay f0"))
	}
}

func TestWhyAClockIsNotUsed(t *testing.T) {
	// f and h take 10 us at a gate by the clock, and 920 at any phase. Only h comes after the cause.
	other := func(fields string) string { return "g: {path: [c, d, x], " + small + ", " + fields + "}" }
	for _, test := range []struct{ port, flow, want string }{
		{"queues: {0: {ats: true}}", other("period: 1ms"), "c->d has ats"},
		{"queues: {0: {cqf: 100us}}", other("period: 1ms"), "c->d has cqf"},
		{"", "g: {replicas: [[c, d, x], [c, e, d, x]], " + oneFrame + "}", "g has replicas"},
		{"", other("offset: 0, period: 1000000.0005ns"), "the period of g is not a whole number of picoseconds"},
		{"", other("offset: 2000s, period: 1ms"), "the offset of g is more than 1000 s"},
		// 1,000,000 of h's frames, and 999,999 of g's.
		{"", other("offset: 0, period: 999999ns"), "in which ports send more than 1000000 frames"},
		// The least common multiple is 10^9 · (10^14 − 1) ps, which no int64 holds.
		{"", other("offset: 0, period: 99999999999.999ns"), "repeat together only after more than 1000 s"},
		{"gates: {entries: [{open: [0], for: 99999999999.999ns}]}", other("period: 1ms"), "repeat together only after more than 1000 s"},
	} {
		t.Run(test.want, func(t *testing.T) {
			spec := wired("ab cd ce ed dx") + perfectClock + gated("a->b: "+tenth, "d->x: "+tenth) + "\n  c->d: {" + test.port + "}" +
				flows(sent("f", "a, b", "0"), sent("h", "d, x", "0"), test.flow)
			got := analyze(t, spec, checker.Best)
			if !strings.Contains(got.Unclocked, test.want) || !strings.HasSuffix(got.Unclocked, "d->x; elsewhere they are") {
				t.Errorf("the reason is %q", got.Unclocked)
			}
			// A train still goes by the flow's own offset.
			requireValues(t, got, values{"delay f": 10 * us, "delay h": 10 * us})
			requireValues(t, analyze(t, spec, checker.TFA), values{"delay f": 10 * us, "delay h": 920 * us})
		})
	}
}

// g's burst of 800 frames may begin in any of 16,000 slices, and lasts for 2,560 of them.
func TestAQueueThatIsTooLongToFollow(t *testing.T) {
	got := analyze(t, wired("ab cd")+perfectClock+gated("a->b: "+tenth, "c->d: "+tenth)+flows(
		"f: {path: [a, b], priority: 7, offset: 0, period: 500ms, "+small+"}",
		"h: {path: [c, d], priority: 0, offset: 0, period: 500ms, "+small+"}",
		"g: {path: [c, d], priority: 7, rate: 1Mbps, burst: 100kB, "+small+"}"), checker.Best)
	if !strings.Contains(got.Unclocked, "too many frames may come in any order at c->d") {
		t.Errorf("the reason is %q", got.Unclocked)
	}
	// From 90, the burst fills 80 windows. The next frame comes a cycle later, and begins one more.
	requireValues(t, got, values{"delay f": 10 * us})
	requireBetween(t, got, "delay g", (80100-90)*us, (81000-90)*us)
}
