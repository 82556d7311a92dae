package rules_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"nclint/checker"
)

const line = `
overhead: 20B
links: [{between: [a, sw], rate: 1Gbps}, {between: [sw, b], rate: 1Gbps}]
`

const lineFlow = "\nflows: {f: {from: a, to: b, period: 1ms, max_packet: 64B}}"

func TestUnusedSettings(t *testing.T) {
	for spec, want := range map[string][]string{
		line + "nodes: {a: {latency: 1us, buffer: 1MB}, sw: {}, b: {receive_latency: 1us, latency: 0us, forwards: false}}" + lineFlow: nil,
		line + "nodes: {a: &all {latency: 1us, receive_latency: 1us}, sw: *all, b: *all}" + lineFlow:                                  nil,
		line + "nodes: {a: {receive_latency: 1us}, sw: {}, b: {latency: 10us, buffer: 1kB, scheduler: fifo}}" + lineFlow: {
			"a's receive_latency changes no bound, as no flow ends there",
			"b's latency changes no bound, as the node only receives",
			"b's buffer changes no bound, as the node only receives",
			"b's scheduler changes no bound, as the node only receives",
		},
		`
scheduler: priority
overhead: 20B
servers: {s: {scheduler: fifo, service: [{rate: 1Gbps, latency: 1us}, {rate: 1Mbps, latency: 2us}, {rate: 1kbps}]}}
flows:
  f: {path: [s], max_packet: 0, priority: 3, arrival: [{rate: 1kbps, burst: 1kB}, {rate: 1kbps, burst: 1kB}]}
  g: {path: [s], max_packet: 0, priority: 0, rate: 1kbps, burst: 1kB}`: {
			"the network's scheduler changes no bound, as every server that it could hold for has its own",
			"the network's overhead changes no bound, as every flow is a fluid",
			"this service curve's piece 2 changes no bound, as another piece always takes its place",
			"f's priority changes no bound, as no server on its way looks at it",
			"this arrival curve's piece 2 changes no bound, as another piece always takes its place",
		},
	} {
		requireMessages(t, spec, "unused-setting", want)
	}
}

func TestMissingOverhead(t *testing.T) {
	const nodes = "nodes: {a: {}, sw: {}, b: {}}"
	requireMessages(t, strings.Replace(line, "20B", "0", 1)+nodes+lineFlow, "missing-overhead", nil)
	requireMessages(t, strings.Replace(line, "overhead: 20B", "", 1)+nodes+lineFlow, "missing-overhead",
		[]string{"the spec has links but no overhead, so the bounds leave out each frame's preamble and gap"})
}

func TestTransitStation(t *testing.T) {
	spec := func(middle, route string) string {
		return line + "nodes: {a: {}, sw: " + middle + ", b: {}}\nflows:\n" +
			"  f: {" + route + ", period: 1ms, max_packet: 64B}\n  g: {from: a, to: sw, period: 1ms, max_packet: 64B}"
	}
	requireMessages(t, spec("{}", "from: a, to: b"), "transit-station", []string{"the shortest route of f crosses sw, which may be an end station"})
	requireMessages(t, spec("{forwards: true}", "from: a, to: b"), "transit-station", nil)
	requireMessages(t, spec("{}", "path: [a, sw, b]"), "transit-station", nil)
	requireMessages(t, spec("{forwards: false}", "from: a, to: b"), "schema", []string{`there is no route from "a" to "b"`})
	requireMessages(t, spec("{forwards: false}", "path: [a, sw, b]"), "schema", []string{`the path crosses "sw", which does not forward`})
}

func requireMessages(t *testing.T, spec, rule string, want []string) {
	t.Helper()
	var got []string
	for _, finding := range lint(t, spec, map[string]checker.Severity{rule: checker.Error}) {
		if _, message, ok := strings.Cut(finding, " "+rule+": "); ok {
			got = append(got, message)
		} else if strings.Contains(finding, " schema: ") {
			t.Errorf("%s\n%s", finding, spec)
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s\n-want +got:\n%s", spec, diff)
	}
}
