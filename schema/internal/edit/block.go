package edit

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A block is the text of a mapping. Places in it are byte offsets.
type block struct {
	file   *source.File
	syntax document.Syntax
	// open is the opening brace, if the mapping is braced.
	open   int
	braced bool
	// fields are those written here, rather than merged or unified, in order.
	fields []writtenField
}

type writtenField struct {
	key                    string
	value                  *document.Node
	start, afterColon, end int
}

func (t *Tree) blockOf(mapping *document.Node) (block, error) {
	span := mapping.Span
	if mapping == t.Root && t.Syntax == document.CUE {
		span = span.File.Span(0, len(span.File.Text))
	}
	b, text := block{file: span.File, syntax: t.Syntax}, span.Text()
	content := text
	if t.Syntax == document.YAML {
		content = text[len(properties().FindString(text)):]
	}
	if strings.HasPrefix(content, "{") && strings.HasSuffix(content, "}") {
		b.open, b.braced = int(span.End)-len(content), true
	}
	for _, field := range mapping.Fields {
		if written, ok := locate(field, span, t.Syntax); ok {
			b.fields = append(b.fields, written)
		}
	}
	slices.SortFunc(b.fields, func(x, y writtenField) int { return cmp.Compare(x.start, y.start) })
	if !b.braced && (t.Syntax == document.CUE && mapping != t.Root || t.Syntax == document.YAML && !b.startsLine(int(span.Start))) {
		return b, errComputed
	}
	if len(b.fields) == 0 && !b.braced {
		if t.Syntax != document.YAML {
			return b, errComputed
		}
		// The mapping is nothing but a merge key.
		b.fields = []writtenField{{key: "<<", start: int(span.Start) + strings.Index(text, "<<"), end: int(span.End)}}
	}
	return b, nil
}

// properties matches the anchor, the tag and the comments before a mapping's own brace.
var properties = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:[&!]\S*\s+|#.*\s+)*`) })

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

// startsLine is false for the one pair that YAML allows in brackets without braces.
func (b block) startsLine(at int) bool {
	return !strings.Contains(b.file.Text[lineStart(b.file.Text, at):at], "[")
}

// locate finds the text of a field, if it is written within a span.
func locate(field document.Field, within source.Span, syntax document.Syntax) (f writtenField, ok bool) {
	inside := func(span source.Span, from int) bool {
		return span.File == within.File && int(span.Start) >= from && span.End <= within.End
	}
	if !inside(field.KeySpan, int(within.Start)) {
		return f, false
	}
	text := within.File.Text
	start, keyEnd := withQuotes(field.KeySpan)
	if syntax == document.YAML {
		start = keyStart(text, start)
	}
	colon := len(text) - len(strings.TrimLeft(text[keyEnd:], " \t\n"))
	if !strings.HasPrefix(text[colon:], ":") {
		return f, false
	}
	f = writtenField{field.Key, field.Value, start, colon + 1, colon + 1}
	switch rest := strings.TrimLeft(text[f.afterColon:], " \t\n"); {
	case syntax == document.YAML && strings.HasPrefix(rest, "*"):
		f.end = len(text) - len(rest) + strings.IndexAny(rest+" ", " \t\n,]}")
	case inside(field.Value.Span, f.afterColon):
		_, f.end = withQuotes(field.Value.Span)
	case syntax != document.YAML:
		return f, false
	}
	return f, true
}

func withQuotes(span source.Span) (start, end int) {
	text := span.File.Text
	start, end = int(span.Start), int(span.End)
	if start > 0 && end < len(text) && text[start-1] == text[end] && (text[end] == '"' || text[end] == '\'') {
		return start - 1, end + 1
	}
	return start, end
}

// add puts a field after the last: on a line of its own if that has one.
func (b block) add(field string) Edit {
	text := b.file.Text
	if len(b.fields) == 0 {
		if !strings.HasPrefix(strings.TrimLeft(text[b.open+1:], " \t\n"), "}") {
			field += ", "
		}
		return Edit{Span: b.file.Span(b.open+1, b.open+1), Text: field}
	}
	last := b.fields[len(b.fields)-1]
	if b.braced && !b.hasOwnLines(last) {
		return Edit{Span: b.file.Span(last.end, last.end), Text: ", " + field}
	}
	// The dash of a list's item counts as indentation.
	line := "\n" + strings.ReplaceAll(text[lineStart(text, last.start):last.start], "-", " ") + field
	end := lineEnd(text, last.end)
	switch rest := text[last.end:end]; {
	case strings.HasPrefix(strings.TrimSpace(rest), ","):
		return Edit{Span: b.file.Span(end, end), Text: line + ","}
	case b.braced && b.syntax != document.CUE:
		return Edit{Span: b.file.Span(last.end, end), Text: "," + rest + line}
	default:
		return Edit{Span: b.file.Span(end, end), Text: line}
	}
}

// hasOwnLines says that nothing but a comma and a comment shares a field's lines.
func (b block) hasOwnLines(f writtenField) bool {
	text := b.file.Text
	after := strings.TrimLeft(text[f.end:lineEnd(text, f.end)], " \t,")
	return strings.TrimSpace(text[lineStart(text, f.start):f.start]) == "" &&
		(after == "" || strings.HasPrefix(after, "#") || strings.HasPrefix(after, "//"))
}

// remove takes out a field with its comma, and its lines unless they hold a comment.
func (b block) remove(k int) Edit {
	text, f := b.file.Text, b.fields[k]
	start, end := f.start, f.end
	after, hasComma := strings.CutPrefix(strings.TrimLeft(text[end:], " \t"), ",")
	end = len(text) - len(strings.TrimLeft(after, " \t"))
	before := strings.TrimRight(text[:start], " \t\n")
	switch {
	case !b.braced && len(b.fields) == 1 && b.syntax == document.YAML && !strings.Contains(text[lineStart(text, len(before)):start], "<<"):
		return Edit{Span: b.file.Span(start, f.end), Text: "{}"}
	case b.braced && !hasComma && strings.HasSuffix(before, ",") && (b.syntax == document.JSON || !b.hasOwnLines(f)):
		start, end = len(before)-1, f.end
	case b.hasOwnLines(f) && end == lineEnd(text, end):
		start, end = lineStart(text, start), end+1
	}
	return Edit{Span: b.file.Span(start, end)}
}
