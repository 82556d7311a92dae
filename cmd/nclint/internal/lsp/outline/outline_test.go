package outline

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// values writes each value after its path.
func values(words Words) string {
	var all []string
	for _, w := range words {
		if w.Kind != Key {
			all = append(all, strings.Join(w.Path, ".")+"="+w.Text)
		}
	}
	return strings.Join(all, " ")
}

func TestPaths(t *testing.T) {
	for _, c := range []struct {
		syntax     Syntax
		text, want string
	}{
		{YAML, "\ufeffa:\r\n  b: 1 # c: 2\r\n\r\n  d: x#y\r\ne: 'it''s'", "a.b=1 a.d=x#y e=it's"},
		{YAML, "a:\n- b: 1\n  c: 2\n- - 3\n  - 4\n-\n  d: 5\ne: 6", "a.0.b=1 a.0.c=2 a.1.0=3 a.1.1=4 a.2.d=5 e=6"},
		{YAML, "a: &x\n  <<: {b: 1}\n  c: !!str 2\nd: >\n  e: 3\nf: 4", "a.b=1 a.c=2 f=4"},
		{YAML, "a: [\n  1,\n  {b: 2}\n]\nc: {d: [3}\ne: {f: [4\ng: a->b", "a.0=1 a.1.b=2 c.d.0=3 e.f.0=4 g=a->b"},
		{YAML, "&x a: 1\nb:\n  - &y c: 2\n    d: 3", "a=1 b.0.c=2 b.0.d=3"},
		{JSON, "{\n\"a\":\n{\n\"b\\u00e9\": [1,\n2]\n},\n\"c\": \"}\"}", "a.bé.0=1 a.bé.1=2 c=}"},
		{JSON, "{\n  \"a\": {\n    \"b\": [1\n    \"c\": 2\n  },\n  \"d\": 3", "a.b.0=1 a.c=2 d=3"},
		{CUE, "a: b: 1 // c: 2\nd: [_]: {e?: \"x\" @f(g: h)}\ni: #J & {k: 3}", "a.b=1 d.0=_ d.*.e=x i=#J i.k=3"},
		{Table, "A title\nTo;Name;Budget.Delay (ms);# note\n\"a b\";f;1;\n# c;d", "flows.f.to=a flows.f.to=b flows.f.budget.delay=1"},
	} {
		if got := values(Scan(c.syntax, c.text, nil)); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestAnyTextHasWordsInOrder(t *testing.T) {
	pieces := rapid.SampledFrom(append(strings.Split("{}[],:\"'\\#&!|>-@?;.\t\r\n\n  aé", ""), ": ", "- ", "name", "//", "<<"))
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(pieces, 0, 60).Draw(t, "text"), "")
		for _, syntax := range []Syntax{YAML, JSON, CUE, Table} {
			end := 0
			for _, w := range Scan(syntax, text, nil) {
				if w.Start < end || w.End < w.Start || w.End > len(text) {
					t.Fatalf("syntax %d: %+v after %d", syntax, w, end)
				}
				end = w.End
			}
		}
	})
}

func TestDeepTextHasShortPaths(t *testing.T) {
	for _, piece := range []string{"[", "{a: ", "- ", "a: "} {
		for _, w := range Scan(YAML, strings.Repeat(piece, 100_000)+"x", nil) {
			if len(w.Path) > deepest {
				t.Fatalf("%q gives a path of %d", piece, len(w.Path))
			}
		}
	}
}
