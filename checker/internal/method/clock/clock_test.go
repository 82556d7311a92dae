package clock_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/method/clock"
	"nclint/checker/internal/testing/testnet"
)

const (
	us      = testnet.Micro
	perfect = "clock: {precision: 0}\n"
	// tenth gives queue 7 the first 100 us of each 1000.
	tenth = "gates: {entries: [{open: [7], for: 100us}, {open: [0], for: 900us}]}\n"
)

var (
	links = testnet.Links
	flows = testnet.Flows
)

// sent is a flow with frames of 10 us, once in each 1000.
func sent(name, path string, priority int, offset string, more ...string) string {
	fields := ""
	for _, field := range more {
		fields += ", " + field
	}
	return fmt.Sprintf("%s: {path: [%s], priority: %d, offset: %s, period: 1ms, %s%s}", name, path, priority, offset, testnet.Small, fields)
}

func plan(net *contract.Network) *clock.Plan {
	return clock.NewPlan(net, func(seconds float64) string { return fmt.Sprint(seconds, "s") })
}

// follow has no bounds for any phases to fall back on.
func follow(t *testing.T, net *contract.Network) *clock.Solution {
	t.Helper()
	p := plan(net)
	if p == nil {
		t.Fatal("no plan")
	}
	s, err := p.Solve(t.Context(), slices.Repeat([]float64{math.Inf(1)}, len(net.Hops)))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// atEnd is the run at the end of the first flow's path.
func atEnd(s *clock.Solution, net *contract.Network) *clock.Run {
	return s.RunAt(net.Hops[net.Flows[0].Last[0]].Server)
}

// Each value, of the first flow and at the end of its path, can happen to within a picosecond.
func TestFollowingFrames(t *testing.T) {
	for name, test := range map[string]struct {
		spec                 string
		least, most, backlog float64
	}{
		"apart":                  {links("ab") + perfect + flows(sent("f", "a, b", 7, "0"), sent("g", "a, b", 7, "10us")), 10 * us, 10 * us, 1000},
		"together":               {links("ab") + perfect + flows(sent("f", "a, b", 7, "0"), sent("g", "a, b", 7, "0")), 10 * us, 20 * us, 1000},
		"behind a lower frame":   {links("ab") + perfect + flows(sent("f", "a, b", 7, "0.001ns"), sent("g", "a, b", 0, "0")), 10 * us, 20 * us, 1000},
		"behind higher frames":   {links("ab") + perfect + flows(sent("f", "a, b", 0, "0"), sent("g", "a, b", 7, "0", "packets: 3")), 10 * us, 40 * us, 1000},
		"behind the background":  {links("ab") + perfect + "background: {max_packet: 250B}" + flows(sent("f", "a, b", 7, "0")), 10 * us, 30 * us, 1000},
		"just in time":           {links("ab") + perfect + tenth + flows(sent("f", "a, b", 7, "90us")), 10 * us, 10 * us, 1000},
		"just too late":          {links("ab") + perfect + tenth + flows(sent("f", "a, b", 7, "91us")), 919 * us, 919 * us, 1000},
		"a burst of two windows": {links("ab") + perfect + tenth + flows(sent("f", "a, b", 7, "80us", "packets: 3")), 10 * us, 930 * us, 3000},
		"paced past its window":  {links("ab") + perfect + tenth + flows(sent("f", "a, b", 7, "0", "packets: 2", "paced: 95us")), 10 * us, 915 * us, 2000},
		"a latency that varies":  {links("as sb", "s: {latency: 8us, min_latency: 3us}") + perfect + flows(sent("f", "a, s, b", 7, "0")), 23 * us, 28 * us, 1000},
	} {
		net := testnet.Compile(t, test.spec)
		s := follow(t, net)
		testnet.Require(t, name+": the least delay", atEnd(s, net).Least(net.Flows[0].Last[0]), test.least)
		testnet.Require(t, name+": the delay", testnet.Delay(s, net, 0), test.most)
		testnet.Require(t, name+": the backlog", testnet.Backlog(s, net, 0), test.backlog)
	}
}

func TestAMissedWindow(t *testing.T) {
	const microsecond = gate.Time(1e6)
	net := testnet.Compile(t, links("ab")+perfect+tenth+flows(sent("f", "a, b", 7, "93us")))
	miss := atEnd(follow(t, net), net).MissBefore(net.Flows[0].Last)
	if miss == nil || miss.Window != (gate.Window{Close: 100 * microsecond}) || miss.Short != 3*microsecond || miss.InTime {
		t.Errorf("got %+v", miss)
	}
	net = testnet.Compile(t, links("ab")+perfect+tenth+flows(sent("f", "a, b", 7, "90us")))
	if miss := atEnd(follow(t, net), net).MissBefore(net.Flows[0].Last); miss != nil {
		t.Errorf("a frame in time has %+v", miss)
	}
}

func TestAMissKnowsOfAFlowsOwnFrames(t *testing.T) {
	for packets, own := range map[string]bool{"packets: 1": false, "packets: 2": true} {
		net := testnet.Compile(t, links("ab")+perfect+tenth+flows(sent("f", "a, b", 7, "85us", packets), sent("g", "a, b", 7, "85us")))
		if miss := atEnd(follow(t, net), net).MissBefore(net.Flows[0].Last); miss == nil || miss.Crowd.Own != own || len(miss.Crowd.Hops) != 2 {
			t.Errorf("with %s, got %+v", packets, miss)
		}
	}
}

func TestAQueueIsFollowedOnlyOnAPromise(t *testing.T) {
	net := testnet.Compile(t, links("ab")+perfect+flows(sent("f", "a, b", 7, "0")))
	net.Ports[0].Queues[0].Promises &^= contract.Eager
	s := follow(t, net)
	testnet.Require(t, "the delay", testnet.Delay(s, net, 0), math.Inf(1))
	if !atEnd(s, net).LostAt(0) {
		t.Error("the queue is not said to be lost")
	}
}

func TestANetworkIsFollowedOnlyOnAPromise(t *testing.T) {
	for _, promise := range []contract.Promises{contract.Served, contract.ByLastBit, contract.Unmerged, contract.JoinsAtOnce, contract.HopByHop} {
		net := testnet.Compile(t, links("ab")+perfect+flows(sent("f", "a, b", 7, "0")))
		net.Ports[0].Promises &^= promise
		net.WhoBreaks = func(int32, contract.Promises) string { return "a->b breaks it" }
		if p := plan(net); p.Follows(0) || !strings.Contains(p.Limits(nil), "breaks") {
			t.Errorf("without promise %b the port is followed, or there is no reason", promise)
		}
	}
}

func TestNothingToFollow(t *testing.T) {
	untimed := flows("f: {path: [a, b], period: 1ms, " + testnet.Small + "}")
	for _, spec := range []string{links("ab") + perfect + untimed, links("ab") + tenth + untimed} {
		if p := plan(testnet.Compile(t, spec)); p != nil {
			t.Errorf("there is a plan for\n%s", spec)
		}
	}
}
