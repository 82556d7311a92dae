package edit

import (
	"cmp"
	"slices"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A block is the text of a mapping. Places in it are byte offsets.
type block struct {
	text   source.Span
	syntax document.Syntax
	// braced says that text starts and ends with a brace.
	braced bool
	// lead is the keys before a shorthand of CUE, such as `flows: f: `.
	lead string
	// fields are those written here, rather than merged or unified, in order.
	fields []writtenField
}

type writtenField struct {
	key        string
	start, end int
}

// blockOf is for YAML and JSON.
func (t *Tree) blockOf(mapping *document.Node) (block, error) {
	b := block{text: t.contentOf(mapping.Span), syntax: t.Syntax}
	b.braced = strings.HasPrefix(b.text.Text(), "{") && strings.HasSuffix(b.text.Text(), "}")
	fields := slices.DeleteFunc(slices.Clone(mapping.Fields), func(field document.Field) bool { return t.inherits(mapping, field.Key) })
	if merge, ok := t.Merges[mapping]; ok {
		fields = append(fields, merge)
	}
	for _, field := range fields {
		if written, ok := t.locate(mapping, field); ok {
			b.fields = append(b.fields, written)
		}
	}
	slices.SortFunc(b.fields, func(x, y writtenField) int { return cmp.Compare(x.start, y.start) })
	// YAML allows one pair in brackets without braces.
	if !b.braced && (len(b.fields) == 0 || strings.Contains(b.before(b.fields[0]), "[")) {
		return b, errLayout
	}
	return b, nil
}

// locate finds the text of a field.
func (t *Tree) locate(mapping *document.Node, field document.Field) (f writtenField, ok bool) {
	value, aliased := t.Aliases[document.Child{Parent: mapping, Key: field.Key}]
	if !aliased {
		value = field.Value.Span
	}
	if !holds(mapping.Span, field.KeySpan) || value.File != mapping.Span.File {
		return f, false
	}
	text := mapping.Span.File.Text
	f.key = field.Key
	f.start, _ = withQuotes(field.KeySpan)
	_, f.end = withQuotes(value)
	if t.Syntax == document.YAML {
		f.start = keyStart(text, f.start)
	}
	// A value that is left out has the span of its key.
	if colon := skip(text, f.end, " \t"); value == field.KeySpan && strings.HasPrefix(text[colon:], ":") {
		f.end = colon + 1
	}
	return f, true
}

// keyStart moves back from a key over the ?, the anchor and the tag that belong to it.
func keyStart(text string, start int) int {
	for {
		before := strings.TrimRight(text[:start], " \t")
		word := before[strings.LastIndexAny(before, " \t\n,[{")+1:]
		if len(before) == start || word != "?" && strings.IndexAny(word, "&!") != 0 {
			return start
		}
		start = len(before) - len(word)
	}
}

// before is what stands on a field's line before it.
func (b block) before(f writtenField) string {
	return b.text.File.Text[lineStart(b.text.File.Text, f.start):f.start]
}

// hasOwnLines says that nothing but a comma and a comment shares a field's lines.
func (b block) hasOwnLines(f writtenField) bool {
	text := b.text.File.Text
	after := strings.TrimLeft(text[f.end:lineEnd(text, f.end)], " \t,")
	return strings.TrimLeft(b.before(f), " \t") == b.lead && (after == "" || strings.HasPrefix(after, "#") || strings.HasPrefix(after, "//"))
}

// commaAfter is -1 for a field without one.
func (b block) commaAfter(f writtenField) int {
	if at := skip(b.text.File.Text, f.end, blanks); strings.HasPrefix(b.text.File.Text[at:], ",") {
		return at
	}
	return -1
}

func (b block) edit(start, end int, text string) Edit {
	return Edit{b.text.File.Span(start, end), text}
}
