package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
)

// Explain says what is behind any mistake within a span, such as a row that is
// no flow. That is then reported once, in place of them all. Such spans do not overlap.
func (r *Report) Explain(span Span, message, help string) {
	if r.causes == nil {
		r.causes = map[*File][]Problem{}
	}
	causes := r.causes[span.File]
	if len(causes) < MaxProblems {
		k, _ := slices.BinarySearchFunc(causes, span.Start, compareStart)
		r.causes[span.File] = slices.Insert(causes, k, Problem{Span: span, Message: message, Help: help})
	}
}

func compareStart(p Problem, offset int32) int { return cmp.Compare(p.Span.Start, offset) }

func (r *Report) causeOf(span Span) (cause Problem, ok bool) {
	causes := r.causes[span.File]
	k, _ := slices.BinarySearchFunc(causes, span.Start+1, compareStart)
	if k == 0 || span.End > causes[k-1].Span.End {
		return Problem{}, false
	}
	return causes[k-1], true
}

// An Undeclared is a name that the spec uses and does not declare.
type Undeclared struct {
	// Problem is that of its first use.
	Problem
	Name string
	// others are its further uses.
	others map[Span]bool
}

// AddUndeclaredNode reports a name once, however many links and flows use it.
func (r *Report) AddUndeclaredNode(name string, at Span, help func() string) {
	known := r.undeclared[name]
	_, explained := r.causeOf(at)
	switch {
	case known != nil && known.Span != at && !explained:
		known.others[at] = true
		return
	case known != nil:
		r.Add(at, known.Message, known.Help)
		return
	}
	first := Problem{Span: at, Message: "unknown node " + wording.Quote(name), Help: help()}
	r.Add(at, first.Message, first.Help)
	if explained || len(r.undeclared) == MaxProblems {
		return
	}
	if r.undeclared == nil {
		r.undeclared = map[string]*Undeclared{}
	}
	r.undeclared[name] = &Undeclared{Problem: first, Name: name, others: map[Span]bool{}}
}

// UndeclaredAt gives the node that a problem calls unknown, or nil.
func (r *Report) UndeclaredAt(problem Problem) *Undeclared {
	for _, node := range r.undeclared {
		if node.Span == problem.Span && strings.HasPrefix(problem.Message, node.Message) {
			return node
		}
	}
	return nil
}

// withOtherUses adds to the help of an undeclared node how often it is used.
func (r *Report) withOtherUses(problem Problem) string {
	node := r.UndeclaredAt(problem)
	if node == nil || len(node.others) == 0 {
		return problem.Help
	}
	return fmt.Sprintf("%s (it is named in %s)", problem.Help, wording.Count(len(node.others), "more place"))
}
