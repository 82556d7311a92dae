package schema_test

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"nclint/internal/shape"
	"nclint/schema"
)

// The compiler, the simulator and the audit refuse a Go field that they do not
// know. The tests here see to it that each field of spec.cue gets that far.

// ties gives, for each mapping of spec.cue, the Go field that each of its fields fills.
var ties = map[string]map[string]string{
	"#Spec": {
		"name": "Network.Name", "scheduler": "Server.Scheduler", "overhead": "Network.Overhead", "clock": "Network.Precision",
		"queues": "Network.Queues", "gates": "Server.Gates", "background": "Server.Background", "priority_map": "Server.PriorityMap",
		"servers": "Network.Servers", "nodes": "Network.Nodes", "links": "Network.Links", "buses": "Link.Bus", "ports": "Network.Servers",
		"flows": "Network.Flows", "groups": "Network.Groups", "analysis": "Network.Cuts", "ignore": "Network.Ignores",
		"routing": "Network.StaticRouting", "min_frame": "Network.MinFrame", "max_frame": "Network.MaxFrame",
	},
	"#Server": withPortSettings(map[string]string{
		"rate": "RateLatency.Rate", "service": "Server.Service", "link_rate": "Server.LinkRate", "propagation": "Server.Propagation",
	}),
	"#Node": withPortSettings(map[string]string{
		"memory": "Node.Memory", "receive_latency": "Node.ReceiveLatency", "forwards": "Node.Forwards",
	}),
	"#Port": withPortSettings(map[string]string{"rate": "Server.LinkRate", "propagation": "Server.Propagation"}),
	"#Link": {
		"between": "Link.Between", "rate": "Server.LinkRate", "propagation": "Server.Propagation", "ignore": "Network.Ignores",
		"blocked": "Link.Blocked",
	},
	"#Bus": {
		"nodes": "Bus.Nodes", "rate": "Server.LinkRate", "propagation": "Server.Propagation", "ignore": "Network.Ignores",
		"opportunity": "Bus.Opportunity", "burst": "Bus.Burst", "burst_timer": "Bus.BurstTimer", "node_count": "Bus.Turns",
	},
	"#RateLatency": {"rate": "RateLatency.Rate", "latency": "RateLatency.Latency"},
	"#Queue": {
		"idle_slope": "Queue.IdleSlope", "ats": "Queue.Regulated", "quantum": "Queue.Quantum", "weight": "Queue.Weight",
		"cqf": "Queue.Slot", "preemptable": "Queue.Preemptable", "buffer": "Queue.Buffer",
	},
	"#Gates":      {"offset": "Gates.Offset", "guard_band": "Gates.GuardBand", "hold_advance": "Gates.HoldAdvance", "entries": "Gates.Entries"},
	"#GateEntry":  {"open": "GateEntry.Open", "for": "GateEntry.For", "hold": "GateEntry.Hold"},
	"#Background": {"max_packet": "Background.MaxPacket", "priority": "Background.Priority"},
	"#Clock":      {"precision": "Network.Precision"},
	"#Flow": {
		"path": "Flow.Paths", "paths": "Flow.Paths", "replicas": "Flow.Replicated", "from": "Flow.Paths", "to": "Flow.Paths",
		"via": "Flow.Via", "avoid": "Flow.Avoid", "prefer": "Flow.Prefer",
		"rate": "TokenBucket.Rate", "burst": "TokenBucket.Burst", "arrival": "Flow.Arrival",
		"period": "Flow.Period", "jitter": "Flow.Jitter", "offset": "Flow.Offset", "packets": "Flow.Packets", "paced": "Flow.Paced",
		"max_packet": "Flow.MaxPacket", "min_packet": "Flow.MinPacket", "priority": "Flow.Priority", "priority_at": "Flow.PriorityAt",
		"policers": "Flow.Policers", "stream_handle": "Flow.StreamHandle",
		"budget": "Flow.Budget", "ignore": "Network.Ignores",
	},
	"#TokenBucket": {"rate": "TokenBucket.Rate", "burst": "TokenBucket.Burst"},
	"#Policer":     {"rate": "Policer.Rate", "burst": "Policer.Burst"},
	"#Budget": {
		"backlog": "Budget.Backlog", "delay": "Budget.Delay", "delay_to": "Network.Deadlines",
		"failures": "Budget.Failures", "arrive_by": "Budget.ArriveBy", "jitter": "Budget.Jitter",
	},
	"#Group":        {"at": "Group.At", "flows": "Group.Flows", "budget": "Group.Budget", "ignore": "Network.Ignores"},
	"#Group.budget": {"backlog": "Group.Budget"},
	"#Analysis":     {"cuts": "Network.Cuts"},
}

