package schema_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"nclint/schema"
)

func editorOf(t *testing.T, name string, data []byte) (*schema.Network, *schema.Editor) {
	t.Helper()
	network, err := schema.Parse(t.Context(), name, data)
	if err != nil {
		t.Fatal(err)
	}
	editor, err := schema.NewEditor(network)
	if err != nil {
		t.Fatal(err)
	}
	return network, editor
}

func change(path, value string) []schema.Change {
	return []schema.Change{{Path: strings.Split(path, "."), Value: value}}
}

// edited also requires that the editor's network is that of the new text.
func edited(t *testing.T, name string, data []byte, changes []schema.Change) []byte {
	t.Helper()
	_, editor := editorOf(t, name, data)
	edits, err := editor.Edits(changes)
	if err != nil {
		t.Fatal(err)
	}
	after, err := schema.ApplyEdits(data, edits)
	if err != nil {
		t.Fatal(err)
	}
	read, _ := editorOf(t, name, after)
	tried, err := editor.Network(t.Context(), changes)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range read.Flows {
		if got := tried.Flows[i]; got.Priority != want.Priority || got.Arrival[0].Burst.Value != want.Arrival[0].Burst.Value {
			t.Errorf("the editor's flow %s is not that of\n%s", want.Name, after)
		}
	}
	return after
}

const (
	editableYAML = `servers: {s: {rate: 1Gbps}, t: {rate: 1Gbps}}
flows:
  f: &base {path: [s], rate: 1Mbps, burst: &b "1kB"} # first
  g:
    path:
      - s
    priority: 1 # low
    rate: 1Mbps
    burst: *b # shared
  h:
    <<: *base
  i: {
    path: [s], rate: 1Mbps,
    burst: 3kB # last
  }
`
	editableJSON = `{"servers": {"s": {"rate": "1Gbps"}},
 "flows": {"f": {
   "path": ["s"],
   "rate": "1Mbps", "budget": {},
   "burst": "1kB",
   "priority": 1
 }}}`
	editableCUE = `_b: "1kB"
servers: s: rate: "1Gbps"
flows: f: {
	path: ["s"]
	rate: "1Mbps" // slow
	burst: _b
}
flows: g: {path: ["s"], rate: "\(1+1)Mbps", burst: "2kB", priority: 1}
`
)

var editable = map[string]string{"yaml": editableYAML, "json": editableJSON, "cue": editableCUE}

func TestChangesTouchOnlyTheirOwnText(t *testing.T) {
	for _, test := range []struct{ format, path, value, old, new string }{
		{"yaml", "flows.g.burst", "2kB", `"1kB"`, `"2kB"`},
		{"yaml", "flows.g.priority", "7", "1 # low", "7 # low"},
		{"yaml", "flows.f.priority", "7", `"1kB"}`, `"1kB", priority: 7}`},
		{"yaml", "flows.g.budget.delay", "1ms", "# shared\n", "# shared\n    budget: {delay: 1ms}\n"},
		{"yaml", "flows.h.priority", "2", "*base\n", "*base\n    priority: 2\n"},
		{"yaml", "flows.i.priority", "2", "3kB # last\n", "3kB, # last\n    priority: 2\n"},
		{"yaml", "flows.g.path", "[s, t]", "path:\n      - s", "path: [s, t]"},
		{"yaml", "name", "'a: b'", "  }\n", "  }\nname: \"a: b\"\n"},
		{"yaml", "flows.g.priority", "", "priority: 1 # low", "# low"},
		{"yaml", "flows.h", "", "  h:\n    <<: *base\n", ""},
		{"yaml", "servers.t", "", ", t: {rate: 1Gbps}", ""},
		{"json", "flows.f.burst", "2kB", `"1kB"`, `"2kB"`},
		{"json", "flows.f.max_packet", "64B", `"priority": 1`, "\"priority\": 1,\n   \"max_packet\": \"64B\""},
		{"json", "flows.f.budget.delay", "1ms", "{}", `{"delay": "1ms"}`},
		{"json", "flows.f.priority", "", ",\n   \"priority\": 1", ""},
		{"json", "flows.f.budget", "", `"budget": {},`, ""},
		{"cue", "flows.f.burst", "3kB", `"1kB"`, `"3kB"`},
		{"cue", "flows.f.priority", "3", "// slow\n", "// slow\n\tpriority: 3\n"},
		{"cue", "flows.g.max_packet", "64B", "priority: 1}", `priority: 1, max_packet: "64B"}`},
		{"cue", "flows.g.priority", "", ", priority: 1", ""},
	} {
		before := editable[test.format]
		got := string(edited(t, "a."+test.format, []byte(before), change(test.path, test.value)))
		if want := strings.Replace(before, test.old, test.new, 1); got != want {
			t.Errorf("%s = %s gives\n%s\nwant\n%s", test.path, test.value, got, want)
		}
	}
}

