package diff

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"nclint/schema"
)

func TestEveryFieldOfANetworkCanBeCompared(t *testing.T) {
	var check func(id string, of reflect.Type, integers schema.EntryKind, rule fieldRule)
	check = func(id string, of reflect.Type, integers schema.EntryKind, rule fieldRule) {
		switch of.Kind() {
		case reflect.Bool, reflect.String, reflect.Float64:
		case reflect.Int, reflect.Int64:
			if integers == "" {
				t.Errorf("%s holds integers: say in fieldRules whether they are numbers or indexes, or list it in notInputs", id)
			}
		case reflect.Map:
			check(id, of.Key(), rule.keys, rule)
			check(id, of.Elem(), integers, rule)
		case reflect.Pointer, reflect.Slice, reflect.Array:
			check(id, of.Elem(), integers, rule)
		case reflect.Struct:
			for _, field := range inputFieldsOf(of) {
				declared := of.Field(field.index)
				check(of.Name()+"."+declared.Name, declared.Type, field.values, field.fieldRule)
			}
		default:
			t.Errorf("%s is a %s, which inputReader cannot read", id, of.Kind())
		}
	}
	network := reflect.TypeFor[schema.Network]()
	check("Network", network, "", fieldRule{})
	for _, name := range []string{"Flows", "Links", "Nodes", "Servers", "Queues", "Groups"} {
		entries, _ := network.FieldByName(name)
		check(name, entries.Type, "", fieldRule{})
	}
}

const car = `scheduler: priority
overhead: 20B
nodes: {ecu: {}, sw: {latency: 5us}, up: {}, down: {}, brake: {}, lamp: {}}
links:
  - {between: [ecu, sw], rate: 1Gbps}
  - {between: [sw, up], rate: 1Gbps}
  - {between: [sw, down], rate: 1Gbps}
  - {between: [up, brake], rate: 1Gbps}
  - {between: [down, brake], rate: 1Gbps}
  - {between: [sw, lamp], rate: 100Mbps}
ports:
  sw->lamp: {gates: {entries: [{open: [0, 7], for: 600us}, {open: [7], for: 400us}]}}
flows:
  stop: {from: ecu, to: brake, via: [up], period: 1ms, max_packet: 128B, priority: 7}
  all: {paths: [[ecu, sw, lamp], [ecu, sw, up], [ecu, sw, down]], period: 1ms, max_packet: 100B}
`

func TestChangedInputs(t *testing.T) {
	parse := func(text string) *schema.Network {
		network, err := schema.Parse(t.Context(), "car.nc.yaml", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return network
	}
	for _, test := range []struct {
		old, new string
		want     []string
	}{
		{"priority: 7", "priority: 1", []string{"flow stop|priority|7|1"}},
		{"priority: 7", "priority: 7, priority_at: {sw->up: 2}", []string{"flow stop|priority_at|-|{sw->up: 2}"}},
		{"via: [up]", "via: [down]", []string{"flow stop|path|[ecu, sw, up, brake]|[ecu, sw, down, brake]", "flow stop|via|[up]|[down]"}},
		{"overhead: 20B", "overhead: 24B", []string{"network|overhead|20B|24B", "network|min_frame|64B|60B"}},
		{"rate: 100Mbps", "rate: 1Gbps", []string{"server sw->lamp|rate|100Mbps|1Gbps"}},
		{"open: [7]", "open: [6]", []string{"server sw->lamp|gates.entries[1].open|[7]|[6]"}},
		{"ports:\n", "ports:\n  sw->up: {queues: {7: {idle_slope: 9Mbps}}}\n", []string{"queue sw->up/7|idle_slope|-|9Mbps"}},
		{"[ecu, sw, up], ", "", []string{"flow all|paths[1]|{path: [ecu, sw, up], to: up}|-"}},
		{"lamp: {}}", "lamp: {}, horn: {}}", []string{"node horn|(added)|-|{}"}},
		{"links:\n", "links:\n  - {between: [up, down], rate: 1Gbps}\n", []string{"link down<->up|(added)|-|{}"}},
		// Neither another unit, another order nor a budget is a changed input.
		{"period: 1ms", "period: 1000us", nil},
		{"ecu: {}, sw: {latency: 5us}, up: {}", "up: {}, sw: {latency: 5us}, ecu: {}", nil},
		{"[ecu, sw, lamp], [ecu, sw, up]", "[ecu, sw, up], [ecu, sw, lamp]", nil},
		{"[ecu, sw], rate", "[sw, ecu], rate", nil},
		{"open: [0, 7]", "open: [7, 0]", nil},
		{"priority: 7", "priority: 7, budget: {delay: 1ms}", nil},
	} {
		d := Diff{inputs: compareInputs(parse(car), parse(strings.Replace(car, test.old, test.new, 1)))}
		var got []string
		for _, row := range d.inputRows() {
			got = append(got, strings.Join(row.cells(func(text string) string { return text }), "|"))
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%q to %q: got %q, want %q", test.old, test.new, got, test.want)
		}
	}
}
