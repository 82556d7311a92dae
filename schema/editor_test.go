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
func edited(t *testing.T, data []byte, changes []schema.Change) []byte {
	t.Helper()
	const name = "a.yaml"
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

const editableYAML = `servers: {s: {rate: 1Gbps}, t: {rate: 1Gbps}}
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

func TestNewFieldsGoInTheOrderOfTheSchema(t *testing.T) {
	got := edited(t, []byte(editableYAML), changesOf("flows.g.budget.delay=1ms; flows.g.max_packet=64B"))
	want := strings.Replace(editableYAML, "# shared\n", "# shared\n    max_packet: 64B\n    budget: {delay: 1ms}\n", 1)
	if string(got) != want {
		t.Errorf("got %s", got)
	}
}

func TestChangesThatLeaveNoValidSpec(t *testing.T) {
	_, editor := editorOf(t, "a.yaml", []byte(editableYAML))
	for _, test := range []struct{ path, value, want string }{
		{"flows.f.burst", "2ms", "not a size"},
		{"flows.f.burst", "[", "invalid YAML"},
		{"flows.f.colour", "red", "unknown flow field"},
		{"flows.f.prioirty", "1", "unknown flow field"},
		{"flows.f.period", "1ms", "cannot be given with"},
		{"flows.f.budget.delay", "1kB", "not a time"},
		{"flows.f.path.0", "nowhere", "unknown server"},
		{"flows.f.path.3", "s", "not a field"},
		{"flows.f.jitter", "", "no such field"},
		{"flows.h.rate", "", "has no rate"},
		{"servers.s", "", "unknown server"},
		{"flows", "", "no flows"},
	} {
		if _, err := editor.Network(t.Context(), change(test.path, test.value)); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s = %s: got %v, want %q", test.path, test.value, err, test.want)
		}
	}
	if _, err := editor.Network(t.Context(), change("flows.f.burst", "2kB")); err != nil {
		t.Errorf("the mistakes have harmed the editor: %v", err)
	}
}

func readAfter(t *testing.T, editor *schema.Editor, changes []schema.Change) (*schema.Network, error) {
	t.Helper()
	edits, err := editor.Edits(changes)
	if err != nil {
		return nil, err
	}
	return editor.Read(t.Context(), edits)
}

// changesOf reads "path=value; path=value". A path that ends in ! is changed alone.
func changesOf(text string) (changes []schema.Change) {
	for one := range strings.SplitSeq(text, "; ") {
		path, value, _ := strings.Cut(one, "=")
		path, alone := strings.CutSuffix(path, "!")
		changes = append(changes, schema.Change{Path: strings.Split(path, "."), Value: value, Alone: alone})
	}
	return changes
}

func TestWhereAndHowChangesAreWritten(t *testing.T) {
	for _, test := range []struct{ name, changes, want string }{
		{"block.yaml", "flows.f1.priority!=7", "f1: {<<: *base, priority: 7} # c9"},
		{"block.yaml", "flows.f1.budget.delay!=1s; flows.f0.priority=6", "f1: {<<: *base, budget: {delay: 1s}}"},
		{"block.yaml", "flows.f2.period!=1s", "*base\n    period: 1s\n"},
		{"block.yaml", "flows.f3.priority!=1; flows.f3.priority!=7; flows.f3.packets!=2", "{class: k, packets: 2, priority: 7}"},
		{"block.yaml", "flows.f3.priority=7", "max_packet: 100B, priority: 7,"},
		{"block.yaml", "flows.f3.via=t; flows.f3.via=", "f3: {class: k}"},
		{"block.yaml", "flows.f3.budget!={delay: 1s}; flows.f3.budget.jitter=2s", "{class: k, budget: {delay: 1s, jitter: 2s}}"},
		{"block.yaml", "flows.f5.period!=1s; flows.f5.path!=[a, s, t, b]", "path: [a, s, t, b], period: 1s, budget: *budget}"},
		{"block.yaml", "flows.f0.path=[a, s, t, b]", "- s\n      # c7\n      - t\n      - b\n"},
		{"block.yaml", "flows.f6.priority_at.a->s=", "priority_at: {}\n"},
		{"block.yaml", "links.2.rate!=10Gbps", "between: [s, t]\n  rate: 10Gbps\n"},
		{"flow.yaml", "flows.f0.via=t; flows.f0.priority=; flows.f0.budget=", "{from: a, to: b, via: t, period: 1ms, max_packet: 100B}, #"},
		{"plain.json", "flows.f0.path=[a, s, t, b]", "\"s\",\n        \"t\",\n        \"b\"\n"},
		{"tables.yaml", "ports.a->s.buffer=1MB; ports.s->b.buffer=2MB", "ports:\n  a->s: {buffer: 1MB}\n  s->b: {buffer: 2MB}\nclasses"},
		{"program.cue", "flows.f1.period!=2ms", `#Def & {priority: 3, period: "2ms"}`},
		{"program.cue", "flows.f2.priority!=2", "f2: _base & {priority: 2}\n"},
		{"program.cue", "flows.f3.priority!=2; flows.f3.path!=[a, s, t, b]", `f3: {path: ["a", "s", "t", "b"], period: "1ms", max_packet: "64B", priority: 2,`},
		{"program.cue", "flows.f3.budget.jitter!=2ms", `budget: {delay: "1ms", jitter: "2ms"}, offset`},
		{"program.cue", "flows.f6.priority!=2", "\"64B\"\nflows: f6: priority: 2\n"},
	} {
		s := saveSpec(t, test.name, unicode.UTF8, "\n")
		read, err := readAfter(t, s.editor, changesOf(test.changes))
		if err != nil || !s.compare(t, changesOf(test.changes)) {
			t.Errorf("%s: %v", test.changes, err)
		} else if got := read.Sources[read.Span.File]; !strings.Contains(got, test.want) {
			t.Errorf("%s gives\n%s\nwant\n%s", test.changes, got, test.want)
		}
	}
}