func TestChangesThatCannotBeMade(t *testing.T) {
	for _, test := range []struct{ format, path, value, want string }{
		{"yaml", "flows.f.burst", "2ms", "not a size"},
		{"yaml", "flows.f.burst", "[", "invalid YAML"},
		{"yaml", "flows.f.colour", "red", "unknown flow field"},
		{"yaml", "flows.f.path.0", "nowhere", "unknown server"},
		{"yaml", "flows.f.path.3", "s", "not a field"},
		{"yaml", "flows.f.jitter", "", "no such field"},
		{"yaml", "flows.h.rate", "", "written elsewhere"},
		{"cue", "flows.g.rate", "3Mbps", "computed"},
		{"cue", "servers.s.latency", "1us", "computed"},
	} {
		_, editor := editorOf(t, "a."+test.format, []byte(editable[test.format]))
		if _, err := editor.Network(t.Context(), change(test.path, test.value)); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s = %s: got %v, want %q", test.path, test.value, err, test.want)
		}
	}
}

func TestEditsKeepEncodingAndLineEnds(t *testing.T) {
	before := "# Größe\n" + editableYAML
	changes := append(change("flows.g.max_packet", "64B"), change("flows.i.burst", "4kB")...)
	after := string(edited(t, "a.yaml", []byte(before), changes))
	for _, charset := range []encoding.Encoding{unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.BigEndian, unicode.UseBOM)} {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			save := func(text string) []byte {
				data, err := charset.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", newline)))
				if err != nil {
					t.Fatal(err)
				}
				return data
			}
			if got := edited(t, "a.yaml", save(before), changes); !bytes.Equal(got, save(after)) {
				t.Errorf("%v with %q gives %q", charset, newline, got)
			}
		}
	}
}

func TestOverlappingEditsAreRefused(t *testing.T) {
	_, editor := editorOf(t, "a.yaml", []byte(editableYAML))
	edits, err := editor.Edits(append(change("flows.f.burst", "2kB"), change("flows.g.burst", "3kB")...))
	if _, refusal := schema.ApplyEdits([]byte(editableYAML), edits); err != nil || refusal == nil {
		t.Errorf("got %v and %v", err, refusal)
	}
}

func TestPathToAQuantityOfALargeFile(t *testing.T) {
	network, editor := editorOf(t, "a.yaml", []byte(strings.Repeat("# padding\n", 200_000)+editableYAML))
	if got := editor.PathTo(network.Flows[3].Arrival[0].Burst.Span); !slices.Equal(got, []string{"flows", "i", "burst"}) {
		t.Errorf("got %v", got)
	}
}

// A change that was tried on the file's network would say nothing of this one.
func TestAnAlteredNetworkIsNotTried(t *testing.T) {
	network, _ := editorOf(t, "a.yaml", []byte(editableYAML))
	network.Flows[0].Priority = 5
	editor, err := schema.NewEditor(network)
	if err != nil {
		t.Fatal(err)
	}
	_, err = editor.Network(t.Context(), change("flows.f.burst", "2kB"))
	if _, invalid := errors.AsType[*schema.InvalidError](err); err == nil || invalid {
		t.Errorf("got %v", err)
	}
}