// withPortSettings adds what a server, a node and a port all have.
func withPortSettings(own map[string]string) map[string]string {
	maps.Copy(own, map[string]string{
		"latency": "RateLatency.Latency", "min_latency": "Server.MinLatency", "reorders": "Server.Reorders",
		"buffer": "Server.Buffer", "scheduler": "Server.Scheduler", "queues": "Network.Queues", "gates": "Server.Gates",
		"background": "Server.Background", "priority_map": "Server.PriorityMap", "min_fragment": "Server.MinFragment",
		"cut_through": "Server.CutThrough", "ignore": "Network.Ignores",
	})
	return own
}

var (
	// assembled are the fields that have become others before a network is built.
	// So has each field of a class that a flow has too.
	assembled = []string{
		"#Spec.tables", "#Spec.classes", "#Flow.class", "#Port.config", "#Port.device", "#Port.first",
		"#Table.file", "#Table.sheet", "#Table.decimal", "#Table.columns",
	}
	// harmless are the fields that say nothing of the network.
	harmless = []string{"#Spec.$schema", "#Spec.version"}
	// remarks are the Go fields that tell of the reading of a spec. They have tests of their own.
	remarks = []string{"Network.Unmodelled", "Network.Ambiguous", "Network.Unused", "Network.Foreign", "Server.Config", "Policer.Deployed"}
)

// fullSpecs between them state each tied field where it has an effect.
var fullSpecs = []string{`
name: servers
scheduler: priority
overhead: 20B
min_frame: 80B
max_frame: 1500B
clock: {precision: 1us}
ignore: [utilization is known]
analysis: {cuts: [[shaped, gated]]}
servers:
  curved:
    scheduler: fifo
    service: [{rate: 10Mbps, latency: 1us}, {rate: 100Mbps, latency: 1ms}]
    link_rate: 1Gbps
    propagation: 1us
    buffer: 1MB
    ignore: [utilization is known]
  shaped:
    rate: 1Gbps
    latency: 2us
    min_latency: 1us
    reorders: true
    cut_through: 64B
    priority_map: {5: 6}
    background: {max_packet: 100B, priority: 1}
    min_fragment: 128B
    queues: {6: {idle_slope: 100Mbps, buffer: 1MB}, 2: {preemptable: true}, 1: {preemptable: true}}
  gated:
    rate: 1Gbps
    gates: {offset: 1us, guard_band: 20us, hold_advance: 2us, entries: [{open: [2, 5], for: 1ms}, {open: [], for: 1ms, hold: true}]}
  regulated: {rate: 1Gbps, queues: {3: {ats: true}, 4: {cqf: 1ms}}}
  deficit: {rate: 1Gbps, queues: {3: {quantum: 1kB}, 4: {quantum: 1kB}}}
  weighted: {rate: 1Gbps, queues: {3: {weight: 1}, 4: {weight: 2}}}
flows:
  bucket:
    path: [curved, shaped, gated]
    rate: 1Mbps
    burst: 1kB
    max_packet: 100B
    priority: 5
    budget: {backlog: 1MB, delay: 1s, jitter: 1s}
    ignore: [utilization is known]
  curve: {path: [shaped, gated], arrival: [{rate: 1Mbps, burst: 1kB}], max_packet: 100B, priority: 2}
  periodic:
    paths: [[regulated, deficit], [regulated, weighted]]
    period: 1ms
    jitter: 1us
    offset: 1us
    packets: 2
    paced: 100us
    max_packet: 100B
    min_packet: 100B
    priority: 3
    priority_at: {weighted: 4}
    budget: {delay_to: {deficit: 1s}, arrive_by: 1s}
  slotted: {path: [regulated], period: 1ms, max_packet: 100B, priority: 4}
groups:
  both: {at: shaped, flows: [bucket, curve], budget: {backlog: 1MB}, ignore: [utilization is known]}
`, `
routing: static
nodes:
  a:
    scheduler: priority
    latency: 2us
    min_latency: 1us
    reorders: true
    cut_through: 64B
    buffer: 1MB
    priority_map: {0: 1}
    background: {max_packet: 100B}
    min_fragment: 128B
    queues: {1: {preemptable: true}}
    memory: 1MB
    forwards: false
    ignore: [utilization is known]
  b: {scheduler: priority, gates: {entries: [{open: [0], for: 1ms}]}}
  c: {}
  d: {receive_latency: 1us}
  e: {}
links:
  - {between: [a, b], rate: 1Gbps, propagation: 1us, ignore: [utilization is known]}
  - {between: [a, c], rate: 1Gbps}
  - {between: [b, d], rate: 1Gbps}
  - {between: [c, d], rate: 1Gbps}
  - {between: [d, e], rate: 1Gbps}
  - {between: [b, c], rate: 1Gbps, blocked: true}
ports:
  c->d:
    rate: 100Mbps
    propagation: 1us
    scheduler: priority
    latency: 2us
    min_latency: 1us
    reorders: true
    cut_through: 64B
    buffer: 1MB
    priority_map: {0: 1}
    background: {max_packet: 100B}
    min_fragment: 128B
    queues: {1: {preemptable: true}}
    ignore: [utilization is known]
  d->e: {scheduler: priority, gates: {entries: [{open: [0], for: 1ms}]}}
flows:
  routed: {from: a, to: e, via: b, avoid: c, period: 1ms, max_packet: 100B, budget: {delay: 1s, failures: 1}}
  tied: {from: a, to: d, prefer: c, period: 1ms, max_packet: 100B, policers: {c: {rate: 1Mbps, burst: 1kB}}, stream_handle: 4}
  copied: {replicas: [[a, b, d], [a, c, d]], period: 1ms, max_packet: 100B}
`, `
nodes: {a: {}, b: {}}
buses:
  lamps:
    nodes: [a, b]
    rate: 10Mbps
    opportunity: 20bit
    burst: 1
    burst_timer: 100bit
    node_count: 8
    propagation: 100ns
    ignore: [utilization is known]
flows: {f: {path: [a, b], period: 1ms, max_packet: 100B}}
`, `
scheduler: priority
queues: {1: {buffer: 1MB}}
gates: {entries: [{open: [1], for: 1ms}]}
background: {max_packet: 100B}
priority_map: {0: 1}
servers: {heir: {rate: 1Gbps}}
flows: {f: {path: [heir], period: 1ms, max_packet: 100B}}
`}

