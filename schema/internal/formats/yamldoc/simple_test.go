package yamldoc

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"nclint/schema/internal/source"
)

var simpleTexts = []string{
	"servers:\n  s1: {rate: 10Mbps, latency: 1.5 us}\nflows:\n  f:\n    path: [s1, 's 2', \"s#3\"]\n    priority: -7\n",
	"# nclint:ignore a\n---\nnodes:\n  plc:\n  'sw':   # nclint:ignore b\n  arm: {}\nports: {sw->arm: {buffer: 0x10}}\nlast:",
	"links:\n- between: [a, b]\n  rate: 1e9\n- {between: [b, c,], rate: .5}\n-\n  - - true\n    - null\nignore:\n  - x it's 5% (µs)\n",
	"a: [\n  {b: 007, c: 2001-01-01},  # one\n\n  [], 1_000, +1., 1e999,\n]\n$schema: http://x/y\n7:\n  word\n\"\": '# nclint:no'",
	"no comma: 1\n500:",
}

// readsAlike says whether the text is simple, and then holds the two readers to one document.
func readsAlike(t *testing.T, text string) bool {
	t.Helper()
	report := new(source.Report)
	file := source.Decode("a.yaml", []byte(text), report)
	if file == nil || !checkCharacters(file, report) {
		return false
	}
	got := readSimple(file)
	if got == nil {
		return false
	}
	want := readAny(file, report)
	if report.Failed() {
		t.Fatalf("%q is read, although %s", text, report.Problems()[0].Message)
	}
	if len(want.Aliases)+len(want.Merges) == 0 {
		want.Aliases, want.Merges = nil, nil
	}
	if !reflect.DeepEqual(want, got) {
		t.Fatalf("%q is misread:\n%s", text, cmp.Diff(want, got, cmp.Comparer(func(a, b *source.File) bool { return a == b })))
	}
	return true
}

func TestSimpleYAMLIsReadAsTheParserReadsIt(t *testing.T) {
	pieces := strings.Split("\n|\n  |\n- | |  |\t|-|- |:|: |,|, |#| #|[|]|{|}|'|\"|\\|?|&a |*a|!|>|%|@|<<|~|.|...|---|0|1,5|e|é|null|k: v", "|")
	random, simple := rand.New(rand.NewPCG(1, 1)), 0
	for _, text := range simpleTexts {
		if !readsAlike(t, text) {
			t.Errorf("%q is left to the parser", text)
		}
		for range 10_000 {
			changed := text
			for range 1 + random.IntN(3) {
				at := random.IntN(len(changed))
				changed = changed[:at] + pieces[random.IntN(len(pieces))] + changed[min(at+random.IntN(3), len(changed)):]
			}
			if readsAlike(t, changed) {
				simple++
			}
		}
	}
	if simple < 2000 {
		t.Errorf("only %d of the changed texts were compared", simple)
	}
}

func FuzzSimple(f *testing.F) {
	for _, text := range simpleTexts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { readsAlike(t, text) })
}
