// Package shape reads a CUE schema into a tree of what it allows at each place.
// The checks of a file, the columns of a table, the JSON Schema and the help in
// an editor all come from that tree.
//
// A schema may use closed structs, maps of [string], lists, and any constraint
// on a scalar. A disjunction holds at most one struct and one list. Fields
// depend on each other only through the attribute @forms, which the spec's
// schema describes along with the other attributes.
package shape

import "cuelang.org/go/cue"

// A Shape is what a schema allows at one place. It never changes.
type Shape struct {
	// Value is the constraint itself. It is for use within Schema.WithCUE.
	Value cue.Value
	// Kinds are those of which some value is allowed.
	Kinds cue.Kind
	// Free are the kinds of scalar of which every value is allowed.
	Free cue.Kind

	// Noun, Expect and Example are how messages speak of a value.
	Noun, Expect, Example string
	// Quantity is size, time, rate or empty.
	Quantity string
	// Words and Numbers are the single values that are allowed.
	Words   []string
	Numbers []int64

	// A mapping has Fields, or an Entry under any name.
	Fields []Field
	Entry  *Shape
	// Forms has an item for each choice that a mapping must make among its fields.
	Forms []Forms

	// A list has its Items and then, if Rest is set, any number more.
	Items []*Shape
	Rest  *Shape
}

// A Field is a key that a mapping may have.
type Field struct {
	Name     string
	Required bool
	// Shape is compiled when it is first needed, as most files use few of the fields.
	Shape func() *Shape
	// Value is the field as it is declared, for Schema.NotesOn.
	Value cue.Value
}

// Field gives nil for a name that is no field.
func (s *Shape) Field(name string) *Field {
	for i := range s.Fields {
		if s.Fields[i].Name == name {
			return &s.Fields[i]
		}
	}
	return nil
}

// Follow gives the shape at a path of fields, in which * stands for any entry.
// It is nil if the schema has no such place.
func (s *Shape) Follow(path ...string) *Shape {
	if s == nil || len(path) == 0 {
		return s
	}
	if path[0] == "*" {
		return s.Entry.Follow(path[1:]...)
	}
	if field := s.Field(path[0]); field != nil {
		return field.Shape().Follow(path[1:]...)
	}
	return nil
}
