package lp_test

import (
	"fmt"
	"slices"
	"testing"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/method/lp"
	"nclint/checker/internal/method/tfa"
	"nclint/checker/internal/testing/testnet"
)

const (
	us       = testnet.Micro
	small    = testnet.Small
	oneFrame = "period: 1ms, " + small
)

var (
	links = testnet.Links
	flows = testnet.Flows
)

// solve also gives the bounds that it starts from.
func solve(t *testing.T, net *contract.Network, programs bool) (*lp.Solution, *tfa.Solution) {
	t.Helper()
	start, err := tfa.Solve(t.Context(), net, tfa.Options{UsePorts: true})
	if err != nil {
		t.Fatal(err)
	}
	s, err := lp.Solve(t.Context(), net, start, slices.Repeat([]bool{true}, len(net.Servers)), programs)
	if err != nil {
		t.Fatal(err)
	}
	return s, start
}

// Each value, of the first flow and at the end of its path, can happen.
func TestStaircases(t *testing.T) {
	const gate = "gates: {entries: [{open: [0], for: 10us}, {open: [], for: 190us}]}"
	for name, test := range map[string]struct {
		spec           string
		delay, backlog float64
	}{
		// Each frame has left before the next comes, though a token bucket would go on filling.
		"one frame in each period":                  {links("as sb", "s: {latency: 500us}") + flows("f: {path: [a, s, b], "+oneFrame+"}"), 520 * us, 1000},
		"a frame that stays for more than a period": {links("as sb", "s: {latency: 995us}") + flows("f: {path: [a, s, b], "+oneFrame+"}"), 1015 * us, 2000},
		// The second frame comes 5 after the first, and waits for 5.
		"jitter of nearly a period":          {links("ab") + flows("f: {path: [a, b], jitter: 995us, "+oneFrame+"}"), 15 * us, 2000},
		"jitter that brings no second frame": {links("ab") + flows("f: {path: [a, b], jitter: 900us, "+oneFrame+"}"), 10 * us, 1000},
		// h's frames of 0, 42 and 84 join at 100 with f, and that of 126 is not held. f is sent from 140.
		"a latency that bunches a higher flow": {"scheduler: priority\nservers: {s: {rate: 100Mbps, latency: 100us}}" +
			flows("f: {path: [s], "+oneFrame+"}", "h: {path: [s], priority: 1, period: 42us, "+small+"}"), 150 * us, 1000},
		// h's frames come at 0 and 27, and f's three are sent from 10, 20 and 40.
		"a higher flow's second period": {links("ab") +
			flows("f: {path: [a, b], packets: 3, "+oneFrame+"}", "h: {path: [a, b], priority: 1, period: 27us, "+small+"}"), 50 * us, 3000},
		// A window fits one frame. One that just misses it waits for 10 + 190, and is sent in 10.
		"a gate": {links("ab") + gate + flows("f: {path: [a, b], jitter: 500us, "+oneFrame+"}"), 210 * us, 1000},
		// The next comes 150 later, and is sent a cycle after it.
		"a gate and a second frame": {links("ab") + gate + flows("f: {path: [a, b], jitter: 850us, "+oneFrame+"}"), 260 * us, 2000},
		"a gate and two at once":    {links("ab") + gate + flows("f: {path: [a, b], jitter: 1ms, "+oneFrame+"}"), 410 * us, 2000},
	} {
		net := testnet.Compile(t, test.spec)
		s, _ := solve(t, net, false)
		testnet.Require(t, name+": the delay", testnet.Delay(s, net, 0), test.delay)
		testnet.Require(t, name+": the backlog", testnet.Backlog(s, net, 0), test.backlog)
	}
}

// Alone on a line, a fluid waits for all latencies and for its burst once.
func TestAProgramPaysABurstOnce(t *testing.T) {
	net := testnet.Compile(t, `
scheduler: fifo
servers: {a: {rate: 10bps, latency: 1s}, b: {rate: 10bps, latency: 2s}, c: {rate: 10bps, latency: 3s}}
flows: {f: {path: [a, b, c], rate: 2bps, burst: 5b}}`)
	programs, start := solve(t, net, true)
	testnet.Require(t, "the delay by programs", testnet.Delay(programs, net, 0), 6+0.5)
	testnet.Require(t, "the delay that they start from", testnet.Delay(start, net, 0), 1.5+2.8+4.36)
}

// f joins behind g's 1250B, which had been interrupted on the link before, and so arrives with it.
func TestTwoFramesUnderWayOnALink(t *testing.T) {
	const spec = `ports: {a->s: {queues: {0: {preemptable: %t}}}, s->b: {priority_map: {7: 0}}}
flows:
  f: {path: [a, s, b], priority: 7, period: 10ms, max_packet: 1250B, min_packet: 1250B}
  g: {path: [a, s, b], priority: 0, period: 10ms, max_packet: 1250B, min_packet: 1250B}`
	for preempts, want := range map[bool]float64{false: 100 * us, true: 200 * us} {
		net := testnet.Compile(t, links("as sb")+fmt.Sprintf(spec, preempts))
		s, _ := solve(t, net, true)
		testnet.Require(t, fmt.Sprint("the wait at s->b with preemption ", preempts), s.HopDelay(net.Flows[1].Last[0]), want)
	}
}

// A queue whose contract states no Service keeps the bound that it starts with, and so do those below it.
func TestAnUnstatedServiceIsLeftAlone(t *testing.T) {
	spec := links("ab") + flows("h: {path: [a, b], priority: 1, period: 27us, "+small+"}", "f: {path: [a, b], packets: 3, "+oneFrame+"}")
	net := testnet.Compile(t, spec)
	s, start := solve(t, net, true)
	if testnet.Delay(s, net, 1) >= testnet.Delay(start, net, 1) {
		t.Fatal("there is nothing to gain")
	}
	net.Ports[0].Queues[1].Service = contract.Service{}
	s, start = solve(t, net, true)
	testnet.Require(t, "the delay", testnet.Delay(s, net, 1), testnet.Delay(start, net, 1))
}
