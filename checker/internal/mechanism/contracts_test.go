package mechanism_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"nclint/checker/internal/compile"
	"nclint/checker/internal/contract"
	"nclint/checker/internal/mechanism"
	"nclint/checker/internal/method/lp"
	"nclint/checker/internal/method/tfa"
	"nclint/checker/internal/method/tree"
	"nclint/checker/internal/testing/testnet"
	"nclint/schema"
)

const us = testnet.Micro

// line has a queue 7 and a queue 0 at a->s and at s->b.
func line(settings string) string {
	return testnet.Links("as sb", "s: {latency: 5us, min_latency: 2us}") + settings + testnet.Flows(
		"f: {path: [a, s, b], priority: 7, period: 1ms, packets: 4, "+testnet.Small+"}",
		"g: {path: [a, s, b], priority: 0, period: 1ms, "+testnet.Small+"}")
}

func TestTheTableIsWellFormed(t *testing.T) {
	const placesInASet = 64
	all := mechanism.All()
	if len(all) > placesInASet {
		t.Errorf("a mechanismSet cannot hold %d", len(all))
	}
	names := map[string]bool{}
	for _, m := range all {
		if m.Name == "" || names[m.Name] || m.Triggers() != 1 {
			t.Errorf("%q needs a name of its own, and just one way to say where it is", m.Name)
		}
		names[m.Name] = true
	}
}

// Each case lists what queue 7 and queue 0 of s->b no longer promise.
func TestBrokenPromises(t *testing.T) {
	const (
		idles  = contract.NeverIdles
		shaped = idles | contract.Plain | contract.Eager
		// ranked queues are no longer plain, but still go by priority.
		ranked = shaped &^ contract.ByPriority
	)
	for settings, want := range map[string][2]contract.Promises{
		"":                                             {},
		"reorders: true":                               {contract.InOrder, contract.InOrder},
		"queues: {7: {idle_slope: 20Mbps}}":            {shaped, idles},
		"queues: {7: {cqf: 500us}}":                    {shaped | contract.HopByHop, idles},
		"queues: {7: {ats: true}}":                     {ranked | contract.HopByHop | contract.JoinsAtOnce, idles},
		"queues: {0: {preemptable: true}}":             {idles, ranked | contract.Uninterrupted},
		"queues: {0: {quantum: 200B}}":                 {contract.Eager, contract.Plain | contract.Eager},
		"queues: {0: {weight: 1}}":                     {contract.Eager, contract.Plain | contract.Eager},
		"gates: {entries: [{open: [0, 7], for: 1ms}]}": {idles | contract.Plain, idles | contract.Plain},
		"background: {max_packet: 100B, priority: -1}": {},
		"background: {max_packet: 100B, priority: 0}":  {idles, idles},
	} {
		port := testnet.Compile(t, line("clock: {precision: 0}\nports: {s->b: {"+settings+"}}")).Ports[1]
		for k, broken := range want {
			if got := mechanism.Ordinary &^ port.Queues[k].Promises; got != broken {
				t.Errorf("with %q, queue %d breaks %012b, want %012b", settings, port.Queues[k].Priority, got, broken)
			}
		}
		if got := mechanism.Ordinary &^ port.Promises; got != want[0]|want[1] {
			t.Errorf("with %q, the port breaks %012b", settings, got)
		}
	}
}

// withNovelty gives s->b a mechanism that the methods have never heard of.
func withNovelty(t *testing.T, settings string, keeps contract.Promises) (*contract.Network, error) {
	t.Helper()
	return describeWith(t, line(settings), "s->b", keeps, 0)
}

func describeWith(t *testing.T, spec, server string, keeps, needs contract.Promises) (*contract.Network, error) {
	t.Helper()
	return mechanism.DescribeWith(keeps, needs, server, testnet.Parse(t, spec), &testnet.Compile(t, spec).Network)
}

