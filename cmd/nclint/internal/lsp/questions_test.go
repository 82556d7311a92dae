package lsp

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const (
	head     = "nodes:\n  plc: {}\n  sw1:\n  \"a, b\": {}\nlinks:\n- between: [plc, sw1]\nclasses: {fast: {}}\n"
	jsonSpec = "a.nc.json"
	cueSpec  = "a.nc.cue"
)

func TestCompletionInHalfWrittenText(t *testing.T) {
	for _, c := range []struct{ file, text, label, becomes, lacks string }{
		{spec, "‸", "flows", "flows: ", ""},
		{spec, head + "fl‸\n", "flows", "\nflows: \n", "servers"},
		{spec, "flows:\n  f:\n    period: 1ms\n    ‸\n    to: a\n", "jitter", "    jitter: \n", "burst"},
		{spec, "flows:\r\n  f:\r\n    per‸od: 1ms\r\n", "period", "    period: 1ms", ""},
		{spec, "flows:\n  f: {to: a, budget: {‸\n  g: {}\n", "delay", "{delay: \n", "period"},
		{spec, "flows:\n  f: {path: [a\n  g: {‸}\n", "from", "g: {from: }", ""},
		{spec, "flows:\n  f: &f {to: a,\n    ‸}\n", "from", "from: }", "to"},
		{spec, "links:\n  - rate: 1Gbps\n  - ‸\n", "rate", "  - rate: \n", ""},
		{spec, "links:\n- rate: 1Gbps\n  ‸\n", "between", "  between: ", "rate"},
		{spec, "gates:\n  entries:\n    - {open: [7], ‸", "for", "for: ", "open"},
		{spec, "name: |\n  flows:\nscheduler: ‸", "fifo", "scheduler: fifo", "flows"},
		{spec, "nodes: {a: {forwards: ‸}}", "false", "forwards: false}", ""},
		{spec, "overhead: 20‸ # bytes", "20B", "20B # bytes", "20us"},
		{spec, head + "flows:\n  𝄞: {from: ‸}", "a, b", `from: "a, b"}`, "fast"},
		{spec, head + "flows:\n  f:\n    path:\n      - plc\n      - s‸", "sw1", "- sw1", ""},
		{spec, head + "flows: {f: {to: [plc, 's‸", "sw1", "'sw1", ""},
		{spec, head + "flows: {f: {class: ‸", "fast", "class: fast", "plc"},
		{spec, head + "ports:\n  plc->sw1: {}\n  sw1-‸", "sw1->plc", "  sw1->plc: ", "plc->sw1"},
		{spec, "servers: {s: {}}\ngroups: {g: {at: ‸}}", "s", "at: s}", ""},
		{spec, "flows: {f: {}}\ngroups: {g: {flows: [‸]}}", "f", "[f]", ""},
		{spec, "ignore: [ut‸ by design]", "utilization", "[utilization by design]", ""},
		{spec, "tables: [data/‸]", "data/s.csv", "[data/s.csv]", ""},
		{".nclint.yaml", "rules:\n  ‸", "flow-delay", "  flow-delay: ", ""},
		{".nclint.yaml", "rules:\n  flow-delay: ‸", "off", ": off", "severity"},
		{jsonSpec, "{\n  \"flows\": {\n    \"f\": {\n      \"to\": \"a\"\n      \"‸\"\n", "period", `"period"`, "path"},
		{jsonSpec, `{"nodes":{"a":{}},"flows":{"f":{"from":‸}}}`, "a", `"from":"a"}`, ""},
		{jsonSpec, `{‸}`, "name", `{"name": }`, ""},
		{cueSpec, "import \"nclint.dev/schema\"\nschema.#Spec\nflows: f: {\n\t‸\n}", "period", "\tperiod: ", ""},
		{cueSpec, "nodes: a: {}\nflows: {\n\tfor i in [1, 2] {\n\t\t\"f\\(i)\": {to: \"‸\"}\n", "a", `to: "a"}`, ""},
		{cueSpec, "flows: [string]: budget: ‸", "delay", "budget: delay: ", ""},
		{cueSpec, "gates: entries: [{‸}]", "for", `{"for": }`, ""},
	} {
		e := newEditor(t, "data/s.csv", "")
		e.completes(c.file, c.text, c.label, c.becomes, c.lacks)
	}
}

