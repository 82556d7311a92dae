package clock_test

import (
	"fmt"
	"math"
	"testing"

	"nclint/checker/internal/testing/testnet"
)

// twoWindows opens queue 7 for 20 us and for 10, in a cycle of 1000.
func twoWindows(port string, first, second int) string {
	return fmt.Sprintf("\n  %s: {gates: {entries: [{open: [], for: %dus}, {open: [7], for: 20us}, {open: [], for: %dus}, {open: [7], for: 10us}, {open: [], for: %dus}]}}",
		port, first, second-first-20, 990-second)
}

func long(name, path, offset string) string {
	return fmt.Sprintf("%s: {path: [%s], priority: 7, offset: %s, period: 1ms, min_packet: 250B, max_packet: 250B}", name, path, offset)
}

// g takes f's windows only in a cycle without f.
func TestAFrameThatIsBehindStaysBehind(t *testing.T) {
	first := links("as st tu ub") + "ports:" + twoWindows("a->s", 10, 200)
	for name, test := range map[string]struct {
		spec, path, offset string
		f, g               float64
	}{
		"at the next port":     {first + twoWindows("s->t", 30, 300) + "\n" + perfect, "a, s, t", "5us", 50 * us, 305 * us},
		"two ports on":         {first + twoWindows("t->u", 50, 300) + "\n" + perfect, "a, s, t, u", "5us", 70 * us, 305 * us},
		"with clocks that err": {first + twoWindows("s->t", 40, 300) + "\nclock: {precision: 10us}\n", "a, s, t", "1us", 70 * us, 319 * us},
		// g may be first, and f then fits no window of this cycle.
		"released together": {first + twoWindows("s->t", 30, 300) + "\n" + perfect, "a, s, t", "0", math.Inf(1), math.Inf(1)},
	} {
		net := testnet.Compile(t, test.spec+flows(long("f", test.path, "0"), sent("g", test.path, 7, test.offset)))
		s := follow(t, net)
		if math.IsInf(test.f, 1) {
			testnet.RequireBetween(t, name+": f's delay", testnet.Delay(s, net, 0), 1050*us, test.f)
			continue
		}
		testnet.Require(t, name+": f's delay", testnet.Delay(s, net, 0), test.f)
		testnet.Require(t, name+": g's delay", testnet.Delay(s, net, 1), test.g)
	}
}

// g joins after f at a->s, but in a higher queue, and so passes it.
func TestOrderIsKeptOnlyWithinAQueue(t *testing.T) {
	net := testnet.Compile(t, links("as sb")+perfect+"ports:\n  a->s: {gates: {entries: [{open: [], for: 50us}, {open: [6, 7], for: 950us}]}}\n"+
		"  s->b: {gates: {entries: [{open: [], for: 100us}, {open: [7], for: 900us}]}}\n"+
		flows(sent("f", "a, s, b", 7, "0", "priority_at: {a->s: 6}"), sent("g", "a, s, b", 7, "5us")))
	testnet.Require(t, "f's delay", testnet.Delay(follow(t, net), net, 0), 120*us)
}

// g is ahead of f only in h's place. The window at s->b holds f and one other.
func TestAFrameInTheAbsentOnesPlaceCountsInsteadOfIt(t *testing.T) {
	spec := func(offset string) string {
		return links("as cs sb") + perfect + "ports:" + twoWindows("a->s", 10, 200) +
			"\n  s->b: {gates: {entries: [{open: [], for: 50us}, {open: [7], for: 30us}, {open: [], for: 220us}, {open: [7], for: 10us}, {open: [], for: 690us}]}}\n" +
			flows(sent("f", "c, s, b", 7, "40us"), long("h", "a, s, b", "0"), sent("g", "a, s, b", 7, offset))
	}
	net := testnet.Compile(t, spec("5us"))
	testnet.Require(t, "f's delay", testnet.Delay(follow(t, net), net, 0), 40*us)
	// Now g may pass h, and h then misses its window. So both can be ahead of f.
	net = testnet.Compile(t, spec("0"))
	testnet.RequireBetween(t, "f's delay", testnet.Delay(follow(t, net), net, 0), 270*us, math.Inf(1))
}
