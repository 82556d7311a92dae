package schema

import (
	"fmt"
	"strings"
)

// A Span is a range of a source file. Lines and columns count from 1, columns
// in characters, and the end is exclusive.
type Span struct {
	File               string
	Line, Column       int
	EndLine, EndColumn int
}

// String gives the start of the span as file:line:column.
func (s Span) String() string {
	return fmt.Sprintf("%s:%d:%d", s.File, s.Line, s.Column)
}

// A Problem is something wrong with a file, and what to do about it.
type Problem struct {
	Span          Span
	Message, Help string
}

// An InvalidError lists all the mistakes in a file that could be read.
type InvalidError struct {
	Problems []Problem
	// Sources holds the decoded text of every file that was read, by Span.File.
	// A file that a spec names and that cannot be read has no text.
	Sources map[string]string
}

func (e *InvalidError) Error() string {
	lines := make([]string, len(e.Problems))
	for i, problem := range e.Problems {
		lines[i] = fmt.Sprintf("%s: %s", problem.Span, problem.Message)
	}
	return strings.Join(lines, "\n")
}

// An UnusedSetting is a value that changes no bound, though its author would think so.
type UnusedSetting struct {
	Problem
	// Entry is the part of the spec that states it.
	Entry Entry
}
