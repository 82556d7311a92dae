package edit_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"nclint/schema/internal/edit"
)

var samples = map[string]string{
	"yaml": `servers: {s: {rate: 1Gbps}, t: {rate: 1Gbps}}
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
`,
	"json": `{"servers": {"s": {"rate": "1Gbps"}},
 "flows": {"f": {
   "path": ["s"],
   "rate": "1Mbps", "budget": {},
   "burst": "1kB",
   "priority": 1
 }}}`,
	"cue": `_b: "1kB"
servers: s: rate: "1Gbps"
flows: f: {
	path: ["s"]
	rate: "1Mbps" // slow
	burst: _b
}
flows: g: {path: ["s"], rate: "\(1+1)Mbps", burst: "2kB", priority: 1}
`,
}

func TestChangesTouchOnlyTheirOwnText(t *testing.T) {
	for _, test := range []struct{ format, changes, old, new string }{
		{"yaml", "flows.g.burst=2kB", `"1kB"`, `"2kB"`},
		{"yaml", "flows.f.burst=2kB; flows.g.burst=4kB", `"1kB"`, `"4kB"`},
		{"yaml", "flows.g.burst!=2kB", "*b # shared", "2kB # shared"},
		{"yaml", "flows.g.priority=7", "1 # low", "7 # low"},
		{"yaml", "flows.f.priority=7", `"1kB"}`, `"1kB", priority: 7}`},
		{"yaml", "flows.g.budget.delay=1ms", "# shared\n", "# shared\n    budget: {delay: 1ms}\n"},
		{"yaml", "flows.h.priority=2", "*base\n", "*base\n    priority: 2\n"},
		{"yaml", "flows.h.rate!=2Mbps", "*base\n", "*base\n    rate: 2Mbps\n"},
		{"yaml", "flows.i.priority=2", "3kB # last\n", "3kB, # last\n    priority: 2\n"},
		{"yaml", "flows.g.path=[s, t]", "      - s\n", "      - s\n      - t\n"},
		{"yaml", "name='a: b'", "  }\n", "  }\nname: \"a: b\"\n"},
		{"yaml", "flows.g.priority=", "priority: 1 # low", "# low"},
		{"yaml", "flows.h=", "  h:\n    <<: *base\n", ""},
		{"yaml", "servers.t=", ", t: {rate: 1Gbps}", ""},
		{"json", "flows.f.burst=2kB", `"1kB"`, `"2kB"`},
		{"json", "flows.f.max_packet=64B", `"priority": 1`, "\"max_packet\": \"64B\",\n   \"priority\": 1"},
		{"json", "flows.f.budget.delay=1ms", "{}", `{"delay": "1ms"}`},
		{"json", "flows.f.priority=", ",\n   \"priority\": 1", ""},
		{"json", "flows.f.budget=", `"budget": {},`, ""},
		{"cue", "flows.f.burst=3kB", `"1kB"`, `"3kB"`},
		{"cue", "flows.f.burst!=3kB", "burst: _b", `burst: "3kB"`},
		{"cue", "flows.f.priority=3", "burst: _b\n", "burst: _b\n\tpriority: 3\n"},
		{"cue", "flows.g.max_packet=64B", "priority: 1}", `max_packet: "64B", priority: 1}`},
		{"cue", "flows.g.priority=", ", priority: 1", ""},
	} {
		before := samples[test.format]
		want := strings.Replace(before, test.old, test.new, 1)
		if got, err := rewrite(t, test.format, before, test.changes); err != nil || got != want {
			t.Errorf("%s gives %v\n%s\nwant\n%s", test.changes, err, got, want)
		}
	}
}

func TestLayoutsAreKept(t *testing.T) {
	for _, test := range []struct{ format, before, changes, want string }{
		{"yaml", "a:\nb: 1\n", "a.rate=1", "a: {rate: 1}\nb: 1\n"},
		{"yaml", "a:\n  rate: 1\nb: 1\n", "a.rate=", "a: {}\nb: 1\n"},
		{"yaml", "a:\n  rate: 1\n", "a.rate=; a.burst=2", "a:\n  burst: 2\n"},
		{"yaml", "a:\n- rate: 1\n", "a.0.burst=2", "a:\n- rate: 1\n  burst: 2\n"},
		{"yaml", "a: [x, y, z]\n", "a=[x, v, w, z]", "a: [x, v, w, z]\n"},
		{"yaml", "a:\n- x # one\n- y\n- z # two\n", "a=[x, w, z]", "a:\n- x # one\n- w\n- z # two\n"},
		{"yaml", "a: &a {rate: 1}\nb: *a\n", "b.burst!=2", "a: &a {rate: 1}\nb: {<<: *a, burst: 2}\n"},
		{"yaml", "a: &a {rate: 1}\nb: {<<: *a, rate: 2}\n", "b.rate=", "a: &a {rate: 1}\nb: {<<: *a}\n"},
		{"yaml", "a: x\n", "a='#1'", "a: \"#1\"\n"},
		{"yaml", "a: 1\n", "flows.f.rate=1; flows.g.rate=2", "a: 1\nflows:\n  f: {rate: 1}\n  g: {rate: 2}\n"},
		{"json", `{"a": [1, 2]}`, "a.1=16", `{"a": [1, 16]}`},
		{"cue", "a: rate: 1\nb: {c: rate: 1}\n", "b.c.burst=2", "a: rate: 1\nb: {c: {rate: 1, burst: 2}}\n"},
		{"cue", "_d: {rate: 1}\nflows: f: _d\n", "flows.f.burst!=2", "_d: {rate: 1}\nflows: f: _d & {burst: 2}\n"},
		{"cue", "#D: {rate: *1 | int}\nflows: f: #D & {}\n", "flows.f.rate!=2", "#D: {rate: *1 | int}\nflows: f: #D & {rate: 2}\n"},
		{"cue", "flows: f: null\n", "flows.f.rate=1", "flows: f: {rate: 1}\n"},
	} {
		if got, err := rewrite(t, test.format, test.before, test.changes); err != nil || got != test.want {
			t.Errorf("%s in %q gives %q, %v; want %q", test.changes, test.before, got, err, test.want)
		}
	}
}

