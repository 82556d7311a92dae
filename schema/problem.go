package schema

import (
	"fmt"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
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
	// Fix is nil unless edits are known that mend the mistake.
	Fix *Fix
	// Digest is set where a valid spec's Message is withheld, as it would quote
	// a file outside the repository. It is a hash of the real one.
	Digest string
}

// A Fix is a change to the text that mends a Problem.
type Fix struct {
	Message string
	Edits   []Edit
}

// An InvalidError lists all the mistakes in a file that could be read.
type InvalidError struct {
	Problems []Problem
	// Sources holds the decoded text of every file that was read, by Span.File.
	// A file that a spec names and that cannot be read has no text.
	Sources map[string]string

	// ties and undeclared, which names nodes, are the Problems that an edit of origin can mend.
	ties       []resolved.Tie
	undeclared []string
	origin     *origin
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

func invalid(report *source.Report) *InvalidError {
	return &InvalidError{Problems: problemsOf(report.ShownProblems(specCUE + configCUE)), Sources: sourcesOf(report)}
}

func problemsOf(found []source.Problem) []Problem {
	var problems []Problem
	for _, problem := range found {
		problems = append(problems, problemOf(problem))
	}
	return problems
}

func problemOf(found source.Problem) Problem {
	shown := found.Shown()
	problem := Problem{Span: spanOf(shown.Span), Message: shown.Message, Help: shown.Help}
	if shown.Message != found.Message {
		problem.Digest = wording.Digest(found.Message)
	}
	return problem
}

// sourcesOf has no text for a file that may not be quoted.
func sourcesOf(report *source.Report) map[string]string {
	sources := make(map[string]string, len(report.Files))
	for _, name := range report.Named {
		sources[name] = ""
	}
	for _, file := range report.Files {
		sources[file.Name] = file.Text
		if file.Outside {
			sources[file.Name] = ""
		}
	}
	return sources
}

func spanOf(from source.Span) Span {
	span := Span{File: from.File.Name}
	span.Line, span.Column = from.File.Position(int(from.Start))
	span.EndLine, span.EndColumn = from.File.Position(int(from.End))
	return span
}
