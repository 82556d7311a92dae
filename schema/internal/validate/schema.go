// Package validate checks a document against a CUE schema, in plain words.
//
// To unify a large document with its schema is slow, and CUE's errors hide
// each other and point at the schema. So this package asks CUE once what each
// definition allows, walks the document itself, and has CUE check one scalar
// of each class. A schema may use closed structs, maps of
// [string], lists, and any constraint on a scalar. A disjunction holds at most
// one struct and one list. Fields depend on each other only through the
// attribute @forms, which the spec's schema describes along with the other attributes.
package validate

import (
	"fmt"
	"strings"
	"sync"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/cuecontext"

	"nclint/schema/internal/units"
)

// A Schema checks documents. It is safe for concurrent use.
type Schema struct {
	root *shape

	// mutex protects verdicts, and every use of CUE values after Compile.
	mutex    sync.Mutex
	context  *cue.Context
	verdicts map[class]bool
}

// A shape is what the schema allows at one place.
type shape struct {
	value cue.Value
	kinds cue.Kind
	// free are the kinds of scalar of which every value is allowed.
	free cue.Kind

	phrases
	dimension units.Dimension
	choices   []string

	// A mapping has fields, or entries under any names.
	fields []field
	forms  [][]form
	entry  *shape

	// A list has its items and then, if rest is set, any number more.
	items []*shape
	rest  *shape
}

// phrases is how messages speak of a value.
type phrases struct {
	noun, expect, example string
}

type field struct {
	name     string
	required bool
	// shape is compiled when it is first needed, as most files use few of the fields.
	shape func() *shape
}

// A form is one of several ways to state something.
type form struct {
	required, optional []string
}

// Compile prepares the definition, such as "#Spec", of a CUE file.
func Compile(text, definition string) (*Schema, error) {
	context := cuecontext.New()
	root := context.CompileString(text).LookupPath(cue.ParsePath(definition))
	if err := root.Err(); err != nil {
		return nil, fmt.Errorf("compiling the schema: %w", err)
	}
	s := &Schema{context: context, verdicts: map[class]bool{}}
	c := compiler{mutex: &s.mutex, definitions: map[string]*shape{}}
	s.root = c.define(root, definition)
	return s, nil
}

type compiler struct {
	mutex       *sync.Mutex
	definitions map[string]*shape
}

// compile gives the shape of a field or item. All references to a definition
// share one, so that its scalars are checked once.
func (c *compiler) compile(value cue.Value, name string) *shape {
	root, path := value.ReferencePath()
	if !root.Exists() {
		return c.define(value, name)
	}
	name = path.String()
	s := c.definitions[name]
	if s == nil {
		s = c.define(root.LookupPath(path), name)
		c.definitions[name] = s
	}
	if example := attribute(value, "example"); example != "" {
		own := *s
		own.example = example
		return &own
	}
	return s
}

func (c *compiler) later(value cue.Value, name string) func() *shape {
	return sync.OnceValue(func() *shape {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		return c.compile(value, name)
	})
}

func (c *compiler) define(value cue.Value, name string) *shape {
	s := &shape{
		value:     value,
		kinds:     value.IncompleteKind(),
		dimension: units.Dimension(attribute(value, "quantity")),
		phrases:   phrases{attribute(value, "noun"), attribute(value, "expect"), attribute(value, "example")},
	}
	if s.noun == "" {
		s.noun = strings.ToLower(strings.TrimPrefix(name, "#"))
	}
	switch {
	case s.dimension != "":
		s.example = s.dimension.Example()
	case s.kinds == cue.TopKind:
		s.free = cue.TopKind
	case s.kinds == cue.StructKind || s.kinds == cue.ListKind:
		c.addAlternative(s, value)
	default:
		c.addAlternatives(s, value)
	}
	return s
}

func (c *compiler) addAlternatives(s *shape, value cue.Value) {
	op, operands := cue.Dereference(value).Expr()
	if op != cue.OrOp {
		c.addAlternative(s, value)
		return
	}
	for _, operand := range operands {
		c.addAlternatives(s, operand)
	}
}

func (c *compiler) addAlternative(s *shape, value cue.Value) {
	switch kind := value.IncompleteKind(); {
	case kind == cue.StructKind:
		c.addMapping(s, value)
	case kind == cue.ListKind:
		for items, _ := value.List(); items.Next(); {
			s.items = append(s.items, c.compile(items.Value(), "item"))
		}
		if rest := value.LookupPath(cue.MakePath(cue.AnyIndex)); rest.Exists() {
			s.rest = c.compile(rest, "item")
		}
	case value.Kind() == cue.StringKind:
		choice, _ := value.String()
		s.choices = append(s.choices, choice)
	case isBasicType(value):
		s.free |= kind
	}
}

func (c *compiler) addMapping(s *shape, value cue.Value) {
	for fields, _ := value.Fields(cue.Optional(true)); fields.Next(); {
		name := fields.Selector().Unquoted()
		required := fields.Selector().ConstraintType() == cue.RequiredConstraint
		s.fields = append(s.fields, field{name, required, c.later(fields.Value(), name)})
	}
	if len(s.fields) == 0 {
		if entry := value.LookupPath(cue.MakePath(cue.AnyString)); entry.Exists() {
			s.entry = c.compile(entry, "entry")
		}
	}
	for _, attr := range value.Attributes(cue.DeclAttr) {
		if attr.Name() == "forms" {
			s.forms = append(s.forms, parseForms(attr.Contents()))
		}
	}
}

func parseForms(text string) []form {
	var forms []form
	for names := range strings.SplitSeq(text, ",") {
		var f form
		for name := range strings.FieldsSeq(names) {
			if name, optional := strings.CutSuffix(name, "?"); optional {
				f.optional = append(f.optional, name)
			} else {
				f.required = append(f.required, name)
			}
		}
		forms = append(forms, f)
	}
	return forms
}

// isBasicType says whether a value is a whole type, such as string.
func isBasicType(value cue.Value) bool {
	op, _ := value.Expr()
	return op == cue.NoOp && (!value.IsConcrete() || value.IsNull())
}

func attribute(value cue.Value, name string) string {
	attr := value.Attribute(name)
	text, _ := attr.String(0) // An absent attribute is empty.
	return text
}

func (s *shape) field(name string) *field {
	for i := range s.fields {
		if s.fields[i].name == name {
			return &s.fields[i]
		}
	}
	return nil
}
