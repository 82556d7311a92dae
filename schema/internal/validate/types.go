package validate

import (
	"slices"
	"strings"

	"cuelang.org/go/cue"

	"nclint/internal/shape"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// A Type is what the schema allows at one place, for those who make trees.
// The zero Type is that of a place which the schema lacks.
type Type struct{ s *shape.Shape }

// TypeAt follows a path of fields, in which * stands for any entry.
func (s *Schema) TypeAt(path ...string) Type { return Type{s.shapes.Root.Follow(path...)} }

// Exists is false for the zero Type, which can only be asked this.
func (t Type) Exists() bool { return t.s != nil }

// Fields names the fields of a mapping.
func (t Type) Fields() []string { return fieldNames(t.s) }

// Field is the type of a field.
func (t Type) Field(name string) Type { return Type{t.s.Follow(name)} }

// Entry is the type of what a mapping holds under any name.
func (t Type) Entry() Type { return Type{t.s.Entry} }

// Item is the type of what a list holds any number of.
func (t Type) Item() Type { return Type{t.s.Rest} }

// Dimension is empty for what is no quantity.
func (t Type) Dimension() units.Dimension { return dimensionOf(t.s) }

// Allows says whether some value of a kind is allowed.
func (t Type) Allows(kind document.Kind) bool { return t.s.Kinds&cueKinds[kind] != 0 }

// IsProse says that a value is any text, rather than a name or a number.
func (t Type) IsProse() bool { return t.s.Kinds == cue.StringKind && t.s.Free == cue.StringKind }

// Displaces says whether a mapping has chosen another form than that of a field.
func (t Type) Displaces(mapping *document.Node, name string) bool {
	given := func(name string) bool { return mapping.Field(name) != nil }
	return t.s.HasRival(name, func(f shape.Form) bool { return slices.ContainsFunc(f.Required, given) })
}

// Guess gives the field, such as budget.delay, that an unknown word may stand
// for in a mapping, and a note where the two are not quite the same.
func (s *Schema) Guess(within Type, word string, report *source.Report) (field, note string, ok bool) {
	if home := homeOf(within.s, word); home != "" {
		return home + "." + word, "", true
	}
	w := walker{Schema: s, report: report}
	found, ok := w.guessField(nil, document.Field{Key: word, Value: new(document.Node)}, within.s)
	return strings.Join(found.path, "."), found.note, ok && !found.atTop
}
