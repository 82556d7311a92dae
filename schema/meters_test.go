package schema_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"nclint/schema"
)

const (
	meteredSpec = `scheduler: priority
nodes: {a: {}, sw: {}, b: {}}
links: [{between: [a, sw], rate: 100Mbps}, {between: [sw, b], rate: 100Mbps}]
ports: {sw->a: {config: sw.json}}
flows:
  f: {path: [a, sw, b], priority: 5, period: 1ms, max_packet: 1000B, stream_handle: 3, policers: {sw: {rate: 1Mbps, burst: 1MB}}}
  g: {path: [a, sw, b], priority: 2, period: 1ms, max_packet: 1000B}
`
	meteredConfig = `{"ietf-interfaces:interfaces": {"interface": [{"name": "p1"}]},
"ieee802-dot1cb-stream-identification:stream-identity": [{"index": 1, "handle": 3, "null-stream-identification": {}}],
"ieee802-dot1q-bridge:bridges": {"bridge": [{"name": "br", "component": [{"name": "c",
  "stream-gates": {"stream-gate-instance-table": [{"stream-gate-instance-id": 1, "admin-gate-states": "open"}]},
  "stream-filters": {"stream-filter-instance-table": [
    {"stream-filter-instance-id": 1, "stream-handle": 3, "priority-spec": "wildcard", "max-sdu-size": 1500, "stream-gate-ref": 1, "flow-meter-ref": 4, "flow-meter-enable": true}]},
  "flow-meters": {"max-flow-meter-instances": 8, "flow-meter-instance-table": [
    {"flow-meter-instance-id": 4, "committed-information-rate": "9000000", "committed-burst-size": 1200,
     "excess-information-rate": "0", "excess-burst-size": 0, "color-mode": "color-blind", "drop-on-yellow": false}]}}]}]}}`
)

func policersOf(network *schema.Network) (list string) {
	for _, flow := range network.Flows {
		for _, policer := range flow.Policers {
			list += fmt.Sprintf("%s %s %s; ", flow.Name, policer.Rate, policer.Burst)
		}
	}
	return list
}

func TestAMeterOfAConfigIsAPolicerOrUnmodelled(t *testing.T) {
	const stated, read = "f 1Mbps 1MB; ", "f 9000000bps 1200B; "
	for _, c := range []struct{ name, old, changed, policers, unmodelled string }{
		{"by its handle, at an idle port", "", "", read, ""},
		{"of an end station", "ieee802-dot1q-bridge:bridges", "ietf-system:system", read, ""},
		{"by its priority", `"stream-handle": 3, "priority-spec": "wildcard"`, `"wildcard": [null], "priority-spec": "two"`, stated + "g 9000000bps 1200B; ", ""},
		{"turned off", `"max-sdu-size": 1500, "stream-gate-ref": 1, "flow-meter-ref": 4, "flow-meter-enable": true`, `"flow-meter-ref": 4, "flow-meter-enable": false`, stated, ""},
		{"for all frames", `"stream-handle": 3`, `"wildcard": [null]`, stated, "it may count f and g"},
		{"another handle", `"stream-handle": 3`, `"stream-handle": 9`, stated, "no flow is known to be its stream"},
		{"short frames only", "1500", "500", stated, "its max-sdu-size drops f's frames"},
		{"two buckets", `"excess-burst-size": 0`, `"excess-burst-size": 9`, stated, "passes yellow frames"},
		{"colors", "color-blind", "color-aware", stated, "it is color-aware"},
		{"a bad number", "1200", `"lots"`, stated, "not valid"},
		{"no such meter", `"flow-meter-ref": 4`, `"flow-meter-ref": 5`, stated, "the file does not state it"},
		{"shared", `"flow-meter-enable": true}`, `"flow-meter-enable": true}, {"stream-handle": 8, "flow-meter-ref": 4}`, stated, "several filters share it"},
		{"a closed gate", `"open"`, `"closed"`, read, "this stream gate is not read"},
		{"new addresses", "null-stream", "dmac-vlan-stream", read, `"dmac-vlan-stream-identification" is not read`},
	} {
		t.Run(c.name, func(t *testing.T) {
			folder := t.TempDir()
			if err := os.WriteFile(filepath.Join(folder, "sw.json"), []byte(strings.Replace(meteredConfig, c.old, c.changed, 1)), 0o600); err != nil {
				t.Fatal(err)
			}
			network, err := schema.Parse(t.Context(), filepath.Join(folder, "a.nc.yaml"), []byte(meteredSpec))
			if err != nil {
				t.Fatal(err)
			}
			policers := policersOf(network)
			unmodelled := ""
			for _, problem := range network.Unmodelled {
				unmodelled += problem.Message
			}
			if policers != c.policers || !strings.Contains(unmodelled, c.unmodelled) || c.unmodelled == "" && unmodelled != "" {
				t.Errorf("got %q and %q, want %q and %q", policers, unmodelled, c.policers, c.unmodelled)
			}
			text := convert(t, filepath.Join(folder, "a.nc.yaml"), meteredSpec)
			want := strings.ReplaceAll(c.policers, "9000000bps", "9Mbps")
			if got := policersOf(parse(t, "converted.yaml", text)); got != want || !strings.Contains(text, c.unmodelled) {
				t.Errorf("the conversion has %q, want %q and a comment %q, in\n%s", got, want, c.unmodelled, text)
			}
		})
	}
}
