package source

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/internal/files"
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
	// Named lists the files that the document refers to, even if they cannot be read.
	Named []string
	// Held has text, by file name, that is taken in place of what is on disk.
	Held map[string]string
	// From is where any file that is not Held is read.
	From files.Source
	// Aliased is set by a reader once one text stands for several values.
	Aliased bool

	problems []Problem
	// seen holds nil for a problem that no owner has borrowed.
	seen        map[Problem]*borrowers
	owners      []Owner
	overflowed  bool
	comparisons int
	// peekedOutside is set even for a file that is not added.
	peekedOutside bool
	// causes are in order of position, and undeclared is by name.
	causes     map[*File][]Problem
	undeclared map[string]*Undeclared
}

// AddFile is for text that has been decoded.
func (r *Report) AddFile(name, text string) *File {
	file := newFile(name, text)
	file.Outside = r.From.IsOutside(name)
	r.Files = append(r.Files, file)
	return file
}

// Add records a problem once, however often an alias or a comprehension
// repeats its text.
func (r *Report) Add(span Span, message, help string) {
	if cause, ok := r.causeOf(span); ok {
		span, message, help = cause.Span, cause.Message, cause.Help
	}
	identity := Problem{Span: span, Message: message}
	owner, borrowed := r.Borrower(span)
	shared, seen := r.seen[identity]
	switch {
	case seen:
		// A problem that was first found in its own entry is best mended there.
		if shared != nil && borrowed {
			shared.add(owner)
		}
		return
	case len(r.problems) == MaxProblems:
		r.overflowed = true
		return
	case r.seen == nil:
		r.seen = map[Problem]*borrowers{}
	}
	r.seen[identity] = nil
	if borrowed {
		r.seen[identity] = new(borrowers)
		r.seen[identity].add(owner)
	}
	r.problems = append(r.problems, Problem{span, message, help})
}

// Failed says whether there is any problem.
func (r *Report) Failed() bool { return len(r.problems) > 0 }

// Problems lists the problems by file, in the order of reading, and position.
func (r *Report) Problems() []Problem {
	problems := slices.Clone(r.problems)
	for i, problem := range problems {
		problems[i].Help = r.withOtherUses(problem)
		if shared := r.seen[Problem{Span: problem.Span, Message: problem.Message}]; shared != nil {
			problems[i].Message = shared.addTo(problem.Message)
		}
	}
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
