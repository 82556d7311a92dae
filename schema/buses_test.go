package schema_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"nclint/schema"
)

// withBus has the bus t1s with some fields, and links from its node z to e and to x, which are joined too.
func withBus(fields, rest, flow string) string {
	return `scheduler: priority
overhead: 20B
clock: {precision: 1us}
nodes: {z: {}, a: {}, b: {}, e: {}, x: {}}
links: [{between: [z, e], rate: 1Gbps}, {between: [z, x], rate: 1Gbps}, {between: [x, e], rate: 1Gbps}]
buses: {t1s: {` + fields + "}}\n" + rest + "\nflows: {" + flow + "}\n"
}

const (
	usualBus = "nodes: [z, a, b], rate: 10Mbps"
	overBus  = "f: {from: a, to: e, " + frames + "}"
)

func TestMistakesWithBuses(t *testing.T) {
	atPort := func(port string) string { return withBus(usualBus, "ports: {"+port+"}", overBus) }
	tests := []struct{ spec, want string }{
		{withBus("nodes: [z, a, »a], rate: 10Mbps", "", overBus), "listed twice"},
		{withBus("nodes: [z, a, »q], rate: 10Mbps", "", overBus), "unknown node"},
		{withBus("nodes: [z, a, »e], rate: 10Mbps", "", overBus), "already joined on line 5"},
		{withBus("nodes: [z, a], rate: »0", "", overBus), "above zero"},
		{withBus(usualBus+", opportunity: »0", "", overBus), "at least one bit"},
		{withBus(usualBus+", node_count: »2", "", overBus), "below the 3 nodes"},
		{strings.Replace(withBus(usualBus, "", overBus), "t1s", "»x", 1), "has the name of a node"},
		{withBus(usualBus+", opportunity: »3us", "", overBus), "as in 32bit"},
		{withBus(usualBus, "", "f: {path: [a, »t1s, z], "+frames+"}"), "is a bus, not a node"},
		{withBus(usualBus, "", "f: {from: e, to: »t1s, "+frames+"}"), "is a bus, not a node"},
		{atPort("»a->z: {}"), "write a->t1s"},
		{atPort("a->t1s: {»rate: 1Mbps}"), "cannot have its own rate"},
		{atPort("a->t1s: {gates: {»entries: [{open: [0], for: 1ms}]}}"), "gates is not modelled on a bus"},
		{withBus(usualBus, "queues: {0: {»idle_slope: 1Mbps}}", overBus), "ports: {a->t1s: {queues: {0: {}}}}"},
		{atPort("b->t1s: {background: {max_packet: 100B}, queues: {0: {»preemptable: true}}}"), "preemptable is not modelled on a bus"},
		{atPort("z->e: {queues: {0: {»ats: true}}}"), "frames that come from a bus"},
		{withBus(usualBus, "", "»f: {from: a, to: e, rate: 1Mbps, burst: 1kB, max_packet: 1kB}"), "needs min_packet"},
		{withBus(usualBus, "", "»f: {from: a, to: e, rate: 1Mbps, burst: 1kB, max_packet: 0}"), "max_packet above zero"},
		{withBus(usualBus, "", "f: {replicas: »[[e, z, a], [e, x, z, b]], "+frames+"}"), "several destinations"},
		{withBus(usualBus, "", "f: {replicas: »[[a, z, e], [a, b, z, x, e]], "+frames+"}"), "more than two nodes"},
	}
	for _, test := range tests {
		spec, line, column := unmark(test.spec)
		_, err := schema.Parse(t.Context(), "bus.nc.yaml", []byte(spec))
		invalid, refused := errors.AsType[*schema.InvalidError](err)
		if !refused {
			t.Errorf("got %v, want %q for\n%s", err, test.want, spec)
			continue
		}
		if p := invalid.Problems[0]; p.Span.Line != line || p.Span.Column != column || !strings.Contains(p.Message+p.Help, test.want) {
			t.Errorf("got %v, want %q at %d:%d for\n%s", p, test.want, line, column, spec)
		}
	}
}

func TestRoutesOverABus(t *testing.T) {
	network := parse(t, "bus.nc.yaml", withBus(usualBus, "ports: {b->t1s: {background: {max_packet: 100B}}}",
		"f: {from: e, to: [a, b], "+frames+"}, g: {replicas: [[a, z, e], [a, z, x, e]], "+frames+"}"))
	var ports []string
	for j, server := range network.Servers {
		if network.BusOf(j) != nil {
			ports = append(ports, server.Name)
		}
	}
	if want := []string{"z->t1s", "a->t1s", "b->t1s"}; !slices.Equal(ports, want) {
		t.Errorf("the bus has the ports %v, want %v", ports, want)
	}
	paths := network.Flows[0].Paths
	if !slices.Equal(paths[0].Servers, paths[1].Servers) {
		t.Errorf("a multicast frame takes both %v and %v", paths[0].Servers, paths[1].Servers)
	}
	if got := network.NodesOf(paths[1]); !slices.Equal(got, []int{3, 0, 2}) {
		t.Errorf("the way from e to b has the nodes %v", got)
	}
}

func TestConvertKeepsTheIgnoresOfABus(t *testing.T) {
	const bus = usualBus + ", ignore: [utilization full by design]"
	if text := convert(t, "bus.nc.yaml", withBus(bus, "", overBus)); !strings.Contains(text, "t1s: {"+bus+"}") {
		t.Errorf("got\n%s", text)
	}
}
