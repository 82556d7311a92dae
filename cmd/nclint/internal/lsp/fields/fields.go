// Package fields says what the schemas allow at a path, in the words of their
// comments.
package fields

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"cuelang.org/go/cue"

	"nclint/internal/shape"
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
	Expect string
	// Quantity is size, time, rate or empty.
	Quantity string
	// Names says what its values refer to or, if it has an Entry, its keys.
	Names   []string
	Choices []Choice
	// Entry is what a mapping holds under any name, and Item what a list holds.
	Entry, Item *Type

	shape *shape.Shape
	// fields are by name. Each is read when it is first asked for.
	fields map[string]func() *Field
	// about is the comment on its definition.
	about string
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
	// Doc is the comment on the field.
	Doc string
	*Type
}

func read(source, definition string) *Type {
	compiled, err := shape.Compile(source, definition)
	if err != nil {
		panic(err) // The schemas are part of the program.
	}
	return typeOf(compiled, compiled.Root, nil)
}

// typeOf takes the names of the field or the list that holds a shape. They
// count unless the shape has its own.
func typeOf(in *shape.Schema, s *shape.Shape, names []string) *Type {
	if s == nil {
		return nil
	}
	notes := in.NotesOn(s.Value)
	if notes.Names != nil {
		names = notes.Names
	}
	item := s.Rest
	if len(s.Items) > 0 {
		item = s.Items[0]
	}
	return &Type{
		Expect:   s.Expect,
		Quantity: s.Quantity,
		Names:    names,
		Choices:  choicesOf(s),
		Entry:    typeOf(in, s.Entry, nil),
		Item:     typeOf(in, item, names),
		shape:    s,
		fields:   fieldsOf(in, s),
		about:    notes.Comment,
	}
}

func fieldsOf(in *shape.Schema, s *shape.Shape) map[string]func() *Field {
	fields := make(map[string]func() *Field, len(s.Fields))
	for _, field := range s.Fields {
		fields[field.Name] = sync.OnceValue(func() *Field {
			notes := in.NotesOn(field.Value)
			return &Field{Name: field.Name, Required: field.Required, Doc: notes.Comment, Type: typeOf(in, field.Shape(), notes.Names)}
		})
	}
	return fields
}

func choicesOf(s *shape.Shape) []Choice {
	var choices []Choice
	for _, word := range s.Words {
		choices = append(choices, Choice{Text: word, IsString: true})
	}
	for _, number := range s.Numbers {
		choices = append(choices, Choice{Text: strconv.FormatInt(number, 10)})
	}
	// A name may be written as a boolean too, which is no reason to offer one.
	if s.Free&cue.BoolKind != 0 && s.Expect == "" {
		choices = append(choices, Choice{Text: "true"}, Choice{Text: "false"})
	}
	return choices
}

// At follows keys, and indexes of lists.
func (t *Type) At(path []string) *Type {
	for _, step := range path {
		field := t.Field(step)
		switch {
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
	if t == nil || t.fields[name] == nil {
		return nil
	}
	return t.fields[name]()
}

// Open lists the fields that may join some: neither they, nor those of another form.
func (t *Type) Open(given []string) []*Field {
	closed := slices.Clone(given)
	for _, forms := range t.shape.Forms {
		chosen := slices.IndexFunc(forms, func(form shape.Form) bool { return slices.ContainsFunc(given, form.Has) })
		for k, form := range forms {
			if chosen >= 0 && k != chosen {
				closed = slices.Concat(closed, form.Required, form.Optional)
			}
		}
	}
	var open []*Field
	for _, field := range t.shape.Fields {
		if !slices.Contains(closed, field.Name) {
			open = append(open, t.Field(field.Name))
		}
	}
	return open
}

// Help says what a field is for, and what to write in it.
func (f *Field) Help() string {
	paragraphs := []string{f.Doc}
	var choices []string
	for _, choice := range f.Choices {
		choices = append(choices, "`"+choice.Text+"`")
	}
	switch {
	case f.Quantity != "":
		paragraphs = append(paragraphs, f.about)
	case f.Expect != "":
		paragraphs = append(paragraphs, "It takes "+f.Expect+".")
	case len(choices) > 0 && f.shape.Fields != nil:
		paragraphs = append(paragraphs, "It takes a mapping, or "+wording.Join(choices, "or")+".")
	case len(choices) > 0:
		paragraphs = append(paragraphs, "It takes "+wording.Join(choices, "or")+".")
	}
	if f.shape.Example != "" {
		paragraphs = append(paragraphs, "Example: `"+f.shape.Example+"`")
	}
	return strings.Join(paragraphs, "\n\n")
}
