// Package fields says what the schemas allow at a path, in the words of their
// comments. It reads their syntax, since that is where the comments are.
package fields

import (
	"slices"
	"strings"
	"sync"

	"nclint/internal/wording"
	"nclint/schema"
)

// Spec and Config give the type of a whole file.
var (
	Spec   = sync.OnceValue(func() *Type { return read(schema.CUE(), "#Spec") })
	Config = sync.OnceValue(func() *Type { return read(schema.ConfigCUE(), "#Config") })
)

// A Type is what may stand at one place. A nil Type is a place that the schema lacks.
type Type struct {
	// Doc is the comment on the field, and About that on its definition.
	Doc, About      string
	Expect, Example string
	// Quantity is size, time, rate or empty.
	Quantity string
	// Names says what its values refer to or, if it has an Entry, its keys.
	Names   []string
	Choices []Choice

	Fields []Field
	// Entry is what a mapping holds under any name, and Item what a list holds.
	Entry, Item *Type
	// forms lists the sets of fields among which a mapping must choose.
	forms [][][]string
}

// A Choice is one of a few values that are allowed.
type Choice struct {
	Text     string
	IsString bool
}

// A Field is a key that the schema knows.
type Field struct {
	Name     string
	Required bool
	*Type
}

// At follows keys, and indexes of lists.
func (t *Type) At(path []string) *Type {
	for _, step := range path {
		switch field := t.Field(step); {
		case t == nil:
			return nil
		case field != nil:
			t = field.Type
		case t.Item != nil:
			t = t.Item
		default:
			t = t.Entry
		}
	}
	return t
}

// Field gives nil for a name that is no field.
func (t *Type) Field(name string) *Field {
	if t == nil {
		return nil
	}
	if k := slices.IndexFunc(t.Fields, func(f Field) bool { return f.Name == name }); k >= 0 {
		return &t.Fields[k]
	}
	return nil
}

// Open lists the fields that may join some: neither they, nor those of another form.
func (t *Type) Open(given []string) []Field {
	isGiven := func(name string) bool { return slices.Contains(given, name) }
	closed := slices.Clone(given)
	for _, forms := range t.forms {
		if chosen := slices.IndexFunc(forms, func(form []string) bool { return slices.ContainsFunc(form, isGiven) }); chosen >= 0 {
			closed = append(closed, slices.Concat(slices.Delete(slices.Clone(forms), chosen, chosen+1)...)...)
		}
	}
	return slices.DeleteFunc(slices.Clone(t.Fields), func(f Field) bool { return slices.Contains(closed, f.Name) })
}

// Help says what a field is for, and what to write in it.
func (t *Type) Help() string {
	paragraphs := []string{t.Doc}
	var choices []string
	for _, choice := range t.Choices {
		choices = append(choices, "`"+choice.Text+"`")
	}
	switch {
	case t.Quantity != "":
		paragraphs = append(paragraphs, t.About)
	case t.Expect != "":
		paragraphs = append(paragraphs, "It takes "+t.Expect+".")
	case len(choices) > 0 && t.Fields != nil:
		paragraphs = append(paragraphs, "It takes a mapping, or "+wording.Join(choices, "or")+".")
	case len(choices) > 0:
		paragraphs = append(paragraphs, "It takes "+wording.Join(choices, "or")+".")
	}
	if t.Example != "" {
		paragraphs = append(paragraphs, "Example: `"+t.Example+"`")
	}
	return strings.Join(paragraphs, "\n\n")
}
