package validate

import (
	"cmp"
	"fmt"
	"strconv"

	"cuelang.org/go/cue"

	"nclint/internal/shape"
	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// Check reports all that the schema does not allow in a tree. It marks wrong
// values Invalid and gives misspelt fields their likely names, so that what
// reads the tree next can trust each valid node and will find no echo of a
// mistake. A missing field stays missing.
func (s *Schema) Check(root *document.Node, report *source.Report) { s.Recheck(root, nil, report) }

// Recheck is Check for a tree that shares nodes with a valid one, and passes over those.
func (s *Schema) Recheck(root, valid *document.Node, report *source.Report) {
	w := walker{Schema: s, report: report}
	start := root.Span.File.Line(root.Span.Line())
	if len(root.Fields) > 0 {
		start = root.Fields[0].KeySpan
	}
	w.check(root, s.shapes.Root, place{role: asRoot, span: start, valid: valid})
}

// CheckAt is Check for one value, at a path that the schema allows.
func (s *Schema) CheckAt(path []string, value *document.Node, report *source.Report) {
	w := walker{Schema: s, report: report}
	w.check(value, s.shapeAt(path), place{asField, path[len(path)-1], value.Span, nil})
}

// FieldsAt names the fields of the mapping at a path, in the schema's order.
func (s *Schema) FieldsAt(path []string) []string { return fieldNames(s.shapeAt(path)) }

func (s *Schema) shapeAt(path []string) *shape.Shape {
	at := s.shapes.Root
	for _, key := range path {
		index, _ := strconv.Atoi(key)
		switch {
		case at.Field(key) != nil:
			at = at.Field(key).Shape()
		case index < len(at.Items):
			at = at.Items[index]
		default:
			at = cmp.Or(at.Entry, at.Rest, at)
		}
	}
	return at
}

type walker struct {
	*Schema
	report *source.Report
}

// A place is where a value stands, for messages about it.
type place struct {
	role role
	// key is the value's own or, for an item, its list's.
	key string
	// span is where to point when the value as a whole is wrong.
	span source.Span
	// valid is what stands here in a tree that has passed, or nil.
	valid *document.Node
}

// validPart gives the field or the item with an index, if it has passed under this key.
func (p place) validPart(i int, key string) *document.Node {
	switch {
	case p.valid == nil:
		return nil
	case i < len(p.valid.Items):
		return p.valid.Items[i]
	case i < len(p.valid.Fields) && p.valid.Fields[i].Key == key:
		return p.valid.Fields[i].Value
	default:
		return nil
	}
}

type role int

const (
	asRoot role = iota
	asField
	asEntry
	asItem
)

// subject names the value, as in `flow "camera"`.
func (p place) subject(s *shape.Shape) string {
	switch {
	case p.role == asRoot:
		return "the " + s.Noun
	case p.role == asEntry:
		return s.Noun + " " + wording.Quote(p.key)
	case p.role == asItem && s.Kinds == cue.StructKind:
		return "this " + s.Noun
	case p.role == asItem:
		return "an item of " + p.key
	default:
		return p.key
	}
}

func (w *walker) reject(node *document.Node, span source.Span, message, help string) {
	node.Invalid = true
	w.report.Add(span, message, help)
}

func (w *walker) check(node *document.Node, s *shape.Shape, at place) {
	switch {
	case node == at.valid || node.Invalid || s.Free&cueKinds[node.Kind] != 0:
	case s.Quantity != "" && node.Kind != document.Null && node.Kind < document.List:
		w.checkQuantity(node, s, at)
	case takesAsNumber(s, node):
		if value, ok := node.Int(); !ok || !w.accepts(class{s, document.Integer, strconv.Itoa(value)}) {
			w.reject(node, node.Span, fmt.Sprintf("%s must be %s, not %s", at.subject(s), expectation(s), wording.Quote(node.Text)), advice(s, at))
		}
	case !allowsKind(s, node):
		w.mismatch(node, s, at)
	case node.Kind == document.Mapping && s.Entry != nil:
		for i, entry := range node.Fields {
			if valid := at.validPart(i, entry.Key); valid != entry.Value {
				w.report.Enter(entry.Owner(s.Entry.Noun))
				w.check(entry.Value, s.Entry, place{asEntry, entry.Key, entry.KeySpan, valid})
				w.report.Leave()
			}
		}
	case node.Kind == document.Mapping && at.role == asItem:
		w.report.Enter(source.Owner{Noun: s.Noun, Text: node.Span})
		w.checkFields(node, s, at)
		w.report.Leave()
	case node.Kind == document.Mapping:
		w.checkFields(node, s, at)
	case node.Kind == document.List:
		w.checkList(node, s, at)
	case !w.accepts(class{s, node.Kind, node.Text}):
		w.mismatch(node, s, at)
	}
}

func (w *walker) checkQuantity(node *document.Node, s *shape.Shape, at place) {
	text := node.Text
	if value, _ := node.Int(); node.Prefixed && value > 0 {
		text = strconv.Itoa(value) // What 0x5DC lacks is a unit.
	}
	amount, _, mistake := units.Parse(text, node.Unit, dimensionOf(s))
	if mistake != nil {
		help := mistake.Help
		if dimension := dimensionOf(s); help == dimension.Advice() {
			help = dimension.AdviceLike(exampleOf(s))
		}
		w.reject(node, node.Span, fmt.Sprintf("%s %s %s", at.subject(s), wording.Quote(node.Text), mistake.Reason), help)
	} else if !w.accepts(class{s, document.String, amount.Class()}) {
		w.mismatch(node, s, at)
	}
}

func (w *walker) checkList(node *document.Node, s *shape.Shape, at place) {
	if length := len(node.Items); length < len(s.Items) || length > len(s.Items) && s.Rest == nil {
		message := fmt.Sprintf("%s must have %d items, not %d", at.subject(s), len(s.Items), length)
		if length == 0 {
			message = at.subject(s) + " is empty"
		}
		w.reject(node, node.Span, message, advice(s, at))
		return
	}
	for i, item := range node.Items {
		itemShape := s.Rest
		if i < len(s.Items) {
			itemShape = s.Items[i]
		}
		w.check(item, itemShape, place{asItem, at.key, item.Span, at.validPart(i, "")})
	}
}

func (w *walker) mismatch(node *document.Node, s *shape.Shape, at place) {
	if node.Kind == document.Null {
		w.reject(node, at.span, at.subject(s)+" has no value", advice(s, at))
		return
	}
	found := wording.Quote(node.Text)
	span := node.Span
	help := advice(s, at)
	switch node.Kind {
	case document.Mapping:
		found = "a mapping"
		span = at.span
	case document.List:
		found = "a list"
		span = at.span
	case document.String:
		if guess, ok := w.report.Closest(node.Text, s.Words); ok {
			help = wording.DidYouMean(guess)
		} else if s.Kinds&cue.StringKind == 0 {
			found = "the text " + found
		}
	}
	w.reject(node, span, fmt.Sprintf("%s must be %s, not %s", at.subject(s), expectation(s), found), help)
}

// expectation completes "must be".
func expectation(s *shape.Shape) string {
	if s.Quantity != "" {
		return "a " + s.Quantity
	}
	ways := append([]string(nil), s.Words...)
	for _, kind := range []struct {
		kind cue.Kind
		name string
	}{
		{cue.StringKind, "text"}, {cue.NumberKind, "a number"}, {cue.BoolKind, "true or false"},
		{cue.ListKind, "a list"}, {cue.StructKind, "a mapping"},
	} {
		if s.Kinds&kind.kind != 0 && (kind.kind != cue.StringKind || s.Words == nil) {
			ways = append(ways, kind.name)
		}
	}
	return cmp.Or(s.Expect, wording.Join(ways, "or"))
}

// advice says what to write for a value of this shape.
func advice(s *shape.Shape, at place) string {
	example := exampleOf(s)
	switch {
	case example != "" && (at.role == asField || at.role == asEntry):
		return fmt.Sprintf("write it as in %s: %s", at.key, example)
	case example != "":
		return "write it as in " + example
	case len(s.Fields) > 0:
		return "its fields are " + wording.Join(fieldNames(s), "and")
	case s.Entry != nil:
		return fmt.Sprintf("give each %s under its name", s.Entry.Noun)
	case s.Kinds == cue.ListKind && s.Rest == nil:
		return fmt.Sprintf("write a list of %d in brackets", len(s.Items))
	case s.Kinds == cue.ListKind && len(s.Items) > 0:
		return fmt.Sprintf("write a list of at least %d in brackets", len(s.Items))
	case s.Kinds == cue.ListKind:
		return "write a list in brackets"
	default:
		return "write " + expectation(s)
	}
}