func TestChangesThatCanBeTriedAndNotWritten(t *testing.T) {
	priorities := func(n *schema.Network) (all []float64) {
		for _, flow := range n.Flows {
			all = append(all, float64(flow.Priority))
		}
		return all
	}
	bytesOrHops := func(n *schema.Network) (all []float64) {
		for _, flow := range n.Flows {
			all = append(all, flow.MaxPacket.Value/8+float64(len(flow.Paths[0].Servers))/10)
		}
		return all
	}
	for _, test := range []struct {
		name, changes, reason string
		measure               func(*schema.Network) []float64
		want                  []float64
	}{
		{"block.yaml", "flows.f0.priority!=7", "others take it", priorities, []float64{7, 1, 3, 2, 4, 1, 0}},
		{"block.yaml", "flows.f3.priority=", "written elsewhere", priorities, []float64{1, 1, 3, 0, 4, 1, 0}},
		{"block.yaml", "flows.f0.budget=", "anchor &budget", priorities, []float64{1, 1, 3, 2, 4, 1, 0}},
		{"block.yaml", "flows.f0.path=[s, t, c]", "comment", bytesOrHops, []float64{200.2, 200.2, 200.2, 100.2, 100.2, 200.2, 64.3}},
		{"program.cue", "flows.f4.priority!=7", "generated", priorities, []float64{1, 3, 0, 5, 7, 5, 0}},
		{"program.cue", "flows.f1.priority!=7", "conflict", priorities, []float64{1, 7, 0, 5, 5, 5, 0}},
		{"program.cue", "flows.f1.via!=t", "conflict", bytesOrHops, []float64{200.2, 100.3, 100.2, 64.2, 64.2, 64.2, 64.2}},
		{"program.cue", "flows.f4.max_packet=70B", "it is computed", bytesOrHops, []float64{200.2, 100.2, 100.2, 64.2, 70.2, 70.2, 64.2}},
	} {
		editor := saveSpec(t, test.name, unicode.UTF8, "\n").editor
		if _, err := readAfter(t, editor, changesOf(test.changes)); err == nil || !strings.Contains(err.Error(), test.reason) {
			t.Errorf("%s: got %v, want %q", test.changes, err, test.reason)
		}
		if tried, err := editor.Network(t.Context(), changesOf(test.changes)); err != nil {
			t.Errorf("%s: %v", test.changes, err)
		} else if got := test.measure(tried); !slices.Equal(got, test.want) {
			t.Errorf("%s gives %v, want %v", test.changes, got, test.want)
		}
	}
}

