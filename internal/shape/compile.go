package shape

import (
	"fmt"
	"strings"
	"sync"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/cuecontext"
)

// A Schema is one definition of a CUE file, with all that it refers to. It is
// safe for concurrent use.
type Schema struct {
	Root *Shape

	// mutex protects definitions, and every use of CUE values after Compile.
	mutex   sync.Mutex
	context *cue.Context
	// definitions are those that have been met so far, by names such as #Flow.
	definitions map[string]*Shape
}

// Compile reads the definition, such as "#Spec", of a CUE file.
func Compile(text, definition string) (*Schema, error) {
	context := cuecontext.New()
	root := context.CompileString(text).LookupPath(cue.ParsePath(definition))
	if err := root.Err(); err != nil {
		return nil, fmt.Errorf("compiling the schema: %w", err)
	}
	s := &Schema{context: context, definitions: map[string]*Shape{}}
	s.Root = s.define(root, definition)
	return s, nil
}

// WithCUE runs work that uses the Value of shapes, which CUE allows only one
// goroutine at a time. The work must not ask for the Shape of a Field.
func (s *Schema) WithCUE(work func(*cue.Context)) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	work(s.context)
}

// Definitions gives all that the root refers to, by names such as #Flow.
func (s *Schema) Definitions() map[string]*Shape {
	compileAll(s.Root)
	return s.definitions
}

// compileAll leaves nothing for later, so that every definition has been met.
func compileAll(shape *Shape) {
	if shape == nil {
		return
	}
	for _, field := range shape.Fields {
		compileAll(field.Shape())
	}
	for _, item := range shape.Items {
		compileAll(item)
	}
	compileAll(shape.Rest)
	compileAll(shape.Entry)
}

// compile gives the shape of a field or item. All references to a definition
// share one, so that what is learnt of its scalars is learnt once.
func (s *Schema) compile(value cue.Value, name string) *Shape {
	root, path := value.ReferencePath()
	if !root.Exists() {
		return s.define(value, name)
	}
	name = path.String()
	shared := s.definitions[name]
	if shared == nil {
		shared = s.define(root.LookupPath(path), name)
		s.definitions[name] = shared
	}
	if example := attribute(value, "example"); example != "" {
		own := *shared
		own.Example = example
		return &own
	}
	return shared
}

func (s *Schema) compileLater(value cue.Value, name string) func() *Shape {
	return sync.OnceValue(func() *Shape {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		return s.compile(value, name)
	})
}

func (s *Schema) define(value cue.Value, name string) *Shape {
	shape := &Shape{
		Value:    value,
		Kinds:    value.IncompleteKind(),
		Quantity: attribute(value, "quantity"),
		Noun:     attribute(value, "noun"),
		Expect:   attribute(value, "expect"),
		Example:  attribute(value, "example"),
	}
	if shape.Noun == "" {
		shape.Noun = strings.ToLower(strings.TrimPrefix(name, "#"))
	}
	switch {
	case shape.Quantity != "":
		// Its alternatives are only ways to write an amount.
	case shape.Kinds == cue.TopKind:
		shape.Free = cue.TopKind
	case shape.Kinds == cue.StructKind || shape.Kinds == cue.ListKind:
		s.addAlternative(shape, value)
	default:
		s.addAlternatives(shape, value)
	}
	return shape
}

func (s *Schema) addAlternatives(shape *Shape, value cue.Value) {
	op, operands := cue.Dereference(value).Expr()
	if op != cue.OrOp {
		s.addAlternative(shape, value)
		return
	}
	for _, operand := range operands {
		s.addAlternatives(shape, operand)
	}
}

func (s *Schema) addAlternative(shape *Shape, value cue.Value) {
	kind := value.IncompleteKind()
	switch {
	case kind == cue.StructKind:
		s.addMapping(shape, value)
	case kind == cue.ListKind:
		s.addList(shape, value)
	case value.Kind() == cue.StringKind:
		word, _ := value.String()
		shape.Words = append(shape.Words, word)
	case value.Kind() == cue.IntKind:
		number, _ := value.Int64()
		shape.Numbers = append(shape.Numbers, number)
	case isBasicType(value):
		shape.Free |= kind
	}
}

func (s *Schema) addList(shape *Shape, value cue.Value) {
	items, _ := value.List()
	for items.Next() {
		shape.Items = append(shape.Items, s.compile(items.Value(), "item"))
	}
	if rest := value.LookupPath(cue.MakePath(cue.AnyIndex)); rest.Exists() {
		shape.Rest = s.compile(rest, "item")
	}
}

func (s *Schema) addMapping(shape *Shape, value cue.Value) {
	fields, _ := value.Fields(cue.Optional(true))
	for fields.Next() {
		selector := fields.Selector()
		name := selector.Unquoted()
		declared := fields.Value()
		shape.Fields = append(shape.Fields, Field{
			Name:     name,
			Required: selector.ConstraintType() == cue.RequiredConstraint,
			Shape:    s.compileLater(declared, name),
			Value:    declared,
		})
	}
	if len(shape.Fields) == 0 {
		if entry := value.LookupPath(cue.MakePath(cue.AnyString)); entry.Exists() {
			shape.Entry = s.compile(entry, "entry")
		}
	}
	for _, attr := range value.Attributes(cue.DeclAttr) {
		if attr.Name() == "forms" {
			shape.Forms = append(shape.Forms, parseForms(attr.Contents()))
		}
	}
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
