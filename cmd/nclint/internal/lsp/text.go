package lsp

import (
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"nclint/schema"
)

// An encoding says in what units the protocol counts columns.
type encoding string

const (
	inBytes      encoding = "utf-8"
	inUTF16      encoding = "utf-16"
	inCharacters encoding = "utf-32"
)

// chooseEncoding takes the first that the editor offers.
func chooseEncoding(offered []encoding) encoding {
	for _, e := range offered {
		if e == inBytes || e == inUTF16 || e == inCharacters {
			return e
		}
	}
	return inUTF16
}

func (e encoding) width(r rune) int {
	switch e {
	case inBytes:
		return utf8.RuneLen(r)
	case inUTF16:
		return utf16.RuneLen(r)
	default:
		return 1
	}
}

// A text is a file as the editor has it. It converts between offsets of bytes,
// the protocol's positions and the spans of package schema.
type text struct {
	content    string
	encoding   encoding
	lineStarts []int
}

func newText(content string, e encoding) *text {
	t := &text{content, e, []int{0}}
	for i := range len(content) {
		if content[i] == '\n' || content[i] == '\r' && !strings.HasPrefix(content[i:], "\r\n") {
			t.lineStarts = append(t.lineStarts, i+1)
		}
	}
	return t
}

// advance goes some units along a line, and no further than its end.
func (t *text) advance(start, units int, e encoding) int {
	for i, r := range t.content[start:] {
		if units -= e.width(r); units < 0 || r == '\n' || r == '\r' {
			return start + i
		}
	}
	return len(t.content)
}

// offset is always inside the text, and at the start of a character.
func (t *text) offset(p position) int {
	if p.Line >= len(t.lineStarts) {
		return len(t.content)
	}
	return t.advance(t.lineStarts[max(p.Line, 0)], p.Character, t.encoding)
}

// offsetAt is for a line and column of a span, which count from 1 and pass over a byte-order mark.
func (t *text) offsetAt(line, column int) int {
	if line > len(t.lineStarts) {
		return len(t.content)
	}
	start := len(t.content) - len(strings.TrimLeft(t.content, "\ufeff"))
	if line > 1 {
		start = t.lineStarts[line-1]
	}
	return t.advance(start, column-1, inCharacters)
}

func (t *text) position(offset int) position {
	p := position{Line: sort.SearchInts(t.lineStarts, offset+1) - 1}
	for _, r := range t.content[t.lineStarts[p.Line]:offset] {
		p.Character += t.encoding.width(r)
	}
	return p
}

func (t *text) between(start, end int) textRange {
	return textRange{t.position(start), t.position(end)}
}

func (t *text) rangeOf(span schema.Span) textRange {
	return t.between(t.offsetAt(span.Line, span.Column), t.offsetAt(span.EndLine, span.EndColumn))
}

// withLineEnds gives new text the line ends of some content.
func withLineEnds(added, content string) string {
	if strings.Contains(content, "\r\n") {
		return strings.ReplaceAll(added, "\n", "\r\n")
	}
	return added
}
