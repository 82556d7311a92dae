package cuedoc

import (
	"slices"
	"strings"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/ast"
	"cuelang.org/go/cue/token"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A walker turns evaluated values into a document's nodes.
type walker struct {
	*program
	top   cue.Value
	meter document.Meter
	doc   *document.Document
}

// An origin is where a field or an item is written.
type origin struct {
	key, value source.Span
	// all holds every declaration that contributes to it.
	all []source.Span
}

func (w *walker) walk(value cue.Value, at origin, depth int) *document.Node {
	node := &document.Node{Span: at.value}
	if !w.meter.Admit(at.value, 1, depth) {
		return node
	}
	value, _ = value.Default()
	kind := value.Kind()
	if kind == cue.BottomKind {
		kind = kindDespiteErrors(value)
	}
	switch kind {
	case cue.StructKind:
		w.mapping(node, value, depth)
		w.noteElsewhere(node, at)
	case cue.ListKind:
		w.list(node, value, depth)
	case cue.BottomKind:
		w.unfinished(node, value)
	default:
		w.scalar(node, value)
	}
	return node
}

// kindDespiteErrors recognises a struct or a list with an error in a child,
// whose other children are still worth checking.
func kindDespiteErrors(value cue.Value) cue.Kind {
	if value.Err() == nil {
		return cue.BottomKind
	}
	if value.LookupPath(cue.MakePath(cue.Index(0))).Exists() {
		for i := 0; ; i++ {
			if item := value.LookupPath(cue.MakePath(cue.Index(i))); !item.Exists() {
				return cue.BottomKind
			} else if item.Err() != nil {
				return cue.ListKind
			}
		}
	}
	for fields, err := value.Fields(cue.Concrete(true)); err == nil && fields.Next(); {
		if fields.Value().Err() != nil {
			return cue.StructKind
		}
	}
	return cue.BottomKind
}

func (w *walker) unfinished(node *document.Node, value cue.Value) {
	node.Invalid = true
	if err := value.Err(); err != nil {
		w.reportErrors(err, node.Span)
		return
	}
	w.fail(node.Span, value.Path().String()+" has no concrete value", "give it one, or mark a default with *")
}

func (w *walker) mapping(node *document.Node, value cue.Value, depth int) {
	node.Kind = document.Mapping
	fields, err := value.Fields(cue.Concrete(true))
	if err != nil {
		node.Invalid = true
		w.reportErrors(err, node.Span)
		return
	}
	for !w.meter.Exceeded && fields.Next() {
		at := w.locate(fields.Value(), node.Span)
		w.meter.Values++
		node.Fields = append(node.Fields, document.Field{
			Key: fields.Selector().Unquoted(), KeySpan: at.key, Value: w.walk(fields.Value(), at, depth+1),
		})
	}
}

func (w *walker) list(node *document.Node, value cue.Value, depth int) {
	node.Kind = document.List
	add := func(item cue.Value) {
		node.Items = append(node.Items, w.walk(item, w.locate(item, node.Span), depth+1))
	}
	if items, err := value.List(); err == nil {
		for !w.meter.Exceeded && items.Next() {
			add(items.Value())
		}
		return
	}
	// A list with an error in it gives up its items only one by one.
	for !w.meter.Exceeded {
		item := value.LookupPath(cue.MakePath(cue.Index(len(node.Items))))
		if !item.Exists() {
			return
		}
		add(item)
	}
}

// conjuncts are the declarations that a value unifies.
func conjuncts(value cue.Value) []cue.Value {
	if _, single := value.Source().(*ast.Field); !single {
		if op, operands := value.Expr(); op == cue.AndOp {
			return operands
		}
	}
	return []cue.Value{value}
}

// locate picks the declaration that says most about a value: one that names it
// over a pattern or a constraint, and one in the main file over an import.
func (w *walker) locate(value cue.Value, parent source.Span) origin {
	at, best := origin{key: parent, value: parent}, -1
	for _, conjunct := range conjuncts(value) {
		node := conjunct.Source()
		whole, ok := w.spanOf(node)
		if !ok {
			continue
		}
		at.all = append(at.all, whole)
		key, written, rank := whole, whole, 2
		if field, ok := node.(*ast.Field); ok {
			key, _ = w.spanOf(field.Label)
			written, _ = w.spanOf(field.Value)
			if _, pattern := field.Label.(*ast.ListLit); pattern || field.Constraint != token.ILLEGAL {
				rank = 0
			}
		}
		if whole.File == w.main {
			rank++
		}
		// Of two equals the later wins, as data mostly follows its template.
		if key.File != nil && written.File != nil && (rank > best || rank == best && key.Start > at.key.Start) {
			at.key, at.value, best = withoutQuotes(key), written, rank
		}
	}
	return at
}

func (w *walker) noteElsewhere(node *document.Node, at origin) {
	if len(w.doc.Directives) == 0 {
		return
	}
	if w.doc.Elsewhere == nil {
		w.doc.Elsewhere = map[*document.Node][]source.Span{}
	}
	for _, span := range at.all {
		w.doc.Elsewhere[node] = append(append(w.doc.Elsewhere[node], span), w.headsAround(span)...)
	}
}

func (w *walker) scalar(node *document.Node, value cue.Value) {
	slot := document.NumberSlot
	switch value.Kind() {
	case cue.StringKind:
		node.Kind, slot = document.String, document.TextSlot
		node.Text, _ = value.String()
	case cue.IntKind:
		whole, _ := value.Int(nil)
		node.Kind, node.Text = document.Integer, whole.String()
	case cue.BytesKind:
		node.Invalid = true
		w.fail(node.Span, "single quotes make bytes, not text", "use double quotes")
		return
	default:
		node.Kind = map[cue.Kind]document.Kind{cue.BoolKind: document.Bool, cue.FloatKind: document.Float}[value.Kind()]
		text, _ := value.MarshalJSON() // A concrete scalar always has a JSON form.
		node.Text = string(text)
	}
	expression, sole := w.expressionOf(value)
	if span, ok := w.spanOf(expression); ok {
		node.Span = withoutQuotes(span)
		if isLiteral(expression) && sole && node.Span.Text() == node.Text {
			node.Slot = slot
		}
	}
}

// expressionOf follows references to the expression that made a scalar. It is
// not sole if another must be equal to it, so that neither can change alone.
func (w *walker) expressionOf(value cue.Value) (expression ast.Node, sole bool) {
	if field, ok := value.Source().(*ast.Field); ok && isLiteral(field.Value) {
		return field.Value, true
	}
	// A value of several conjuncts has the source of its result.
	expression = value.Unify(w.top).Source()
	return expression, w.hasOnlySource(value, expression, maxUnifications)
}

// maxUnifications is how deep hasOnlySource looks before it gives up.
const maxUnifications = 4

func (w *walker) hasOnlySource(value cue.Value, expression ast.Node, depth int) bool {
	if !value.IsConcrete() {
		return true
	}
	op, operands := cue.Dereference(value).Expr()
	if op != cue.AndOp {
		return value.Unify(w.top).Source() == expression
	}
	return depth > 0 && !slices.ContainsFunc(operands, func(operand cue.Value) bool {
		return !w.hasOnlySource(operand, expression, depth-1)
	})
}

func isLiteral(node ast.Node) bool {
	if signed, ok := node.(*ast.UnaryExpr); ok && signed.Op == token.SUB {
		node = signed.X
	}
	_, ok := node.(*ast.BasicLit)
	return ok
}

// withoutQuotes narrows the span of a string of one line, and of nothing else.
func withoutQuotes(span source.Span) source.Span {
	text := span.Text()
	if len(text) >= 2 && text[0] == '"' && strings.IndexByte(text[1:], '"') == len(text)-2 {
		span.Start++
		span.End--
	}
	return span
}
