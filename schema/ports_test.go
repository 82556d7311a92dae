package schema_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/cuecontext"
	"cuelang.org/go/encoding/jsonschema"
	"github.com/google/go-cmp/cmp"

	"nclint/schema"
)

// layeredSpec has a->s set from the top, s->b from its node, and s->c and s->d from their ports.
const layeredSpec = `scheduler: priority
queues: {6: {idle_slope: 10Mbps, buffer: 1kB}, 5: {idle_slope: 5Mbps}}
background: {max_packet: 1500B}
gates: {entries: [{open: [5, 6], for: 1ms}]}
priority_map: {1: 6, 2: 5}
nodes:
  a: {}
  s:
    {latency: 5us, min_latency: 1us, buffer: 8kB, queues: {6: {idle_slope: 20Mbps}}, priority_map: {1: 5},
     background: {max_packet: 1000B, priority: 3}, gates: {entries: [{open: [5, 6], for: 2ms}]}}
  b: {}
  c: {}
  d: {}
links:
  - {between: [a, s], rate: 1Gbps}
  - {between: [s, b], rate: 1Gbps, propagation: 1us}
  - {between: [s, c], rate: 1Gbps, propagation: 1us}
  - {between: [s, d], rate: 1Gbps}
ports:
  s->c:
    {rate: 100Mbps, propagation: 2us, latency: 7us, min_latency: 3us, buffer: 4kB, queues: {5: {}, 6: {idle_slope: 30Mbps}},
     priority_map: {}, background: none, gates: none}
  s->d: {background: {max_packet: 500B}, gates: {entries: [{open: [], for: 3ms}]}}
flows:
  six: {from: a, to: [b, c, d], period: 1ms, max_packet: 64B, priority: 6}
  five: {from: a, to: [b, c, d], period: 1ms, max_packet: 64B, priority: 5}
  one: {from: a, to: [b, c, d], period: 1ms, max_packet: 64B, priority: 1}
  two: {from: a, to: [b, c, d], period: 1ms, max_packet: 64B, priority: 2, priority_at: {s->d: 1}}
`

