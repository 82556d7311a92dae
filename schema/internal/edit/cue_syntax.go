package edit

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"cuelang.org/go/cue/ast"
	"cuelang.org/go/cue/token"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A program is a document's CUE, indexed for editing.
type program struct {
	*document.Program
	files map[string]*source.File
	top   *ast.File
	// values holds what fields and items are given, by its text.
	values map[source.Span]ast.Node
	// homes holds the struct or the file that each key stands in.
	homes map[source.Span]ast.Node
	// leads holds where the keys start that lead to each shorthand.
	leads map[ast.Node]int
	// declared holds what is written out for each path, rather than generated or referred to.
	declared map[string][]ast.Node
	// referred holds the paths that references name, and entered all that lead to one.
	referred, entered map[string]bool

	// CUE's values are not safe for concurrent use.
	mutex    sync.Mutex
	verdicts map[question]error
}

func keyOf(path Path) string { return strings.Join(path, "\x00") }

func newProgram(doc *document.Document) *program {
	p := &program{
		Program: doc.Program(), files: map[string]*source.File{}, top: doc.Program().Files[doc.Root.Span.File],
		values: map[source.Span]ast.Node{}, homes: map[source.Span]ast.Node{}, leads: map[ast.Node]int{},
		declared: map[string][]ast.Node{}, referred: map[string]bool{}, entered: map[string]bool{}, verdicts: map[question]error{},
	}
	for file := range p.Files {
		p.files[file.Name] = file
	}
	for _, syntax := range p.Files {
		ast.Walk(syntax, p.index, nil)
	}
	paths := map[ast.Node]Path{}
	p.declare(p.top, nil, paths)
	ast.Walk(p.top, func(node ast.Node) bool {
		path := referent(node, paths)
		for k := range path {
			p.entered[keyOf(path[:k+1])] = true
		}
		if path != nil {
			p.referred[keyOf(path)] = true
		}
		return path == nil
	}, nil)
	return p
}

// spanOf is zero for what stands in none of the user's files.
func (p *program) spanOf(node ast.Node) source.Span {
	if node == nil || !node.Pos().IsValid() || p.files[node.Pos().Filename()] == nil {
		return source.Span{}
	}
	return p.files[node.Pos().Filename()].Span(node.Pos().Offset(), node.End().Offset())
}

// fieldsOf lists the fields that a struct or a file has outside comprehensions.
func fieldsOf(node ast.Node) (fields []*ast.Field) {
	var decls []ast.Decl
	switch node := node.(type) {
	case *ast.File:
		decls = node.Decls
	case *ast.StructLit:
		decls = node.Elts
	}
	for _, decl := range decls {
		if field, ok := decl.(*ast.Field); ok {
			fields = append(fields, field)
		}
	}
	return fields
}

// nameOf is empty for a field that is no data of its own, such as a pattern or a definition.
func nameOf(field *ast.Field) string {
	name, isIdentifier, _ := ast.LabelName(field.Label)
	if field.Constraint != token.ILLEGAL || isIdentifier && strings.IndexAny(name, "_#") == 0 {
		return ""
	}
	return name
}

func (p *program) index(node ast.Node) bool {
	for _, field := range fieldsOf(node) {
		key := p.spanOf(field.Label)
		p.values[p.spanOf(field.Value)] = field.Value
		p.homes[key] = node
		if key.File != nil {
			p.homes[key.File.Span(int(key.Start)+1, int(key.End)-1)] = node // A key's span leaves out its quotes.
		}
		if inner, ok := field.Value.(*ast.StructLit); ok && !inner.Lbrace.IsValid() {
			lead, chained := p.leads[node]
			if !chained {
				lead = field.Pos().Offset()
			}
			p.leads[inner] = lead
		}
	}
	switch node := node.(type) {
	case *ast.ListLit:
		for _, item := range node.Elts {
			if _, generated := item.(*ast.Comprehension); !generated {
				p.values[p.spanOf(item)] = item
			}
		}
	case *ast.Comprehension:
		p.values[p.spanOf(node.Value)] = node.Value
	}
	return true
}

// operands takes a unification apart.
func operands(node ast.Node) []ast.Node {
	switch node := node.(type) {
	case *ast.ParenExpr:
		return operands(node.X)
	case *ast.BinaryExpr:
		if node.Op == token.AND {
			return append(operands(node.X), operands(node.Y)...)
		}
	case *ast.File:
		parts := []ast.Node{node}
		for _, decl := range node.Decls {
			if embedded, ok := decl.(*ast.EmbedDecl); ok {
				parts = append(parts, operands(embedded.Expr)...)
			}
		}
		return parts
	}
	return []ast.Node{node}
}

func (p *program) declare(node ast.Node, path Path, paths map[ast.Node]Path) {
	add := func(key string, value ast.Expr) {
		below := append(slices.Clip(path), key)
		p.declared[keyOf(below)] = append(p.declared[keyOf(below)], value)
		paths[value] = below
		p.declare(value, below, paths)
	}
	for _, operand := range operands(node) {
		for _, field := range fieldsOf(operand) {
			if name := nameOf(field); name != "" {
				add(name, field.Value)
			}
		}
		if list, ok := operand.(*ast.ListLit); ok {
			for i, item := range list.Elts {
				if p.values[p.spanOf(item)] != item {
					break // The indexes of those after a comprehension are not known.
				}
				add(strconv.Itoa(i), item)
			}
		}
	}
}

// referent gives the path that a reference names, or nil.
func referent(node ast.Node, paths map[ast.Node]Path) Path {
	var of ast.Expr
	var key string
	switch node := node.(type) {
	case *ast.Ident:
		return paths[node.Node]
	case *ast.SelectorExpr:
		of = node.X
		key, _, _ = ast.LabelName(node.Sel)
	case *ast.IndexExpr:
		if index, ok := node.Index.(*ast.BasicLit); ok {
			of = node.X
			key = strings.Trim(index.Value, `"`)
		}
	}
	if of == nil {
		return nil
	}
	if path := referent(of, paths); path != nil {
		return append(slices.Clip(path), key)
	}
	return nil
}

// isReferredTo passes over references to a whole section, which mostly want its names.
func (p *program) isReferredTo(path Path) bool {
	for k := entryDepth; k < len(path); k++ {
		if p.referred[keyOf(path[:k])] {
			return true
		}
	}
	return p.entered[keyOf(path)]
}

// isData says that an expression has only literals and references.
func isData(expression ast.Node) bool {
	data := true
	ast.Walk(expression, func(node ast.Node) bool {
		switch node.(type) {
		case *ast.BasicLit, *ast.UnaryExpr, *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.ListLit, *ast.StructLit, *ast.Field:
		default:
			data = false
		}
		return data
	}, nil)
	return data
}

// blockOf takes a struct or a file.
func (p *program) blockOf(node ast.Node) block {
	b := block{text: p.spanOf(node), syntax: document.CUE}
	if literal, ok := node.(*ast.StructLit); ok {
		b.braced = literal.Lbrace.IsValid()
	}
	if lead, ok := p.leads[node]; ok {
		b.lead = b.text.File.Text[lead:b.text.Start]
	}
	for _, field := range fieldsOf(node) {
		b.fields = append(b.fields, writtenField{nameOf(field), field.Pos().Offset(), field.End().Offset()})
	}
	return b
}