func TestEveryFieldOfTheSchemaIsTiedToAGoField(t *testing.T) {
	mappings := readMappings(t)
	var all []string
	for first, owner := range mappings.names {
		for _, field := range mappings.fields[first] {
			name := owner + "." + field.Name
			all = append(all, name)
			isDefault := owner == "#Class" && ties["#Flow"][field.Name] != ""
			if ties[owner][field.Name] == "" && !isDefault && !slices.Contains(assembled, name) && !slices.Contains(harmless, name) {
				t.Errorf("%s is accepted and then ignored: give it a Go field and list that in ties, or list it as assembled or harmless", name)
			}
		}
	}
	for _, name := range slices.Concat(tiedFields(), assembled, harmless) {
		if !slices.Contains(all, name) {
			t.Errorf("spec.cue has no %s", name)
		}
	}
}

func tiedFields() (names []string) {
	for owner, fields := range ties {
		for field := range fields {
			names = append(names, owner+"."+field)
		}
	}
	slices.Sort(names)
	return names
}

// To take a field out of a spec must change its Go field, or else be refused.
func TestEveryTieHolds(t *testing.T) {
	mappings := readMappings(t)
	holds := map[string]bool{}
	for _, spec := range fullSpecs {
		var document yaml.Node
		if err := yaml.Unmarshal([]byte(spec), &document); err != nil {
			t.Fatal(err)
		}
		whole := valuesOf(parse(t, "full.nc.yaml", spec))
		mappings.withoutEachField(document.Content[0], mappings.root, func(owner, field string) {
			name := owner + "." + field
			tied := ties[owner][field]
			if holds[name] || whole[tied] == "" {
				return
			}
			text, err := yaml.Marshal(&document)
			if err != nil {
				t.Fatal(err)
			}
			network, err := schema.Parse(t.Context(), "full.nc.yaml", text)
			holds[name] = err != nil || valuesOf(network)[tied] != whole[tied]
		})
	}
	for _, name := range tiedFields() {
		if !holds[name] {
			t.Errorf("%s does not reach its Go field: state it in fullSpecs, and fill the field in export*.go", name)
		}
	}
}

