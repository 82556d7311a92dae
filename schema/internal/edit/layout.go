package edit

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

const blanks = " \t\n"

var errComment = errors.New("a comment in it would be lost")

func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

var (
	// properties matches the anchor, the tag and the comments before a value's own text.
	properties = pattern(`^(?:[&!]\S*\s+|#.*\s+)*`)
	anchors    = pattern(`(?:^|[\s,\[{])&([^\s,\[\]{}]+)`)
	// These match strings too, as no comment starts in one.
	yamlComments = pattern(`(?:^|[\s,:\[{])(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*')|#`)
	cueComments  = pattern(`"(?:[^"\\\n]|\\.)*"|//`)
)

// contentOf leaves out the anchor and the tag of a list or a mapping.
func (t *Tree) contentOf(span source.Span) source.Span {
	if t.Syntax == document.YAML {
		span.Start += int32(len(properties().FindString(span.Text())))
	}
	return span
}

func hasComment(text string, syntax document.Syntax) bool {
	comments := yamlComments
	marker := "#"
	if syntax != document.YAML {
		comments = cueComments
		marker = "//"
	}
	return strings.Contains(text, marker) && slices.Contains(comments().FindAllString(text, -1), marker)
}

// keepsComments refuses to drop text with a comment.
func (t *Tree) keepsComments(dropped source.Span) error {
	if hasComment(dropped.Text(), t.Syntax) {
		return errComment
	}
	return nil
}

// keepsAnchors refuses to drop text with an anchor that is used outside it.
func (t *Tree) keepsAnchors(dropped source.Span) error {
	for _, anchor := range anchors().FindAllStringSubmatch(dropped.Text(), -1) {
		for _, alias := range t.Aliases {
			if alias.Text()[1:] == anchor[1] && !holds(dropped, alias) {
				return fmt.Errorf("it holds the anchor &%s, which others use", anchor[1])
			}
		}
	}
	return nil
}

// onLineAbove moves what replaces a block of YAML up behind its key, unless a comment is there.
func onLineAbove(edit Edit) Edit {
	text := edit.Span.File.Text
	end := len(strings.TrimRight(text[:edit.Span.Start], blanks))
	if hasComment(text[lineStart(text, end):end], document.YAML) {
		// A list may stand right under its key, and nothing else may.
		return Edit{edit.Span, "  " + edit.Text}
	}
	return Edit{edit.Span.File.Span(end, int(edit.Span.End)), " " + edit.Text}
}

// replaceItems turns one list of scalars into another. It rewrites only the
// items that differ, and parts them as the list does.
func (t *Tree) replaceItems(text source.Span, old, value *document.Node) (edit Edit, ok bool) {
	from := old.Items
	to := value.Items
	passed := text
	for _, item := range from {
		if !isScalar(item) || !holds(passed, item.Span) || item.Span == text {
			return edit, false
		}
		passed.Start = item.Span.End
	}
	if len(from) == 0 || len(to) == 0 {
		return edit, false
	}
	same := func(a, b *document.Node) bool { return a.Text == b.Text && isScalar(b) }
	for len(from) > 1 && len(to) > 1 && same(from[0], to[0]) {
		from, to = from[1:], to[1:]
	}
	for len(from) > 1 && len(to) > 1 && same(from[len(from)-1], to[len(to)-1]) {
		from, to = from[:len(from)-1], to[:len(to)-1]
	}
	start, _ := withQuotes(from[0].Span)
	_, end := withQuotes(from[len(from)-1].Span)
	separator := ", "
	before := text.File.Text[lineStart(text.File.Text, start):start]
	mark := strings.TrimSpace(before)
	switch {
	case !strings.HasPrefix(text.Text(), "[") && mark != "-":
		return edit, false
	case mark == "-":
		separator = "\n" + before
	case mark == "":
		separator = ",\n" + before
	}
	parts := make([]string, len(to))
	for k, item := range to {
		parts[k] = t.write(item)
	}
	return Edit{text.File.Span(start, end), strings.Join(parts, separator)}, true
}

func withQuotes(span source.Span) (start, end int) {
	text := span.File.Text
	start, end = int(span.Start), int(span.End)
	if start > 0 && end < len(text) && text[start-1] == text[end] && (text[end] == '"' || text[end] == '\'') {
		return start - 1, end + 1
	}
	return start, end
}

func lineStart(text string, at int) int { return strings.LastIndexByte(text[:at], '\n') + 1 }

func lineEnd(text string, at int) int {
	rest, _, _ := strings.Cut(text[at:], "\n")
	return at + len(rest)
}

// skip gives the first offset from at on with none of some characters.
func skip(text string, at int, characters string) int {
	return len(text) - len(strings.TrimLeft(text[at:], characters))
}
