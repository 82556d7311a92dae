package document

import (
	"strings"

	"nclint/schema/internal/source"
)

// DirectivePrefix starts the text of a comment that is addressed to nclint.
const DirectivePrefix = "nclint:"

// A Directive is a comment that is addressed to nclint.
type Directive struct {
	// Span is the whole comment, and Text is what follows DirectivePrefix.
	Span source.Span
	Text string
	// Leading is set for a comment before the document's first field.
	Leading bool
	// Before and After are the nearest lines above and below that hold more
	// than a comment, or 0. Both are the comment's line if it follows a value.
	Before, After int
}

// Directives picks the directives among the comments of one file, which come
// in order and start with marker. The first field is at the offset firstField.
func Directives(comments []source.Span, marker string, firstField int) []Directive {
	var directives []Directive
	var before, after int
	for _, comment := range comments {
		text := strings.TrimLeft(comment.Text(), marker+" \t")
		text, ok := strings.CutPrefix(text, DirectivePrefix)
		if !ok {
			continue
		}
		file, line := comment.File, comment.Line()
		// The comments of one block share their neighbours.
		if line >= after {
			before, after = nearestCode(file, line, -1, marker), nearestCode(file, line, +1, marker)
		}
		directives = append(directives, Directive{
			Span: comment, Text: text, Leading: int(comment.Start) < firstField,
			Before: before, After: after % (file.Lines() + 1),
		})
	}
	return directives
}

// nearestCode walks from line to one that holds code, or just off the file.
func nearestCode(file *source.File, line, step int, marker string) int {
	for ; line >= 1 && line <= file.Lines(); line += step {
		if text := file.Line(line).Text(); text != "" && !strings.HasPrefix(text, marker) {
			break
		}
	}
	return line
}
