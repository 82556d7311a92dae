package tfa_test

import (
	"fmt"
	"math"
	"testing"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/method/tfa"
	"nclint/checker/internal/testing/testnet"
)

func solve(t *testing.T, net *contract.Network) *tfa.Solution {
	t.Helper()
	s, err := tfa.Solve(t.Context(), net, tfa.Options{UsePorts: true})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

const twoFlows = `
servers: {a: {rate: 10bps, latency: 1s}}
flows:
  f: {path: [a], rate: 2bps, burst: 4b, max_packet: 1b, priority: 1}
  g: {path: [a], rate: 5bps, burst: 6b, max_packet: 3b}`

func TestDelays(t *testing.T) {
	for name, test := range map[string]struct {
		spec string
		want []float64
	}{
		"any order": {twoFlows, []float64{(10 + 6 + 4) / 5.0, (10 + 4 + 6) / 8.0}},
		"fifo":      {"scheduler: fifo" + twoFlows, []float64{2, 2}},
		"priority":  {"scheduler: priority" + twoFlows, []float64{(10 + 3 + 4) / 10.0, (10 + 4 + 6) / 8.0}},
		"the burst grows by rate times delay": {`
scheduler: fifo
servers: {a: {rate: 10bps, latency: 1s}, b: {rate: 10bps}}
flows: {f: {path: [a, b], rate: 2bps, burst: 5b}}`, []float64{1.5 + (5+2*1.5)/10}},
		"a link lets one packet arrive at once": {`
scheduler: fifo
servers: {a: {rate: 10bps, link_rate: 10bps}, b: {rate: 10bps}}
flows: {f: {path: [a, b], rate: 2bps, burst: 5b, max_packet: 1b}}`, []float64{0.5 + 0.1}},
		// The curves are furthest apart at the arrival's knee: 10 bits after 1 s.
		"curves of several pieces": {`
servers: {a: {service: [{rate: 2bps}, {rate: 5bps, latency: 2s}]}}
flows: {f: {path: [a], arrival: [{rate: 9bps, burst: 1b}, {rate: 1bps, burst: 9b}]}}`, []float64{2 + 10/5.0 - 1}},
		// d = (1 + 1 + 2·d)/10 at each server.
		"a cycle": {`
scheduler: fifo
servers: {a: {rate: 10bps}, b: {rate: 10bps}}
flows: {f: {path: [a, b], rate: 2bps, burst: 1b}, g: {path: [b, a], rate: 2bps, burst: 1b}}`, []float64{0.5, 0.5}},
		"above an overloaded queue": {`
scheduler: priority
servers: {a: {rate: 10bps}}
flows:
  f: {path: [a], rate: 2bps, burst: 4b, max_packet: 1b, priority: 1}
  g: {path: [a], rate: 9bps, burst: 6b, max_packet: 3b}`, []float64{0.7, math.Inf(1)}},
	} {
		net := testnet.Compile(t, test.spec)
		s := solve(t, net)
		for flow, want := range test.want {
			testnet.Require(t, fmt.Sprint(name, ": delay ", flow), testnet.Delay(s, net, flow), want)
		}
	}
}

func TestBacklogIsTheBurstAfterTheServer(t *testing.T) {
	net := testnet.Compile(t, "scheduler: fifo"+twoFlows)
	testnet.Require(t, "the backlog", testnet.Backlog(solve(t, net), net, 0), 4+2*2)
}

func TestAPortThatPromisesNothingGivesNoBound(t *testing.T) {
	net := testnet.Compile(t, twoFlows)
	net.Ports[0] = contract.Port{}
	s := solve(t, net)
	testnet.Require(t, "the delay", testnet.Delay(s, net, 0), math.Inf(1))
	testnet.Require(t, "the backlog", testnet.Backlog(s, net, 0), math.Inf(1))
}

// Each flow waits for the 39 others, or at a coarse server for the whole busy period.
func TestACoarseServerGivesAllItsFlowsOneDelay(t *testing.T) {
	spec := "servers: {a: {rate: 50bps}}\nflows:\n"
	for i := range 40 {
		spec += fmt.Sprintf("  f%d: {path: [a], rate: 1bps, burst: 1b}\n", i)
	}
	net := testnet.Compile(t, spec)
	for coarse, want := range map[bool]float64{false: 40.0 / 11, true: 40.0 / 10} {
		s, err := tfa.Solve(t.Context(), net, tfa.Options{Coarse: func(int32) bool { return coarse }})
		if err != nil {
			t.Fatal(err)
		}
		testnet.Require(t, "the delay", testnet.Delay(s, net, 0), want)
	}
}
