package schema_test

import (
	"path/filepath"
	"strings"
	"testing"

	"nclint/schema"
)

func TestGateChangeInScript(t *testing.T) {
	network, err := deploy(t, t.TempDir(), taprio+"flags 2", highest)
	if err != nil {
		t.Fatal(err)
	}
	editor, err := schema.NewEditor(network)
	if err != nil {
		t.Fatal(err)
	}
	if edits, err := editor.Edits(change("ports.a->b.gates.entries.0.for", "22.5us")); err != nil || edits[0].Text != "22500" {
		t.Errorf("got %v, %v", edits, err)
	}
	for path, value := range map[string]string{"gates.entries.0.for": "0.5ns", "gates.offset": "1us", "queues.1.idle_slope": "1Mbps"} {
		if edits, err := editor.Edits(change("ports.a->b."+path, value)); err == nil {
			t.Errorf("%s gives %v", path, edits)
		}
	}
}

func TestTrialsAtAPortWithAConfig(t *testing.T) {
	network, err := deploy(t, t.TempDir(), taprio+"flags 2", highest)
	if err != nil {
		t.Fatal(err)
	}
	editor, _ := schema.NewEditor(network)
	s := savedSpec{network, editor, func(text string) []byte { return []byte(text) }}
	if !s.compare(t, changesOf("ports.a->b.queues.1.buffer!=9kB; ports.a->b.gates.guard_band=13us; flows.log.priority=1")) {
		t.Error("what a port can have beside its config is refused")
	}
	tried, err := editor.Network(t.Context(), changesOf("ports.a->b.gates.entries.0.for=20.5ns; ports.a->b.queues.1.idle_slope=1Mbps"))
	if err != nil || tried.Servers[0].Gates.Entries[0].For.Value != 20.5e-9 || tried.Queues[1].IdleSlope.Value != 1e6 {
		t.Errorf("got %s", outcome(tried, err))
	}
}

func TestATrialInAForeignFormat(t *testing.T) {
	network, editor := editorOf(t, "a.xml", []byte(foreignFiles(t)["cabin.xml"]))
	changes := []schema.Change{{Path: []string{"flows", network.Flows[0].Name, "budget", "backlog"}, Value: "1kB", Alone: true}}
	if _, err := editor.Edits(changes); err == nil || !strings.Contains(err.Error(), "in this format") {
		t.Errorf("got %v", err)
	}
	if tried, err := editor.Network(t.Context(), changes); err != nil || tried.Flows[0].Budget.Backlog.Value != 8000 {
		t.Errorf("the trial fails: %v", err)
	}
}

func TestConvertWritesOutConfigs(t *testing.T) {
	folder := t.TempDir()
	network, err := deploy(t, folder, taprio+"flags 2\n"+cbs, "first: lowest, device: eth0")
	if err != nil {
		t.Fatal(err)
	}
	name := filepath.Join(folder, "a.nc.yaml")
	text, err := schema.Convert(t.Context(), name, []byte(network.Sources[name]))
	if err != nil {
		t.Fatal(err)
	}
	read, err := schema.Parse(t.Context(), "b.nc.yaml", text)
	if err != nil || strings.Contains(string(text), "config") {
		t.Fatalf("%v\n%s", err, text)
	}
	read.Servers[0].Config = new(schema.PortConfig)
	if got, want := outcome(read, nil), outcome(network, nil); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
