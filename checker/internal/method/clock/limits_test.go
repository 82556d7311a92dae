package clock_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/testing/testnet"
)

func every(period, name, path string, more string) string {
	return fmt.Sprintf("%s: {path: [%s], priority: 7, period: %s, %s%s}", name, path, period, testnet.Small, more)
}

func serverOf(net *contract.Network, flow string) int32 {
	for i := range net.Flows {
		if net.Flows[i].Name == flow {
			return net.Hops[net.Flows[i].Last[0]].Server
		}
	}
	panic("no flow " + flow)
}

// Each island has 900,001 parcels, and y->z has 90,001.
func TestAllConesTogetherHaveALimit(t *testing.T) {
	islands := func(count int) *contract.Network {
		pairs := "yz"
		all := []string{every("1ms", "y", "y, z", ", offset: 0"), every("90s", "z", "y, z", ", offset: 0")}
		for k := range count {
			from := string(rune('a' + k))
			pairs += " " + from + "x"
			all = append(all, every("100us", from, from+", x", ", offset: 0"), every("90s", from+"slow", from+", x", ", offset: 0"))
		}
		return testnet.Compile(t, links(pairs)+perfect+flows(all...))
	}
	if reason := plan(islands(11)).Limits(nil); reason != "" {
		t.Errorf("just under ten million: %s", reason)
	}
	net := islands(12)
	p := plan(net)
	if reason := p.Limits(nil); p.Follows(serverOf(net, "a")) || !strings.Contains(reason, "more than 100000 frames") {
		t.Errorf("over ten million: %q", reason)
	}
	if !p.Follows(serverOf(net, "y")) {
		t.Error("the small cone is not followed")
	}
}

// s->b has no gates, so it slices its whole hyperperiod. That stretches f's period at a->s to 200 s.
func TestParcelsAreCountedOnTheLaterGrid(t *testing.T) {
	net := testnet.Compile(t, links("as sb yz")+perfect+flows(
		every("100us", "f", "a, s", ", offset: 0"), every("1ms", "g", "a, s, b", ""), every("200s", "h", "s, b", ", offset: 0"),
		every("1ms", "y", "y, z", ", offset: 0")))
	p := plan(net)
	if reason := p.Limits(nil); p.Follows(serverOf(net, "h")) || !strings.Contains(reason, "up to s->b") {
		t.Errorf("two million parcels are followed: %q", reason)
	}
	if !p.Follows(serverOf(net, "f")) || !p.Follows(serverOf(net, "y")) {
		t.Error("the other ports are not followed")
	}
}

// The long period at s->b leaves one slice a cycle, on which the backlog at a->s seems to have no end.
func TestALaterGridBorrowsWhatItLoses(t *testing.T) {
	net := testnet.Compile(t, links("as sb")+perfect+"ports:\n  a->s:\n    "+tenth+flows(
		every("110us", "f", "a, s, b", ""), every("30s", "g", "s, b", ", offset: 0")))
	s := follow(t, net)
	first := net.Flows[0].FirstHop
	own := s.HopDelay(first)
	if own < 920*us || own > 1000*us {
		t.Errorf("the delay of the first hop is %g", own)
	}
	stop := atEnd(s, net).WayTo(net.Flows[0].Last[0]).Stops[0]
	testnet.Require(t, "the wait on the later grid", (stop.Gone - stop.Late).Seconds(), own)
	if got := testnet.Delay(s, net, 0); math.IsInf(got, 1) {
		t.Error("the flow has no bound")
	}
}

// A few queues of the mesh need several times their share of the steps.
func TestABusyQueueInACycleIsFollowed(t *testing.T) {
	const side, count = 7, 1000
	random := rand.New(rand.NewPCG(1, 2))
	name := func(at [2]int) string { return fmt.Sprintf("s%d%d", at[0], at[1]) }
	var spec strings.Builder
	spec.WriteString("scheduler: priority\nclock: {precision: 100ns}\ngates: {entries: [{open: [7], for: 125us}, {open: [0], for: 125us}]}\nnodes:\n")
	for k := range side * side {
		fmt.Fprintf(&spec, "  %s: {latency: 2us, min_latency: 2us}\n", name([2]int{k / side, k % side}))
	}
	spec.WriteString("links:\n")
	for k := range side * (side - 1) {
		x := k / side
		y := k % side
		fmt.Fprintf(&spec, "  - {between: [%s, %s], rate: 1Gbps}\n", name([2]int{x, y}), name([2]int{x + 1, y}))
		fmt.Fprintf(&spec, "  - {between: [%s, %s], rate: 1Gbps}\n", name([2]int{y, x}), name([2]int{y, x + 1}))
	}
	var all []string
	for len(all) < count {
		at := [2]int{random.IntN(side), random.IntN(side)}
		to := [2]int{random.IntN(side), random.IntN(side)}
		path := []string{name(at)}
		for at != to {
			if axis := random.IntN(2); at[axis] != to[axis] {
				at[axis] += max(-1, min(1, to[axis]-at[axis]))
				path = append(path, name(at))
			}
		}
		if len(path) > 1 {
			all = append(all, fmt.Sprintf("f%d: {path: [%s], priority: 7, period: 2ms, min_packet: %dB, max_packet: %[3]dB}", len(all), strings.Join(path, ", "), 64+random.IntN(50)))
		}
	}
	net := testnet.Compile(t, spec.String()+flows(all...))
	s := follow(t, net)
	if reason := plan(net).Limits(s); reason != "" || slices.ContainsFunc(net.Flows[0].Last, func(h int32) bool { return math.IsInf(s.HopDelay(h), 1) }) {
		t.Errorf("not all is followed: %q", reason)
	}
}
