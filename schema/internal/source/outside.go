package source

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"nclint/internal/wording"
)

// Shown is the problem as a user may see it. Any word of a message about an
// Outside file may be that file's, so none is kept.
func (p Problem) Shown() Problem {
	if !p.Span.File.Outside {
		return p
	}
	return Problem{Span: p.Span, Message: wording.Withheld, Help: wording.OutsideHelp}
}

// ReadsOutside says whether any file that was read is Outside.
func (r *Report) ReadsOutside() bool {
	return r.peekedOutside || slices.ContainsFunc(r.Files, func(file *File) bool { return file.Outside })
}

// phrase matches what wording.Quote writes, or else a word.
var phrase = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[\pL\pN_]+`) })

// ShownProblems is Problems for a user. A message about one file can tell of
// another, so once an Outside file has been read, all are screened. What is in
// the vocabulary is no secret.
func (r *Report) ShownProblems(vocabulary string) []Problem {
	problems := r.Problems()
	if !r.ReadsOutside() {
		return problems
	}
	s := newScreen(r.Files, vocabulary+wording.Outside)
	for k, problem := range problems {
		if !problem.Span.File.Outside {
			problem.Message = phrase().ReplaceAllStringFunc(problem.Message, s.shown)
			problem.Help = phrase().ReplaceAllStringFunc(problem.Help, s.shown)
		}
		problems[k] = problem.Shown()
	}
	return slices.CompactFunc(problems, func(a, b Problem) bool {
		return a.Span.File.Outside && a.Span.File == b.Span.File && a.Span.Line() == b.Span.Line()
	})
}

// A screen tells which phrases of a message may come from an Outside file.
type screen struct {
	public, private []string
	// known spares a search of large files for each of many like messages.
	known map[string]string
}

func newScreen(files []*File, vocabulary string) screen {
	s := screen{public: []string{vocabulary}, known: map[string]string{}}
	for _, file := range files {
		s.public = append(s.public, file.Name)
		if file.Outside {
			s.private = append(s.private, file.Text)
		} else {
			s.public = append(s.public, file.Text)
		}
	}
	return s
}

func (s screen) shown(phrase string) string {
	if s.known[phrase] == "" {
		s.known[phrase] = s.decide(phrase)
	}
	return s.known[phrase]
}

// decide keeps a quotation only if it is public, since CUE can compute one that is in no file.
func (s screen) decide(phrase string) string {
	text, err := strconv.Unquote(phrase)
	switch {
	case err == nil && anyHolds(s.public, strings.TrimSuffix(text, "…")):
		return phrase
	case phrase[0] == '"':
		return `"…"`
	case anyHolds(s.private, phrase) && !anyHolds(s.public, phrase):
		return "…"
	default:
		return phrase
	}
}

func anyHolds(texts []string, part string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, part) })
}
