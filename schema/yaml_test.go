package schema_test

import (
	"strings"
	"testing"
)

func TestHexadecimalAndOctal(t *testing.T) {
	const spec = "servers: {0x10: {rate: 1Gbps}}\nflows: {f: {path: [&n 0x10], period: 1ms, max_packet: 1B, packets: *n, priority: 0o17}}"
	network := parse(t, "a.yaml", spec)
	if flow := network.Flows[0]; network.Servers[0].Name != "0x10" || flow.Packets != 16 || flow.Priority != 15 {
		t.Errorf("got server %s, %d packets and priority %d", network.Servers[0].Name, flow.Packets, flow.Priority)
	}
	_, editor := editorOf(t, "a.yaml", []byte(spec))
	for value, want := range map[string]int{"3": 3, "0xA": 10} {
		if tried, err := editor.Network(t.Context(), change("flows.f.priority", value)); err != nil || tried.Flows[0].Priority != want {
			t.Errorf("a change to %s does not give priority %d: %v", value, want, err)
		}
	}
	config, err := loadConfigText(t, "exclude: [0x10]\nrules: {stability-margin: {factor: 0x2}}")
	if err != nil || config.Exclude[0] != "0x10" || config.Settings.Rules[0].Options[0].Value != 2 {
		t.Errorf("got %+v, %v", config, err)
	}
}

func TestConfigInYAML12(t *testing.T) {
	config, err := loadConfigText(t, "%YAML 1.2\n---\ninclude: &all.xml [\"a\\/*.xml\", b?.xml]\n\t\nexclude: *all.xml\nrules: {utilization: {max: !!float 0.5}}")
	if err != nil || strings.Join(config.Exclude, " ") != "a/*.xml b?.xml" || config.Settings.Rules[0].Options[0].Value != 0.5 {
		t.Errorf("got %+v, %v", config, err)
	}
}

func TestChangesInYAML12(t *testing.T) {
	const before = "%YAML 1.2\n---\nservers: {\"s\\/1\": {rate: 1Gbps}}\n\t\nflows:\n" +
		"  f: &für:f {path: [\"s\\/1\"], rate: &r.1 1Mbps, burst: 1kB}\n" +
		"  g:\n    path:\n    -\ts/1\n    burst:\t2kB\t# tabs\n    ? rate\n    : *r.1\n...\n"
	for _, test := range []struct{ path, value, old, new string }{
		{"flows.f.burst", "3kB", "1kB", "3kB"},
		{"flows.g.burst", "3kB", "2kB", "3kB"},
		{"flows.g.rate", "2Mbps", "1Mbps", "2Mbps"},
		{"flows.f.priority", "7", "1kB}", "1kB, priority: 7}"},
		{"flows.g.priority", "7", "*r.1\n", "*r.1\n    priority: 7\n"},
		{"flows.f.path", "[s/1]", `["s\/1"]`, "[s/1]"},
		{"name", "n", "...", "name: n\n..."},
	} {
		got := string(edited(t, []byte(before), change(test.path, test.value)))
		if want := strings.Replace(before, test.old, test.new, 1); got != want {
			t.Errorf("%s = %s gives\n%s\nwant\n%s", test.path, test.value, got, want)
		}
	}
}
