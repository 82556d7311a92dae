package schema_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"nclint/schema"
)

var update = flag.Bool("update", false, "rewrite the expected problems in testdata")

// mistakeArchives hold invalid specs, each followed by a file of its problems.
func mistakeArchives(t testing.TB) map[string]*txtar.Archive {
	t.Helper()
	paths, _ := filepath.Glob("testdata/mistakes/*.txtar")
	archives := map[string]*txtar.Archive{}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		archives[path] = archive
	}
	if len(archives) == 0 {
		t.Fatal("no archives")
	}
	return archives
}

func TestMistakes(t *testing.T) {
	for path, archive := range mistakeArchives(t) {
		got := &txtar.Archive{Comment: archive.Comment}
		for _, file := range archive.Files {
			if file.Name == "problems" {
				continue
			}
			var text strings.Builder
			for _, p := range problems(t, file.Name, string(file.Data)) {
				fmt.Fprintf(&text, "%s %s\n\t%s\n", extent(p.Span), p.Message, p.Help)
			}
			got.Files = append(got.Files, file, txtar.File{Name: "problems", Data: []byte(text.String())})
		}
		if *update {
			if err := os.WriteFile(path, txtar.Format(got), 0o644); err != nil {
				t.Fatal(err)
			}
		} else if diff := cmp.Diff(string(txtar.Format(archive)), string(txtar.Format(got))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", path, diff)
		}
	}
}

func TestLimits(t *testing.T) {
	bomb := func(level string) string {
		text := "a0: &a0 {k: v}\n"
		for i := 1; i < 40; i++ {
			text += fmt.Sprintf("a%d: &a%[1]d %s\n", i, strings.ReplaceAll(level, "*", fmt.Sprint("*a", i-1)))
		}
		return text
	}
	repeated := func(spec string, copies int) string {
		spec = strings.TrimSuffix(strings.Replace(spec, "{f: {", "{f: &f {", 1), "}")
		for i := range copies {
			spec += fmt.Sprintf(", f%d: *f", i)
		}
		return spec + "}"
	}
	nested := strings.Repeat("[", 100) + strings.Repeat("]", 100)
	tests := []struct{ name, text, want string }{
		{"aliases.yaml", bomb("[*, *, *]"), "the file expands to more than the limit of 5000000 values"},
		{"merges.yaml", bomb("{<<: [*, *, *]}"), "the file expands to more than the limit of 5000000 values"},
		{"dense.yaml", "[" + strings.Repeat("1,", 5_000_000) + "]", "the file expands to more than the limit of 5000000 values"},
		{"deep.yaml", nested, "values are nested deeper than the limit of 64"},
		{"deep.json", nested, "values are nested deeper than the limit of 64"},
		{"deep.cue", "a: " + nested, "values are nested deeper than the limit of 64"},
		{"huge.yaml", strings.Repeat(" ", 64<<20+1), "the file is larger than the limit of 64 MiB"},
		{"long.yaml", tandem(10_001), "the path crosses 10001 servers, more than the limit of 10000"},
		{"repeated.yaml", repeated(tandem(10_000), 200), "the paths together cross more than the limit of 2000000 servers, in flow \"f199\""},
		{"mixed.yaml", "name: t\u00fcr # caf\xe9", "this character is not UTF-8, but other parts of the file are"},
		{"conflict.yaml", "name: a\n<<<<<<< HEAD\nflows: {}\n", "invalid YAML: this is the mark of a merge conflict"},
		{"space.yaml", "s:\n  rate:\u00a01Mbps\n  latency: 0\n", "invalid YAML: this is a non-breaking space"},
		{"binary.yaml", "\x7fELF\x00", "the file is not text: it holds a NUL character"},
		{"separator.yaml", "# a\u2028overhead: 1B", "the invisible character U+2028 is not allowed"},
	}
	for _, test := range tests {
		if got := problems(t, test.name, test.text); len(got) != 1 || got[0].Message != test.want {
			t.Errorf("%s: got %v, want only %q", test.name, got, test.want)
		}
	}
	if got := len(parse(t, "long.yaml", tandem(10_000)).Flows[0].Paths[0].Servers); got != 10_000 {
		t.Errorf("the longest path has %d servers", got)
	}
}

func TestTooManyMistakesAreCutShort(t *testing.T) {
	got := problems(t, "a.yaml", strings.ReplaceAll(tandem(2000), "1Mbps", "fast"))
	if len(got) != 1001 || got[1000].Message != "there are more mistakes than these 1000" {
		t.Errorf("got %d problems, the last being %v", len(got), got[len(got)-1])
	}
}

func tandem(servers int) string {
	names := make([]string, servers)
	for i := range names {
		names[i] = fmt.Sprint("s", i)
	}
	return "servers:\n  " + strings.Join(names, ": {rate: 1Mbps}\n  ") + ": {rate: 1Mbps}\n" +
		"flows: {f: {rate: 0, burst: 0, path: [" + strings.Join(names, ", ") + "]}}"
}

func problems(t *testing.T, name, text string) []schema.Problem {
	t.Helper()
	_, err := schema.Parse(t.Context(), name, []byte(text))
	var invalid *schema.InvalidError
	if !errors.As(err, &invalid) {
		t.Fatalf("%s: got error %v, want an InvalidError", name, err)
	}
	return invalid.Problems
}

func extent(span schema.Span) string {
	return fmt.Sprintf("%d:%d-%d:%d", span.Line, span.Column, span.EndLine, span.EndColumn)
}