func TestOneItemOfAListInAClass(t *testing.T) {
	text := "servers: {s: {rate: 1Gbps}}\nclasses: {k: {path: [s], arrival: [{rate: 1Mbps, burst: 1kB}]}}\nflows: {f: {class: k}, g: {class: k}}\n"
	got := edited(t, []byte(text), changesOf("flows.f.arrival.0.burst!=2kB; flows.f.arrival.0.rate!=2Mbps"))
	if want := "f: {class: k, arrival: [{rate: 2Mbps, burst: 2kB}]}, g: {class: k}"; !strings.Contains(string(got), want) {
		t.Errorf("got %s", got)
	}
}

func TestPathToComputedValues(t *testing.T) {
	s := saveSpec(t, "program.cue", unicode.UTF8, "\n")
	flow := s.network.Flows[5]
	if got := s.editor.PathTo(flow.MaxPacket.Span); !slices.Equal(got, []string{"flows", "f4", "max_packet"}) {
		t.Errorf("equal values have the path %v", got)
	}
	if got := s.editor.PathTo(flow.Period.Span); got != nil {
		t.Errorf("values that differ have the path %v", got)
	}
}

func TestSpansInATrial(t *testing.T) {
	s := saveSpec(t, "block.yaml", unicode.UTF8, "\n")
	tried, err := s.editor.Network(t.Context(), changesOf("flows.f1.period!=5ms; flows.f3.period!=5ms; flows.f6.period!=5ms"))
	if err != nil {
		t.Fatal(err)
	}
	uses := map[schema.Span]int{}
	for _, flow := range tried.Flows {
		uses[flow.Period.Span]++
	}
	for _, i := range []int{1, 3, 6} {
		period := tried.Flows[i].Period
		if _, text, _ := period.Rewrite(0.007, true); uses[period.Span] != 1 || text != "7ms" {
			t.Errorf("the period of f%d has a span with %d uses, and is rewritten as %q", i, uses[period.Span], text)
		}
	}
	if got, want := tried.Flows[6].Period.Span, s.network.Flows[6].Period.Span; got != want {
		t.Errorf("a value has moved from %v to %v", want, got)
	}
}

func TestWhatIsReadCanBeEditedAgain(t *testing.T) {
	read, err := readAfter(t, saveSpec(t, "tables.yaml", unicode.UTF8, "\n").editor, changesOf("flows.f1.offset!=1us"))
	if err != nil {
		t.Fatal(err)
	}
	editor, err := schema.NewEditor(read)
	if err != nil {
		t.Fatal(err)
	}
	span := read.Flows[1].Offset.Span
	if edits, err := editor.Edits([]schema.Change{{Path: editor.PathTo(span), Value: "2us"}}); err != nil || !slices.Equal(edits, []schema.Edit{{Span: span, Text: "2us"}}) {
		t.Errorf("got %v, %v", edits, err)
	}
}

func TestEditsKeepEncodingAndLineEnds(t *testing.T) {
	before := "# Größe\n" + editableYAML
	changes := append(change("flows.g.max_packet", "64B"), change("flows.i.burst", "4kB")...)
	after := string(edited(t, []byte(before), changes))
	for _, charset := range []encoding.Encoding{unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.BigEndian, unicode.UseBOM)} {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			save := func(text string) []byte {
				data, err := charset.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", newline)))
				if err != nil {
					t.Fatal(err)
				}
				return data
			}
			if got := edited(t, save(before), changes); !bytes.Equal(got, save(after)) {
				t.Errorf("%v with %q gives %q", charset, newline, got)
			}
		}
	}
}

func TestOverlappingEditsAreRefused(t *testing.T) {
	edit := schema.Edit{Span: schema.Span{File: "a.yaml", Line: 1, Column: 1, EndLine: 1, EndColumn: 3}}
	if _, err := schema.ApplyEdits([]byte(editableYAML), []schema.Edit{edit, edit}); err == nil {
		t.Error("they are made")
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
