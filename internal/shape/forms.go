package shape

import (
	"slices"
	"strings"
)

// Forms are the ways to state one thing, of which a mapping takes exactly one.
type Forms []Form

// A Form is the fields of one way to state something.
type Form struct {
	Required, Optional []string
	// StandIns has, for some of Required, one of Optional that will do instead.
	StandIns map[string]string
}

// Has says whether a field belongs to the form.
func (f Form) Has(name string) bool {
	return slices.Contains(f.Required, name) || slices.Contains(f.Optional, name)
}

// HasRival says whether a field belongs to one form, and another form of the
// same thing is taken.
func (s *Shape) HasRival(name string, taken func(Form) bool) bool {
	isOwn := func(f Form) bool { return f.Has(name) }
	isRival := func(f Form) bool { return !f.Has(name) && taken(f) }
	return slices.ContainsFunc(s.Forms, func(forms Forms) bool {
		return slices.ContainsFunc(forms, isOwn) && slices.ContainsFunc(forms, isRival)
	})
}

// parseForms reads what stands in an attribute such as @forms(a b?, c).
func parseForms(text string) Forms {
	var forms Forms
	for names := range strings.SplitSeq(text, ",") {
		form := Form{StandIns: map[string]string{}}
		for word := range strings.FieldsSeq(names) {
			if name, optional := strings.CutSuffix(word, "?"); optional {
				form.Optional = append(form.Optional, name)
				continue
			}
			name, standIn, either := strings.Cut(word, "|")
			form.Required = append(form.Required, name)
			if either {
				form.Optional = append(form.Optional, standIn)
				form.StandIns[name] = standIn
			}
		}
		forms = append(forms, form)
	}
	return forms
}