func TestNearestSettingWins(t *testing.T) {
	network := parse(t, "a.yaml", layeredSpec)
	got := map[string]string{}
	for j, server := range network.Servers {
		var parts []string
		add := func(name string, q *schema.Quantity) {
			if q != nil {
				parts = append(parts, name+" "+q.String())
			}
		}
		add("rate", server.Service[0].Rate)
		add("propagation", server.Propagation)
		add("latency", server.Service[0].Latency)
		add("least", server.MinLatency)
		add("buffer", server.Buffer)
		if server.Background != nil {
			add(fmt.Sprint("background in ", server.Background.Priority), server.Background.MaxPacket)
		}
		if server.Gates != nil {
			add("cycle", server.Gates.Entries[0].For)
		}
		for _, number := range []int{6, 5} {
			if k, found := network.FindQueue(j, number); found {
				add(fmt.Sprint("slope of ", number), network.Queues[k].IdleSlope)
				add(fmt.Sprint("buffer of ", number), network.Queues[k].Buffer)
			}
		}
		got[server.Name] = fmt.Sprintf("%s; one joins %d, two %d", strings.Join(parts, ", "), network.QueueOf(2, j), network.QueueOf(3, j))
	}
	want := map[string]string{
		"a->s": "rate 1Gbps, background in 0 1500B, cycle 1ms, slope of 6 10Mbps, buffer of 6 1kB, slope of 5 5Mbps; one joins 6, two 5",
		"s->b": "rate 1Gbps, propagation 1us, latency 5us, least 1us, buffer 8kB, background in 3 1000B, cycle 2ms, slope of 6 20Mbps, slope of 5 5Mbps; one joins 5, two 2",
		"s->c": "rate 100Mbps, propagation 2us, latency 7us, least 3us, buffer 4kB, slope of 6 30Mbps; one joins 1, two 2",
		"s->d": "rate 1Gbps, latency 5us, least 1us, buffer 8kB, background in 0 500B, cycle 3ms, slope of 6 20Mbps, slope of 5 5Mbps; one joins 5, two 5",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestQueuesOfASpecOfServers(t *testing.T) {
	network := parse(t, "a.yaml", `scheduler: priority
queues: {3: {weight: 1}, 2: {weight: 2}, 0: {weight: 3}}
servers:
  s: {rate: 1Gbps, queues: {2: {weight: 5}}, background: {max_packet: 1kB, priority: 9}, priority_map: {9: 0}}
flows:
  f: {path: [s], period: 1ms, max_packet: 64B, min_packet: 64B, priority: 3}
  g: {path: [s], period: 1ms, max_packet: 64B, min_packet: 64B, priority_at: {s: 2}}
`)
	var got []string
	for _, q := range network.Queues {
		got = append(got, fmt.Sprintf("%d has weight %d in round %d", q.Priority, q.Weight, q.Round))
	}
	if want := []string{"3 has weight 1 in round 3", "2 has weight 5 in round 3", "0 has weight 3 in round 0"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// everyMechanismSpec has each field of ports and queues but gates.
const everyMechanismSpec = `{"scheduler": "priority", "overhead": "20B", "clock": {"precision": "1us"},
"background": {"max_packet": "1500B", "priority": 1}, "priority_map": {"1": 0},
"queues": {"7": {"cqf": "500us"}, "6": {"ats": true, "idle_slope": "20Mbps", "buffer": "8kB"}, "0": {"preemptable": true}},
"nodes": {"a": {"min_fragment": "128B"}, "b": {}, "t": {"background": "none", "gates": "none", "priority_map": {"4": 2}},
	"s": {"latency": "5us", "min_latency": "2us", "reorders": true, "queues": {"4": {"quantum": "1kB"}, "3": {"quantum": "2kB"}}}},
"links": [{"between": ["a", "s"], "rate": "1Gbps"}, {"between": ["s", "b"], "rate": "1Gbps"},
	{"between": ["a", "t"], "rate": "1Gbps"}, {"between": ["t", "s"], "rate": "1Gbps"}],
"ports": {"a->s": {"rate": "100Mbps", "propagation": "1us", "latency": "2us", "min_latency": "1us", "reorders": true, "buffer": "1MB",
	"scheduler": "priority", "min_fragment": "256B", "queues": {"4": {"weight": 1}, "3": {"weight": 1}, "2": {"weight": 2}}}},
"flows": {
	"cyclic": {"path": ["a", "s", "b"], "period": "1ms", "offset": "10us", "max_packet": "100B", "priority": 7, "budget": {"jitter": "2ms"}},
	"shaped": {"path": ["a", "s", "b"], "period": "1ms", "max_packet": "500B", "priority": 6},
	"copied": {"replicas": [["a", "s", "b"], ["a", "t", "s", "b"]], "period": "1ms", "max_packet": "200B", "min_packet": "64B", "priority": 4},
	"moved": {"path": ["a", "s", "b"], "period": "1ms", "max_packet": "300B", "min_packet": "64B", "priority": 3, "priority_at": {"a->s": 2}}}}`

func TestJSONSchemaKnowsPortsAndQueues(t *testing.T) {
	generated, err := schema.JSONSchema()
	if err != nil {
		t.Fatal(err)
	}
	context := cuecontext.New()
	extracted, err := jsonschema.Extract(context.CompileBytes(generated), &jsonschema.Config{})
	if err != nil {
		t.Fatal(err)
	}
	forEditors := context.BuildFile(extracted)
	const gates = `"gates": {"offset": "1us", "guard_band": 0, "entries": [{"open": [7], "for": "1ms"}, {"open": [], "for": "1ms"}]}`
	for _, test := range []struct {
		old, new string
		valid    bool
	}{
		{"", "", true},
		{`"gates": "none"`, gates, true},
		{`"gates": "none"`, `"gates": {"entries": []}`, false},
		{`"background": "none"`, `"background": "off"`, false},
		{`"idle_slope": "20Mbps"`, `"idle_slope": "20ms"`, false},
		{`"idle_slope"`, `"idleslope"`, false},
		{`"weight": 1`, `"weight": 0`, false},
		{`["a", "s", "b"], ["a", "t"`, `["a", "t"`, false},
	} {
		spec := context.CompileString(strings.Replace(everyMechanismSpec, test.old, test.new, 1))
		if err := forEditors.Unify(spec).Validate(cue.Concrete(true)); (err == nil) != test.valid {
			t.Errorf("with %s: got %v, want valid to be %t", test.new, err, test.valid)
		}
	}
}

func TestCopiesMeetAtANode(t *testing.T) {
	network := parse(t, "a.yaml", `nodes: {a: {}, x: {}, m: {}, u: {}, b: {}}
links: [{between: [a, x], rate: 1Gbps}, {between: [x, m], rate: 1Gbps}, {between: [a, m], rate: 1Gbps},
  {between: [m, u], rate: 1Gbps}, {between: [u, b], rate: 1Gbps}, {between: [m, b], rate: 1Gbps}]
flows: {f: {replicas: [[a, x, m, b], [a, m, u, b]], period: 1ms, max_packet: 64B}}`)
	got := map[string][]string{}
	for j, before := range network.Predecessors(&network.Flows[0]) {
		for _, k := range before {
			from := "source"
			if k >= 0 {
				from = network.Servers[k].Name
			}
			got[network.Servers[j].Name] = append(got[network.Servers[j].Name], from)
		}
	}
	want := map[string][]string{
		"a->x": {"source"}, "a->m": {"source"}, "x->m": {"a->x"}, "m->b": {"x->m", "a->m"}, "m->u": {"x->m", "a->m"}, "u->b": {"m->u"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
