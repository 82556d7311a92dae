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

// A CommentSyntax is how a format starts a comment that runs to the end of its line.
type CommentSyntax struct {
	Marker string
	// After, unless empty, holds the only bytes that the marker may follow.
	After string
}

// Directives finds the directives of a file. Literals are the strings, in
// order, in which a marker starts no comment, and firstField is an offset.
func (c CommentSyntax) Directives(file *source.File, literals []source.Span, firstField int) []Directive {
	if !strings.Contains(file.Text, DirectivePrefix) {
		return nil
	}
	var directives []Directive
	var before, after int
	for _, comment := range c.comments(file, literals) {
		text := strings.TrimLeft(comment.Text(), c.Marker+" \t")
		text, ok := strings.CutPrefix(text, DirectivePrefix)
		if !ok {
			continue
		}
		line := comment.Line()
		// The comments of one block share their neighbours.
		if line >= after {
			before, after = nearestCode(file, line, -1, c.Marker), nearestCode(file, line, +1, c.Marker)
		}
		directive := Directive{Span: comment, Text: text, Leading: int(comment.Start) < firstField, Before: before}
		if after <= file.Lines() {
			directive.After = after
		}
		directives = append(directives, directive)
	}
	return directives
}

// comments scans for itself because parsers move comments, or keep no position.
func (c CommentSyntax) comments(file *source.File, literals []source.Span) []source.Span {
	var found []source.Span
	text := file.Text
	for at := 0; at < len(text); at++ {
		switch {
		case len(literals) > 0 && at >= int(literals[0].Start):
			at = max(at, int(literals[0].End)) - 1
			literals = literals[1:]
		case !strings.HasPrefix(text[at:], c.Marker):
		case at == 0 || c.After == "" || strings.IndexByte(c.After, text[at-1]) >= 0:
			comment, _, _ := strings.Cut(text[at:], "\n")
			found = append(found, file.Span(at, at+len(strings.TrimRight(comment, " \t"))))
			at += len(comment)
		}
	}
	return found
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
