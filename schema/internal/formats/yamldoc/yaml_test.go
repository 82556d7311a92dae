package yamldoc

import (
	"fmt"
	"strings"
	"testing"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// show writes a tree on one line, with each scalar's text and where it starts.
func show(node *document.Node) string {
	var parts []string
	for _, item := range node.Items {
		parts = append(parts, show(item))
	}
	for _, field := range node.Fields {
		parts = append(parts, field.Key+"="+show(field.Value))
	}
	switch node.Kind {
	case document.List:
		return "[" + strings.Join(parts, " ") + "]"
	case document.Mapping:
		return "{" + strings.Join(parts, " ") + "}"
	case document.Null:
		return "null"
	default:
		return fmt.Sprintf("%s@%d:%d", node.Text, node.Span.Line(), node.Span.Column())
	}
}

var valid = map[string]string{
	// Directives and markers.
	"%YAML 1.2\n---\na: b\n...\n":                              "{a=b@3:4}",
	"# c\n%YAML\t1.2 # c\n%NEW x\n--- # c\na: b\n...\n# c":     "{a=b@5:4}",
	"%YAML 1.2\n%TAG !y! tag:yaml.org,2002:\n---\na: !y!str b": "{a=b@4:11}",
	"...\na: b": "{a=b@2:4}",
	// Escapes, and text that only looks like one.
	`{"a\/b": "\/\/", c: d}`:               "{a/b=//@1:11 c=d@1:21}",
	`["\ud83d\uDE00\/", "\\/", '\/', x\/]`: `[😀/@1:3 \/@1:21 \/@1:28 x\/@1:33]`,
	"[\"\\/a\n  \\/b\\\n  \\/\", c]":       "[/a /b/@1:3 c@3:8]",
	"a: it's \"\\/\nb: \"\\/\"":            "{a=it's \"\\/@1:4 b=/@2:5}",
	// Anchors.
	"[&a.b x, &a_b y, &tür z, *a.b, *a_b, *tür, w]": "[x@1:7 y@1:15 z@1:23 x@1:7 y@1:15 z@1:23 w@1:44]",
	"[&ä x, &ö y, *ä, &ä z, *ä]":                    "[x@1:5 y@1:11 x@1:5 z@1:21 z@1:21]",
	"a: &x:y b\nc: *x:y":                            "{a=b@1:9 c=b@1:9}",
	"a: &x/1\n  &k.1 b: c\nd: {<<: *x/1, *k.1: e}":  "{a={b=c@2:11} d={b=e@3:21}}",
	"a: R &d.1\n  *e.1\nb: !!str &f.1 g":            "{a=R &d.1 *e.1@1:4 b=g@3:15}",
	"a: |\n  &b.c \"\\/\n  \td\ne: &f.g h":          "{a=&b.c \"\\/\n\td\n@1:4 e=h@4:9}",
	"[&k a, {*k:1}]":                                "[a@1:5 {a=1@1:12}]",
	// Tabs.
	"\t\na: b\n\t\n \t \nc: d\n\t":      "{a=b@2:4 c=d@5:4}",
	"a:\tb\t# c\n\t# d\ne:\t\n  f: g\t": "{a=b@1:4 e={f=g@4:6}}",
	"-\ta\n-\t{b: c}\n-\t\n  d\te":      "[a@1:3 {b=c@2:7} d\te@4:3]",
	"a:\n \tb\nc: [d\n\t, e]":           "{a=b@2:3 c=[d@3:5 e@4:4]}",
	"a: >\n\t\n  b\n\t\nc: d":           "{a=\nb\n@1:4 c=d@5:4}",
	"\t{\n\t\"a\": 1\n}":                "{a=1@2:7}",
	// Marks in brackets.
	"[a:b, a?b, c ? d, ::1, e_?]": "[a:b@1:2 a?b@1:7 c ? d@1:12 ::1@1:19 e_?@1:24]",
	"{?a: b, ? c : d}":            "{?a=b@1:6 c=d@1:15}",
	`{"a":b, "c":[d?]}`:           "{a=b@1:6 c=[d?@1:14]}",
	"{a:, b: , c::, d:}":          "{a=null b=null c:=null d=null}",
	"[&a :b]":                     "[:b@1:5]",
	"{a:: , b}":                   "{a:=null b=null}",
}

func TestValidYAML(t *testing.T) {
	for text, want := range valid {
		report := new(source.Report)
		doc := Read(source.Decode("a.yaml", []byte(text), report), report)
		if report.Failed() {
			t.Errorf("%q: %s", text, report.Problems()[0].Message)
		} else if got := show(doc.Root); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

// FuzzAdapt requires that an adaptation keeps the lines, and what was read before.
func FuzzAdapt(f *testing.F) {
	for text := range valid {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		report := new(source.Report)
		file := source.Decode("a.yaml", []byte(text), report)
		if file == nil {
			return
		}
		if adapted := adapt(file).text(); strings.Count(adapted, "\n") != file.Lines()-1 {
			t.Errorf("%q became %q", text, adapted)
		}
		_, err := parse(file.Text)
		if _, ok := parseFile(file, report); err == nil && !ok {
			t.Errorf("%q is refused", text)
		}
		Read(file, report)
	})
}
