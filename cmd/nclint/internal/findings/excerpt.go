package findings

import (
	"strings"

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

// sourceLines finds lines without scanning a file for each finding.
type sourceLines struct {
	texts map[string]string
	split map[string][]string

	// The last line is kept, as a generated file may be one line of megabytes.
	lastFile   string
	lastNumber int
	last       []rune
}

func (s *sourceLines) line(file string, number int) ([]rune, bool) {
	text := s.texts[file]
	if text == "" || number < 1 {
		return nil, false
	}
	if s.split == nil {
		s.split = map[string][]string{}
	}
	if s.split[file] == nil {
		s.split[file] = strings.Split(text, "\n")
	}
	if number > len(s.split[file]) {
		return nil, false
	}
	if file != s.lastFile || number != s.lastNumber {
		s.lastFile, s.lastNumber, s.last = file, number, []rune(s.split[file][number-1])
	}
	return s.last, true
}
