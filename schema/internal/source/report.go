package source

import (
	"cmp"
	"fmt"
	"slices"
)

// MaxProblems is the most problems that a Report lists.
const MaxProblems = 1000

// A Problem is something wrong with a file, and what to do about it.
type Problem struct {
	Span          Span
	Message, Help string
}

// A Report collects the files read for one document and the problems in them.
// The zero Report is ready to use.
type Report struct {
	// Files starts with the document's own file.
	Files []*File

	problems    []Problem
	seen        map[Problem]bool
	overflowed  bool
	comparisons int
}

func (r *Report) addFile(name, text string) *File {
	file := newFile(name, text)
	r.Files = append(r.Files, file)
	return file
}

// Add records a problem once, however often an alias or a comprehension
// repeats its text.
func (r *Report) Add(span Span, message, help string) {
	identity := Problem{Span: span, Message: message}
	switch {
	case r.seen[identity]:
		return
	case len(r.problems) == MaxProblems:
		r.overflowed = true
		return
	case r.seen == nil:
		r.seen = map[Problem]bool{}
	}
	r.seen[identity] = true
	r.problems = append(r.problems, Problem{span, message, help})
}

// Failed says whether there is any problem.
func (r *Report) Failed() bool { return len(r.problems) > 0 }

// Problems lists the problems by file, in the order of reading, and position.
func (r *Report) Problems() []Problem {
	problems := slices.Clone(r.problems)
	slices.SortStableFunc(problems, func(a, b Problem) int {
		return cmp.Or(
			cmp.Compare(slices.Index(r.Files, a.Span.File), slices.Index(r.Files, b.Span.File)),
			cmp.Compare(a.Span.Start, b.Span.Start))
	})
	if r.overflowed {
		problems = append(problems, Problem{
			Span:    problems[len(problems)-1].Span,
			Message: fmt.Sprintf("there are more mistakes than these %d", MaxProblems),
			Help:    "correct these to see the rest",
		})
	}
	return problems
}