func (e *editor) completes(file, text, label, becomes, lacks string) {
	e.Helper()
	list := call[completionList](e, "textDocument/completion", e.write(file, text))
	find := func(label string) int {
		return slices.IndexFunc(list.Items, func(item completionItem) bool { return item.Label == label })
	}
	if k := find(label); k < 0 || find(lacks) >= 0 {
		e.Errorf("%q: want %q and not %q among %+v", text, label, lacks, list.Items)
	} else if got := edited(e.texts[file], list.Items[k].TextEdit); !strings.Contains(got, becomes) {
		e.Errorf("%q becomes %q", text, got)
	}
}

func TestNoCompletionWhereNothingIsKnown(t *testing.T) {
	e := newEditor(t)
	for _, text := range []string{"# fl‸", "name: a # ‸", "flows:‸", "flows:\n  ‸", "name: ‸", "bogus:\n  ‸", "ignore: [utilization by ‸]", head + "flows: {f: {path: ‸}}"} {
		if got := call[*completionList](e, "textDocument/completion", e.write(spec, text)); got != nil {
			t.Errorf("%q: got %+v", text, got)
		}
	}
}

func TestNamesCrossBetweenASpecAndItsTable(t *testing.T) {
	e, listing := newEditor(t, "s.csv", streams), plant+"tables: [s.csv]\n"
	e.write(spec, listing)
	e.shows(spec)
	e.completes(spec, listing+"groups: {g: {flows: [‸", "sensor", "[sensor", "")
	if got := call[location](e, "textDocument/definition", e.write(spec, listing+"groups: {g: {flows: [sen‸sor")); got.URI != e.uri("s.csv") || covered(streams, got.Range) != "sensor" {
		t.Errorf("got %+v", got)
	}
	e.write(spec, listing)
	e.shows(spec)
	e.completes("s.csv", "Name;To;Period (ms)\nf;plc ‸;1\n", "arm", "plc arm;1", "")
	e.completes("s.csv", "name,budget.‸\n", "delay", "budget.delay\n", "period")
	e.hovers("s.csv", "name,Max Pa‸cket (B)\n", "largest frame")
	e.hovers("s.csv", strings.Replace(streams, "sensor", "sen‸sor", 1), "flow sensor\ndelay ≤ ")
}

func TestDefinition(t *testing.T) {
	e := newEditor(t, "s.csv", "")
	for text, want := range map[string]textRange{
		"flows:\n  f: {path: [plc, sw‸1":   {position{2, 2}, position{2, 5}},
		"flows:\n  f:\n    class: fast‸\n": {position{6, 10}, position{6, 14}},
		"ports:\n  ‸sw1->plc:\n":           {position{5, 12}, position{5, 20}},
		"tables: [s.‸csv]":                 {},
	} {
		if got := call[*location](e, "textDocument/definition", e.write(spec, head+text)); got == nil || got.Range != want {
			t.Errorf("%q: got %+v", text, got)
		}
	}
	if got := call[*location](e, "textDocument/definition", e.write(spec, head+"name: pl‸c")); got != nil {
		t.Errorf("got %+v", got)
	}
}

func (e *editor) hovers(file, text string, phrases ...string) {
	e.Helper()
	got := call[hoverResult](e, "textDocument/hover", e.write(file, text)).Contents.Value
	for _, phrase := range phrases {
		if !strings.Contains(got, phrase) {
			e.Errorf("%q gives no %q:\n%s", text, phrase, got)
		}
	}
}

// One flow at one server waits for its own burst: 1000 B at 8 Mbps take 1 ms.
const lone = "servers:\n  s: {rate: 8Mbps, buffer: 2kB}\nflows:\n  f: {path: [s], rate: 2Mbps, burst: 1000B, max_packet: 0, budget: {delay: \"2ms\"}}\n"

