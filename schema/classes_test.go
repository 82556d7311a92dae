package schema_test

import (
	"slices"
	"strings"
	"testing"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/cuecontext"
	"github.com/google/go-cmp/cmp"

	"nclint/schema"
)

const classNetwork = `scheduler: priority
nodes: {a: {}, b: {}, c: {}}
links: [{between: [a, b], rate: 1Gbps}, {between: [b, c], rate: 1Gbps}]
`

func TestAFlowTakesFromItsClassWhatItLacks(t *testing.T) {
	const class = "classes: {k: {from: a, to: c, period: 1ms, jitter: 1us, max_packet: 100B, priority: 3, priority_at: {a->b: 4}, budget: {delay: 1ms, jitter: 9us}}}\n"
	const rest = "max_packet: 100B, priority: 3, priority_at: {a->b: 4}, budget: {delay: 1ms, jitter: 9us}"
	for own, whole := range map[string]string{
		"":                         "from: a, to: c, period: 1ms, jitter: 1us, " + rest,
		"to: b, period: 2ms":       "from: a, to: b, period: 2ms, jitter: 1us, " + rest,
		"path: [a, b]":             "path: [a, b], period: 1ms, jitter: 1us, " + rest,
		"rate: 1Mbps, burst: 200B": "from: a, to: c, rate: 1Mbps, burst: 200B, " + rest,
		"priority_at: {b->c: 5}, budget: {delay: 2ms, backlog: 1kB}": "from: a, to: c, period: 1ms, jitter: 1us, max_packet: 100B, priority: 3, " +
			"priority_at: {a->b: 4, b->c: 5}, budget: {delay: 2ms, jitter: 9us, backlog: 1kB}",
	} {
		got := parse(t, "a.yaml", classNetwork+class+"flows: {f: {class: k, "+own+"}}")
		want := parse(t, "a.yaml", classNetwork+"flows: {f: {"+whole+"}}")
		if diff := cmp.Diff(want.Flows, got.Flows, sameMeaning); diff != "" {
			t.Errorf("%s (-want +got):\n%s", own, diff)
		}
	}
}

func TestIgnoresOfAClassHoldForItsFlows(t *testing.T) {
	network := parse(t, "a.yaml", classNetwork+`classes:
  k: {from: a, to: c, period: 1ms, max_packet: 100B, ignore: [one x]} # nclint:ignore two y
flows:
  f: {class: k, ignore: [three z]}
  g: {class: k}
`)
	got := map[string]int{}
	for _, ignore := range network.Ignores {
		got[ignore.Rule] = len(ignore.Entries)
	}
	if diff := cmp.Diff(map[string]int{"one": 2, "two": 2, "three": 1}, got); diff != "" {
		t.Error(diff)
	}
}

func TestAMistakeInAClassIsToldOnce(t *testing.T) {
	for class, want := range map[string]string{
		"k: {from: a, to: c, perod: 1ms, max_packet: 1B}":            `unknown class field "perod"`,
		"k: {from: a, to: c, period: 1, max_packet: 1B}":             `period "1" has no unit`,
		"k: {from: a, to: d, period: 1ms, max_packet: 1B}":           `unknown node "d", in flow "f" and flow "g"`,
		"k: {from: a, to: c, period: 1ms, max_packet: 1B, class: k}": `unknown class field "class"`,
		"k: 7": `class "k" must be a mapping, not "7"`,
	} {
		found := problems(t, "a.yaml", classNetwork+"classes: {"+class+"}\nflows: {f: {class: k}, g: {class: k}}")
		if len(found) != 1 || found[0].Message != want {
			t.Errorf("%s: %v", class, found)
		}
	}
}

func TestEditsAmongClasses(t *testing.T) {
	text := classNetwork + `classes:
  k: {from: a, to: c, period: 1ms, max_packet: 100B}
  spare: {from: a, to: b, period: 9ms, max_packet: 100B}
flows: {f: {class: k}, g: {class: k}}
`
	network, editor := editorOf(t, "a.yaml", []byte(text))
	if len(network.Unused) != 1 || !strings.Contains(network.Unused[0].Message, `class "spare"`) {
		t.Errorf("unused: %v", network.Unused)
	}
	for _, c := range []struct {
		path, value string
		periods     []float64
	}{{"classes.k.period", "2ms", []float64{0.002, 0.002}}, {"flows.f.class", "spare", []float64{0.009, 0.001}}} {
		tried, err := editor.Network(t.Context(), change(c.path, c.value))
		if err != nil {
			t.Fatal(err)
		}
		if got := []float64{tried.Flows[0].Period.Value, tried.Flows[1].Period.Value}; !slices.Equal(got, c.periods) {
			t.Errorf("after a change of %s, the periods are %v", c.path, got)
		}
	}
}

func TestAClassHasEveryFieldOfAFlow(t *testing.T) {
	root := cuecontext.New().CompileString(schema.CUE())
	fieldsOf := func(definition string) (names []string) {
		for fields, _ := root.LookupPath(cue.ParsePath(definition)).Fields(cue.Optional(true)); fields.Next(); {
			if name := fields.Selector().Unquoted(); name != "class" {
				names = append(names, name)
			}
		}
		return names
	}
	if diff := cmp.Diff(fieldsOf("#Flow"), fieldsOf("#Class")); diff != "" {
		t.Errorf("(-flow +class):\n%s", diff)
	}
}
