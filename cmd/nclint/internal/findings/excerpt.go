package findings

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"nclint/cmd/nclint/internal/printable"
	"nclint/schema"
)

// A line longer than windowSize characters is shown in part, with at least
// windowMargin characters before the caret.
const (
	windowSize   = 120
	windowMargin = 40
)

// An excerpt is a line of source, and the cells under it that take a caret.
type excerpt struct {
	text          string
	indent, width int
}

func excerptOf(line []rune, span schema.Span) excerpt {
	start, end := min(max(span.Column-1, 0), len(line)), len(line)
	if span.EndLine <= span.Line {
		end = min(max(span.EndColumn-1, start), len(line))
	}
	from := max(min(start-windowMargin, len(line)-windowSize), 0)
	if end <= windowSize {
		from = 0
	}
	to := min(from+windowSize, len(line))
	end = min(end, to)

	var opening, closing string
	if from > 0 {
		opening = "..."
	}
	if to < len(line) {
		closing = "..."
	}
	shown := func(to int) string {
		return opening + printable.Text(strings.ReplaceAll(string(line[from:to]), "\t", "    "))
	}
	indent := printable.Width(shown(start))
	return excerpt{shown(to) + closing, indent, max(printable.Width(shown(end))-indent, 1)}
}

// A place is a byte offset of a text, with its line and column.
type place struct {
	offset, line, column int
}

func comparePlaces(a, b place) int {
	return cmp.Or(cmp.Compare(a.line, b.line), cmp.Compare(a.column, b.column))
}

// next is the place of the following character.
func (p place) next(text string) place {
	r, size := utf8.DecodeRuneInString(text[p.offset:])
	if r == '\n' {
		return place{p.offset + size, p.line + 1, 1}
	}
	return place{p.offset + size, p.line, p.column + 1}
}

// markGap is how many bytes lie between the places from which a search can start.
const markGap = 1024

func marksOf(text string) []place {
	at := place{0, 1, 1}
	marks := []place{at}
	for at.offset < len(text) {
		at = at.next(text)
		if at.offset >= len(marks)*markGap {
			marks = append(marks, at)
		}
	}
	return marks
}

// sourceLines finds excerpts without scanning a file for each finding, and
// without a copy of a line, which may be all of a huge file.
type sourceLines struct {
	texts map[string]string
	marks map[string][]place
}

// seek stops at the end of a line that is too short, or of the text.
func (s *sourceLines) seek(file string, wanted place) place {
	text := s.texts[file]
	if s.marks[file] == nil {
		s.marks[file] = marksOf(text)
	}
	k, _ := slices.BinarySearchFunc(s.marks[file], wanted, comparePlaces)
	at := s.marks[file][max(k-1, 0)]
	for at.offset < len(text) && comparePlaces(at, wanted) < 0 {
		if at.line == wanted.line && text[at.offset] == '\n' {
			break
		}
		at = at.next(text)
	}
	return at
}

func (s *sourceLines) excerpt(span schema.Span) (excerpt, bool) {
	text := s.texts[span.File]
	if text == "" {
		return excerpt{}, false
	}
	start := s.seek(span.File, place{line: span.Line, column: span.Column})
	if start.line != span.Line {
		return excerpt{}, false
	}
	// One character more than can be shown tells excerptOf that the line goes on.
	const reach = windowSize + 1
	from := s.seek(span.File, place{line: span.Line, column: start.column - reach})
	to := s.seek(span.File, place{line: span.Line, column: start.column + reach})
	span.Column -= from.column - 1
	span.EndColumn -= from.column - 1
	return excerptOf([]rune(text[from.offset:to.offset]), span), true
}
