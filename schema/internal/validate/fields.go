package validate

import (
	"fmt"
	"strings"

	"nclint/internal/shape"
	"nclint/internal/wording"
	"nclint/schema/internal/document"
)

func (w *walker) checkFields(node *document.Node, s *shape.Shape, at place) {
	for i := range node.Fields {
		given := &node.Fields[i]
		known := s.Field(given.Key)
		if known == nil {
			known = w.unknownField(node, i, s)
		}
		if known != nil {
			w.check(given.Value, known.Shape(), place{asField, known.Name, given.KeySpan, at.valid.Get(given.Key)})
		}
	}
	for _, f := range s.Fields {
		if f.Required && node.Field(f.Name) == nil {
			w.missing(s, at, f.Name)
		}
	}
	for _, forms := range s.Forms {
		w.checkForms(node, s, at, forms)
	}
}

func (w *walker) missing(s *shape.Shape, at place, name string) {
	help := "add " + name
	if example := exampleOf(s.Follow(name)); example != "" {
		help = fmt.Sprintf("add the field, as in %s: %s", name, example)
	}
	w.report.Add(at.span, fmt.Sprintf("%s has no %s", at.subject(s), name), help)
}

// checkForms requires all of one form, and nothing of the others. The form
// that is most complete is taken for the one that was meant.
func (w *walker) checkForms(node *document.Node, s *shape.Shape, at place, forms shape.Forms) {
	meant := 0
	best := nothingGiven
	for i, f := range forms {
		if given := completenessOf(f, node); given > best {
			meant = i
			best = given
		}
	}
	if best == nothingGiven {
		w.report.Add(at.span, fmt.Sprintf("%s has no %s", at.subject(s), wording.Join(forms[0].Required, "and")),
			"give "+describeForms(forms))
		return
	}
	conflict := false
	for i, f := range forms {
		if other := firstIn(f, node); i != meant && other != nil {
			conflict = true
			w.conflict(other, firstIn(forms[meant], node), forms)
		}
	}
	for _, name := range forms[meant].Required {
		if !conflict && !gives(node, forms[meant], name) {
			w.missing(s, at, name)
		}
	}
}

func (w *walker) conflict(stray, kept *document.Field, forms shape.Forms) {
	help := "give " + describeForms(forms)
	_, strayIsMerged := w.report.Borrower(stray.KeySpan)
	if owner, ok := w.report.Borrower(kept.KeySpan); ok && !strayIsMerged {
		help = fmt.Sprintf("%s takes %s from line %d; %s", owner, kept.Key, kept.KeySpan.Line(), help)
	}
	w.report.Add(stray.KeySpan, fmt.Sprintf("%s cannot be given with %s", stray.Key, kept.Key), help)
}

// A completeness is how much of a form a mapping gives.
type completeness int

const (
	nothingGiven completeness = iota
	onlyOptionalGiven
	someRequiredGiven
	allRequiredGiven
)

func completenessOf(f shape.Form, node *document.Node) completeness {
	given := 0
	for _, name := range f.Required {
		if gives(node, f, name) {
			given++
		}
	}
	switch {
	case given == len(f.Required):
		return allRequiredGiven
	case given > 0:
		return someRequiredGiven
	case firstIn(f, node) != nil:
		return onlyOptionalGiven
	default:
		return nothingGiven
	}
}

// gives says that a mapping has a field that a form requires, or its stand-in.
func gives(node *document.Node, f shape.Form, name string) bool {
	standIn, hasOne := f.StandIns[name]
	return node.Field(name) != nil || hasOne && node.Field(standIn) != nil
}

// firstIn is the first field of the form that a mapping gives, or nil.
func firstIn(f shape.Form, node *document.Node) *document.Field {
	for i := range node.Fields {
		if f.Has(node.Fields[i].Key) {
			return &node.Fields[i]
		}
	}
	return nil
}

// conflicts says whether a field is of another form than one that is given.
func conflicts(s *shape.Shape, node *document.Node, name string) bool {
	return s.HasRival(name, func(f shape.Form) bool { return firstIn(f, node) != nil })
}

func describeForms(forms shape.Forms) string {
	ways := make([]string, len(forms))
	for i, f := range forms {
		ways[i] = wording.Join(f.Required, "and")
	}
	return "either " + strings.Join(ways, ", or ")
}
