package tree_test

import (
	"fmt"
	"math"
	"testing"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/method/tree"
	"nclint/checker/internal/testing/testnet"
)

func solve(t *testing.T, net *contract.Network, plan tree.Plan, known tree.Knowledge) *tree.Solution {
	t.Helper()
	s, err := tree.Solve(t.Context(), net, plan, known)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func forest(net *contract.Network) *tree.Forest {
	return tree.NewForest(net, func(_, _ int32) bool { return false })
}

const (
	oneServer = `
servers: {a: {rate: 10bps, latency: 1s}}
flows: {f: {path: [a], rate: 2bps, burst: 4b}, g: {path: [a], rate: 5bps, burst: 6b}}`
	tandem = `
servers: {a: {rate: 10bps, latency: 1s}, b: {rate: 10bps, latency: 2s}}
flows: {f: {path: [a, b], rate: 2bps, burst: 4b}, g: {path: [a, b], rate: 5bps, burst: 6b}}`
	sinkTree = `
servers: {a: {rate: 10bps, latency: 1s}, b: {rate: 10bps, latency: 2s}}
flows: {f: {path: [b], rate: 2bps, burst: 4b}, g: {path: [a, b], rate: 5bps, burst: 6b}}`
)

// Each value is worked out from the service that g leaves to f: 5 bps after a latency.
func TestTheorem4AndCorollary1(t *testing.T) {
	for name, test := range map[string]struct {
		spec    string
		latency float64
	}{
		"one server": {oneServer, (6 + 10*1) / 5.0},
		// g's burst is paid only once.
		"tandem": {tandem, (6 + 10*3) / 5.0},
		// g reaches b with a burst of 6 + 5·1.
		"sink tree": {sinkTree, (11 + 10*2) / 5.0},
	} {
		net := testnet.Compile(t, test.spec)
		s := solve(t, net, forest(net), tree.Bursts)
		testnet.Require(t, name+": the backlog", testnet.Backlog(s, net, 0), 4+2*test.latency)
		testnet.Require(t, name+": the delay", testnet.Delay(s, net, 0), test.latency+4/5.0)
	}
}

func TestCorollary2GivesTheBurstAfterACut(t *testing.T) {
	net := testnet.Compile(t, tandem)
	burstOfG := 6 + 5*(4+10*1)/8.0
	latencies := (6+10*1)/5.0 + (burstOfG+10*2)/5
	testnet.Require(t, "the delay", testnet.Delay(solve(t, net, tree.SingleServers(net), tree.Bursts), net, 0), latencies+4/5.0)
}

// ring has six servers, and a flow from each that goes once around.
func ring(t *testing.T, load float64) *contract.Network {
	t.Helper()
	servers, flows := "servers:\n", "flows:\n"
	for j := range 6 {
		servers += fmt.Sprintf("  s%d: {rate: %gbps, latency: 1s}\n", j, 6/load)
		flows += fmt.Sprintf("  f%d: {path: [s%[1]d, s%d, s%d, s%d, s%d, s%d], rate: 1bps, burst: 1b}\n", j, (j+1)%6, (j+2)%6, (j+3)%6, (j+4)%6, (j+5)%6)
	}
	return testnet.Compile(t, servers+flows)
}

func TestTheorem5TheRadiusDecides(t *testing.T) {
	for load, stable := range map[float64]bool{0.3: true, 0.95: false} {
		net := ring(t, load)
		s := solve(t, net, forest(net), tree.Bursts)
		if radius, delay := s.System().SpectralRadius(), testnet.Delay(s, net, 0); radius < 1 != stable || math.IsInf(delay, 1) == stable {
			t.Errorf("at %v the radius is %v and the delay %v", load, radius, delay)
		}
	}
}

func TestTheorem6ARingIsStableBelowFullLoad(t *testing.T) {
	net := ring(t, 0.9999)
	if math.IsInf(testnet.Delay(solve(t, net, forest(net), tree.Sums), net, 0), 1) {
		t.Error("there is no bound")
	}
}

func TestTheorem3TwoStagesBeatEither(t *testing.T) {
	net := ring(t, 0.6)
	bursts, sums := solve(t, net, forest(net), tree.Bursts), solve(t, net, forest(net), tree.Sums)
	both, err := tree.Combine(t.Context(), bursts, sums)
	if err != nil {
		t.Fatal(err)
	}
	if got, either := testnet.Backlog(both, net, 1), min(testnet.Backlog(bursts, net, 1), testnet.Backlog(sums, net, 1)); !(got < either) {
		t.Errorf("two stages give %v, and one %v", got, either)
	}
}

func TestNoTreeCrossesAPortThatMayIdle(t *testing.T) {
	net := testnet.Compile(t, sinkTree)
	net.Ports[0] = contract.Port{}
	for _, plan := range []tree.Plan{tree.SingleServers(net), forest(net), tree.NewTrunks(net)} {
		s := solve(t, net, plan, tree.Bursts|tree.Sums)
		for flow := range 2 {
			testnet.Require(t, "the delay", testnet.Delay(s, net, flow), math.Inf(1))
		}
	}
}
