package validate

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
)

func (w *walker) checkFields(node *document.Node, s *shape, at place) {
	for i := range node.Fields {
		given := &node.Fields[i]
		known := s.field(given.Key)
		if known == nil {
			known = w.unknownField(node, i, s)
		}
		if known != nil {
			w.check(given.Value, known.shape(), place{asField, known.name, given.KeySpan, at.valid.Get(given.Key)})
		}
	}
	for _, f := range s.fields {
		if f.required && node.Field(f.name) == nil {
			w.missing(s, at, f.name)
		}
	}
	for _, forms := range s.forms {
		w.checkForms(node, s, at, forms)
	}
}

func (s *shape) fieldNames() []string {
	var names []string
	for _, f := range s.fields {
		if !strings.HasPrefix(f.name, "$") {
			names = append(names, f.name)
		}
	}
	return names
}

func (w *walker) missing(s *shape, at place, name string) {
	help := "add " + name
	if example := s.field(name).shape().example; example != "" {
		help = fmt.Sprintf("add the field, as in %s: %s", name, example)
	}
	w.report.Add(at.span, fmt.Sprintf("%s has no %s", at.subject(s), name), help)
}

// checkForms requires all of one form, and nothing of the others. The form
// that is most complete is taken for the one that was meant.
func (w *walker) checkForms(node *document.Node, s *shape, at place, forms []form) {
	meant, best := -1, 0
	for i, f := range forms {
		if score := f.score(node); score > best {
			meant, best = i, score
		}
	}
	if meant < 0 {
		w.report.Add(at.span, fmt.Sprintf("%s has no %s", at.subject(s), wording.Join(forms[0].required, "and")),
			"give "+describeForms(forms))
		return
	}
	conflict := false
	for i, f := range forms {
		if other := f.firstIn(node); i != meant && other != nil {
			conflict = true
			w.conflict(other, forms[meant].firstIn(node), forms)
		}
	}
	for _, name := range forms[meant].required {
		if !conflict && node.Field(name) == nil {
			w.missing(s, at, name)
		}
	}
}

func (w *walker) conflict(stray, kept *document.Field, forms []form) {
	help := "give " + describeForms(forms)
	_, strayIsMerged := w.report.Borrower(stray.KeySpan)
	if owner, ok := w.report.Borrower(kept.KeySpan); ok && !strayIsMerged {
		help = fmt.Sprintf("%s takes %s from line %d; %s", owner, kept.Key, kept.KeySpan.Line(), help)
	}
	w.report.Add(stray.KeySpan, fmt.Sprintf("%s cannot be given with %s", stray.Key, kept.Key), help)
}

// score is 0 for a form of which nothing is given, and highest for a whole one.
func (f form) score(node *document.Node) int {
	given := 0
	for _, name := range f.required {
		if node.Field(name) != nil {
			given++
		}
	}
	switch {
	case given == len(f.required):
		return 3
	case given > 0:
		return 2
	case f.firstIn(node) != nil:
		return 1
	default:
		return 0
	}
}

func (f form) has(name string) bool {
	return slices.Contains(f.required, name) || slices.Contains(f.optional, name)
}

// firstIn is the first field of the form that a mapping gives, or nil.
func (f form) firstIn(node *document.Node) *document.Field {
	for i := range node.Fields {
		if f.has(node.Fields[i].Key) {
			return &node.Fields[i]
		}
	}
	return nil
}

// conflicts says whether a field is of another form than one that is given.
func (s *shape) conflicts(node *document.Node, name string) bool {
	return slices.ContainsFunc(s.forms, func(forms []form) bool {
		return slices.ContainsFunc(forms, func(f form) bool { return f.has(name) }) &&
			slices.ContainsFunc(forms, func(f form) bool { return !f.has(name) && f.firstIn(node) != nil })
	})
}

func describeForms(forms []form) string {
	ways := make([]string, len(forms))
	for i, f := range forms {
		ways[i] = wording.Join(f.required, "and")
	}
	return "either " + strings.Join(ways, ", or ")
}