func TestEveryGoFieldIsFilled(t *testing.T) {
	filled := map[string]string{}
	for _, spec := range fullSpecs {
		maps.Copy(filled, valuesOf(parse(t, "full.nc.yaml", spec)))
	}
	var visit func(reflect.Type)
	visit = func(of reflect.Type) {
		switch of.Kind() {
		case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
			visit(of.Elem())
		case reflect.Struct:
			for field := range of.Fields() {
				name := of.Name() + "." + field.Name
				if !field.IsExported() || slices.Contains(remarks, name) {
					continue
				}
				if filled[name] == "" {
					t.Errorf("%s is never filled: do that in export*.go, and state it in fullSpecs", name)
				}
				if field.Type != reflect.TypeFor[schema.Span]() {
					visit(field.Type)
				}
			}
		}
	}
	visit(reflect.TypeFor[schema.Network]())
}

// valuesOf words all that each Go field holds in a network, by names such as
// Queue.Slot. It leaves out a field that is always zero, and where a span is.
func valuesOf(network *schema.Network) map[string]string {
	values := map[string]string{}
	var word func(reflect.Value) string
	word = func(value reflect.Value) string {
		var parts []string
		switch {
		case value.Type() == reflect.TypeFor[schema.Span]():
		case value.Kind() == reflect.Pointer && !value.IsNil():
			return word(value.Elem())
		case value.Kind() == reflect.Slice:
			for _, item := range value.Seq2() {
				parts = append(parts, word(item))
			}
		case value.Kind() == reflect.Struct:
			for field, inner := range value.Fields() {
				name := value.Type().Name() + "." + field.Name
				if field.IsExported() && !inner.IsZero() && !slices.Contains(remarks, name) {
					part := field.Name + ":" + word(inner)
					values[name] += part
					parts = append(parts, part)
				}
			}
		default:
			return fmt.Sprint(value)
		}
		return "{" + strings.Join(parts, " ") + "}"
	}
	word(reflect.ValueOf(network))
	return values
}

// mappings are those of spec.cue that have fields. Each goes by its first
// field, which all copies of its shape share.
type mappings struct {
	root   *shape.Shape
	names  map[*shape.Field]string
	fields map[*shape.Field][]shape.Field
}

func readMappings(t *testing.T) mappings {
	t.Helper()
	compiled, err := shape.Compile(schema.CUE(), "#Spec")
	if err != nil {
		t.Fatal(err)
	}
	m := mappings{compiled.Root, map[*shape.Field]string{}, map[*shape.Field][]shape.Field{}}
	for name, defined := range compiled.Definitions() {
		if len(defined.Fields) > 0 {
			m.names[&defined.Fields[0]] = name
		}
	}
	m.add(m.root, "#Spec")
	return m
}

// add names a mapping without a definition of its own by its place.
func (m mappings) add(s *shape.Shape, place string) {
	if s == nil {
		return
	}
	for _, inner := range slices.Concat(s.Items, []*shape.Shape{s.Rest, s.Entry}) {
		m.add(inner, place)
	}
	if len(s.Fields) == 0 {
		return
	}
	first := &s.Fields[0]
	if m.names[first] == "" {
		m.names[first] = place
	}
	m.fields[first] = s.Fields
	for _, field := range s.Fields {
		m.add(field.Shape(), m.names[first]+"."+field.Name)
	}
}

// withoutEachField calls try for each field within a node, while that field is taken out.
func (m mappings) withoutEachField(node *yaml.Node, s *shape.Shape, try func(owner, field string)) {
	content := node.Content
	if node.Kind == yaml.SequenceNode && s.Rest != nil {
		for _, item := range content {
			m.withoutEachField(item, s.Rest, try)
		}
	}
	for k := 0; node.Kind == yaml.MappingNode && k < len(content); k += 2 {
		inner := s.Entry
		if field := s.Field(content[k].Value); field != nil {
			inner = field.Shape()
			node.Content = slices.Concat(content[:k], content[k+2:])
			try(m.names[&s.Fields[0]], field.Name)
			node.Content = content
		}
		m.withoutEachField(content[k+1], inner, try)
	}
}