func TestWhatCannotBeWrittenIsRefused(t *testing.T) {
	for _, test := range []struct{ format, text, changes, reason string }{
		{"yaml", "a: 1\n", "b=", "cannot change b: there is no such field"},
		{"yaml", "a: [x]\n", "a.3=y", "not a field of a mapping"},
		{"yaml", "a: &a {rate: 1}\nb: *a\n", "a.rate!=2", "others take it"},
		{"yaml", "a: &a {rate: 1}\nb: {<<: *a}\n", "b.rate=", "written elsewhere"},
		{"yaml", "a: {x: &r 1}\nb: *r\n", "a=", "anchor &r"},
		{"yaml", "a:\n- x\n- y # why\n- z\n", "a=[w]", "comment"},
		{"yaml", "a: [rate: 1]\n", "a.0.burst=2", "laid out"},
		{"cue", samples["cue"], "flows.g.rate=3Mbps", "it is computed"},
		{"cue", `flows: {for n in ["f", "g"] {(n): {rate: 1}}}`, "flows.f.rate!=2", "generated"},
		{"cue", "flows: f: rate: 1\nflows: [_]: rate: <5\n", "flows.f.rate=7", "conflict"},
		{"cue", "flows: f: {rate: 1, burst: 1}\nflows: f: rate: 1\n", "flows.f.rate=", "written elsewhere too"},
	} {
		if got, err := rewrite(t, test.format, test.text, test.changes); err == nil || !strings.Contains(err.Error(), test.reason) {
			t.Errorf("%s in %q gives %q, %v; want %q", test.changes, test.text, got, err, test.reason)
		}
	}
}

func TestCUEThatOthersReferTo(t *testing.T) {
	const head = `_p: 1, flows: f: {path: ["s"], priority: _p}` + "\n"
	for other, shared := range map[string]bool{
		`flows: g: flows.f`:                                   true,
		`flows: g: {priority: flows.f.priority}`:              true,
		`flows: g: {path: flows.f.path, priority: _p}`:        false,
		`groups: all: "flows": [for name, _ in flows {name}]`: false,
	} {
		if _, err := rewrite(t, "cue", head+other, "flows.f.priority!=2"); (err != nil) != shared {
			t.Errorf("with %s: %v", other, err)
		}
	}
}

// rewrite holds each text against its plan's tree.
func TestRandomChangesAgreeWithTheirTextAndKeepComments(t *testing.T) {
	const rounds = 150
	comments := regexp.MustCompile(`(#|//) \w+`)
	settings := []string{"rate=5Mbps", "burst=9kB", "burst=", "priority=4", "priority=", "max_packet=64B", "budget.delay=1ms", "path=[s, t]"}
	for format, flows := range map[string][]string{"yaml": {"f", "g", "h", "i"}, "json": {"f"}, "cue": {"f", "g"}} {
		random := rand.New(rand.NewPCG(1, 2))
		before := samples[format]
		written := 0
		for range rounds {
			changes := make([]string, 1+random.IntN(4))
			for k := range changes {
				key, value, _ := strings.Cut(settings[random.IntN(len(settings))], "=")
				alone := []string{"", "!"}[random.IntN(2)]
				changes[k] = fmt.Sprintf("flows.%s.%s%s=%s", flows[random.IntN(len(flows))], key, alone, value)
			}
			after, err := rewrite(t, format, before, strings.Join(changes, "; "))
			if err != nil {
				continue
			}
			written++
			if !slices.Equal(comments.FindAllString(before, -1), comments.FindAllString(after, -1)) {
				t.Errorf("%s loses a comment:\n%s", changes, after)
			}
		}
		if written < rounds/3 {
			t.Errorf("in %s, only %d sets of changes could be written", format, written)
		}
	}
}

func TestJoinMakesOneOfEditsThatTouch(t *testing.T) {
	file := read(t, "yaml", "a: 123456\n").Root.Span.File
	got := edit.Join([]edit.Edit{{Span: file.Span(7, 8), Text: "z"}, {Span: file.Span(4, 5), Text: "y"}, {Span: file.Span(3, 4), Text: "x"}})
	want := []edit.Edit{{Span: file.Span(3, 5), Text: "xy"}, {Span: file.Span(7, 8), Text: "z"}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