// requireError takes "" for no error.
func requireError(t *testing.T, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

// notPlain is every promise but Plain, and yet ByPriority.
const notPlain = mechanism.Ordinary&^contract.Plain | contract.ByPriority

// Else the server's rate would cap a link that may be faster.
func TestQueuesThatAreNotPlainNeedAWire(t *testing.T) {
	for server, want := range map[string]string{
		"rate: 10Mbps":                                           "",
		"rate: 10Mbps, link_rate: 0.01Gbps":                      "",
		"rate: 10Mbps, link_rate: 1Gbps":                         "s has a novelty and a link_rate above its rate",
		"service: [{rate: 10Mbps}, {rate: 1Gbps, latency: 1ms}]": "s has a novelty and a general service curve",
	} {
		spec := "servers: {s: {scheduler: priority, " + server + "}}\nflows: {f: {path: [s], period: 1ms, max_packet: 100B}}"
		_, err := describeWith(t, spec, "s", notPlain, 0)
		requireError(t, err, want)
	}
}

func TestStrictPriorityTakesAPromise(t *testing.T) {
	const unpromised = mechanism.Ordinary &^ contract.Plain
	for _, test := range []struct {
		queues string
		keeps  contract.Promises
		want   string
	}{
		{"", notPlain, ""},
		{"", unpromised, "s->b has a novelty, which does not say how queue 7 is served"},
		{"7: {idle_slope: 20Mbps}", unpromised, "s->b has a novelty, which does not say how queue 0 is served"},
		{"7: {idle_slope: 20Mbps}, 0: {idle_slope: 20Mbps}", unpromised, ""},
	} {
		_, err := withNovelty(t, "ports: {s->b: {queues: {"+test.queues+"}}}", test.keeps)
		requireError(t, err, test.want)
	}
}

func TestAWithdrawnPromiseMeetsNoNeed(t *testing.T) {
	for priority, want := range map[string]string{"-1": "", "0": "s->b has a novelty and background"} {
		spec := line("ports: {s->b: {background: {max_packet: 100B, priority: " + priority + "}}}")
		_, err := describeWith(t, spec, "s->b", mechanism.Ordinary, contract.NeverIdles)
		requireError(t, err, want)
	}
}

func TestAMechanismThatPromisesNothingIsRefused(t *testing.T) {
	for _, scheduler := range []string{"arbitrary", "fifo", "priority"} {
		_, err := withNovelty(t, "ports: {s->b: {scheduler: "+scheduler+"}}", 0)
		if want := "s->b has the scheduler " + scheduler + " and a novelty"; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestHoldingFramesTakesAnEntrance(t *testing.T) {
	_, err := withNovelty(t, "", mechanism.Ordinary&^contract.JoinsAtOnce)
	if err == nil || !strings.Contains(err.Error(), "s->b holds frames back") {
		t.Errorf("got %v", err)
	}
}

// Store-and-forward is stated once. Without it the least delay of the hop goes, and the cap of the link before.
func TestWithoutStoreAndForward(t *testing.T) {
	for keeps, want := range map[contract.Promises]struct{ least, wait float64 }{
		mechanism.Ordinary: {22 * us, 25 * us},
		// All four frames may come at once, behind one of g.
		mechanism.Ordinary &^ contract.ArrivesWhole: {10 * us, 55 * us},
	} {
		net, err := withNovelty(t, "", keeps)
		if err != nil {
			t.Fatal(err)
		}
		last := net.Flows[0].Last[0]
		testnet.Require(t, "the least delay", net.Timings[last].Least, want.least)
		testnet.Require(t, "the wait", solveLP(t, net).HopDelay(last), want.wait)
	}
}

func solveLP(t *testing.T, net *contract.Network) *lp.Solution {
	t.Helper()
	start, err := tfa.Solve(t.Context(), net, tfa.Options{UsePorts: true})
	if err != nil {
		t.Fatal(err)
	}
	solved, err := lp.Solve(t.Context(), net, start, slices.Repeat([]bool{true}, len(net.Servers)), true)
	if err != nil {
		t.Fatal(err)
	}
	return solved
}

func TestNoMethodCrossesAZeroContract(t *testing.T) {
	for j := range 2 {
		net := testnet.Compile(t, line(""))
		net.Ports[j] = contract.Port{}
		for _, h := range net.Servers[j].Hops {
			net.Timings[h].Queue = -1
		}
		trees, err := tree.Solve(t.Context(), net, tree.SingleServers(net), tree.Bursts)
		if err != nil {
			t.Fatal(err)
		}
		testnet.Require(t, "the delay by trees", testnet.Delay(trees, net, 0), math.Inf(1))
		testnet.Require(t, "the delay by tfa and lp", testnet.Delay(solveLP(t, net), net, 0), math.Inf(1))
	}
}

// The schema refuses these mixes, but a program can make them.
func TestMixesThatHaveNoBoundAreErrors(t *testing.T) {
	const gates = "ports: {s->b: {gates: {entries: [{open: [0, 7], for: 1ms}]}}}"
	const shaped = "ports: {s->b: {queues: {7: {idle_slope: 20Mbps}}}}"
	unrank := func(n *schema.Network) {
		n.Servers[1].Scheduler = schema.FIFO
		n.Queues = nil
	}
	for _, test := range []struct {
		settings string
		change   func(*schema.Network)
		want     string
	}{
		{gates, func(n *schema.Network) { n.Queues[0].Preemptable = true }, "a preemptable queue above an express one"},
		{gates, func(n *schema.Network) { n.Queues[1].Regulated = true }, "gates and ats"},
		{gates, func(n *schema.Network) { n.Queues[1].Weight = 1 }, "gates and weight"},
		{shaped, func(n *schema.Network) { n.Queues[0].Slot = n.Flows[0].Period }, "idle_slope and cqf"},
		{shaped, func(n *schema.Network) { n.Servers[1].Scheduler = schema.FIFO }, "need the scheduler priority"},
		{gates, unrank, "need the scheduler priority"},
		{"background: {max_packet: 100B}", unrank, "need the scheduler priority"},
		{"", func(n *schema.Network) { n.Servers[1].Scheduler = "lottery" }, `unknown scheduler "lottery"`},
	} {
		spec := testnet.Parse(t, line(test.settings))
		test.change(spec)
		if _, _, err := compile.Network(spec, compile.Growth{}); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}