func TestHover(t *testing.T) {
	e := newEditor(t)
	at := func(text, word string) string { return strings.Replace(text, word, "‸"+word, 1) }
	e.hovers(spec, at(lone, "f: "), "flow f\ndelay ≤ 1 ms, within its budget of 2ms")
	e.hovers(spec, at(lone, "s]"), "server s\nload 25.0% of 8 Mbps\nbacklog ≤ 1 kB, within its buffer of 2kB")
	e.hovers(spec, at(late, "control"), "over its budget of 400us", "sw1->arm")
	e.hovers(spec, at(plant, "sw1: "), "node sw1", "sw1->arm")
	e.hovers(spec, at(plant, "sw1, arm], rate"), "link sw1<->arm", "node sw1")
	shaped := plant + "ports:\n  sw1->arm: {queues: {0: {idle_slope: 50Mbps}}}\n"
	e.hovers(spec, at(shaped, "sw1->arm"), "port sw1->arm", "sw1->arm/0")
	e.hovers(spec, at(shaped, "0: {idle"), "QUEUE", "sw1->arm/0")
	e.hovers(spec, "flows:\n  f: {per‸iod: 1ms, [", "between two sendings", "such as 16us")
	e.hovers(spec, "flows:\n  ‸f: {", "no bounds")
	e.hovers(spec, "ignore: [util‸ization by design]", "load")
	e.hovers(cueSpec, "servers: s: rate: \"8Mbps\"\nflows: {for i in [1, 2] {\"f‸\\(i)\": {path: [\"s\"], rate: \"1Mbps\", burst: \"1kB\"}}}", "flow f1", "flow f2")
}

func TestInlayHints(t *testing.T) {
	e := newEditor(t)
	shown := func(text string) (lines []string) {
		for _, hint := range call[[]inlayHint](e, "textDocument/inlayHint", e.write(spec, text)) {
			before := covered(text, textRange{position{Line: hint.Position.Line}, hint.Position})
			lines = append(lines, before[strings.LastIndex(before, " ")+1:]+" "+hint.Label)
		}
		return lines
	}
	shared := strings.Replace(lone, "f: {", "f: &f {", 1) + "  g: *f\n"
	cutOff := "nodes: {a: {}, b: {}}\nlinks: [{between: [a, b], rate: 8Mbps}]\n" +
		"flows: {f: {path: [a, b], rate: 2Mbps, burst: 1000B, max_packet: 0, budget: {delay: 5ms, failures: 1}}}"
	// Without a<->b, f joins g at a->c, and then crosses c->b, which is idle until then.
	detour := "nodes:\n  a: {}\n  b: {}\n  c: {forwards: true, buffer: 3kB}\nports: {a->c: {buffer: 4kB}}\n" +
		"links: [{between: [a, b], rate: 8Mbps}, {between: [a, c], rate: 8Mbps}, {between: [c, b], rate: 1Gbps}]\nflows:\n" +
		"  f: {from: a, to: b, rate: 0, burst: 1000B, max_packet: 1000B, budget: {failures: 1}}\n" +
		"  g: {path: [a, c], rate: 0, burst: 500B, max_packet: 0}\n"
	for text, want := range map[string][]string{
		detour: {"4kB bound 0.5 kB, 1.5 kB after a failure", "3kB bound 1 kB after a failure"},
		lone:   {`"2ms" bound 1 ms`, "2kB bound 1 kB"},
		shared: {`"2ms" bound 2.667 ms (worst of 2)`, "2kB bound 2 kB"},
		strings.Replace(lone, "2Mbps", "9Mbps", 1): {`"2ms" no bound`, "2kB no bound"},
		cutOff:     {"5ms bound 1 ms, unbounded after a failure"},
		lone + "[": nil,
	} {
		if diff := cmp.Diff(want, shown(text)); diff != "" {
			t.Errorf("%s(-want +got):\n%s", text, diff)
		}
	}
	if e.refreshes > 0 {
		t.Error("the editor was told to ask again for the document that it edits")
	}
	e.write(".nclint.yaml", "method: tfa")
	if shown(lone); e.refreshes == 0 {
		t.Error("the editor was not told of a new config")
	}
}

// A panic would come back as an error, which fails the call.
func TestEveryQuestionHasAnAnswerInAnyText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, example := range []string{"tsn-ring.nc.yaml", "sink-tree.nc.json", "ring.nc.cue"} {
		data, err := os.ReadFile(filepath.Join("../../../../examples", example))
		if err != nil {
			t.Fatal(err)
		}
		e, text := newEditor(t), []rune(string(data))
		for range 40 {
			cut := random.IntN(len(text))
			params := e.write(example, string(text[:cut])+"‸"+string(text[min(cut+random.IntN(40), len(text)):]))
			for _, method := range []string{"completion", "definition", "hover", "inlayHint"} {
				call[json.RawMessage](e, "textDocument/"+method, params)
			}
		}
	}
}
