package cuedoc

import (
	"cuelang.org/go/cue/ast"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

var comments = document.CommentSyntax{Marker: "//"}

func (p *program) directives() []document.Directive {
	var directives []document.Directive
	for _, file := range p.report.Files {
		syntax := p.files[file.Name].syntax
		var literals []source.Span
		ast.Walk(syntax, func(node ast.Node) bool {
			switch node.(type) {
			case *ast.BasicLit, *ast.Attribute:
				if span, ok := p.spanOf(node); ok {
					literals = append(literals, span)
				}
			}
			return true
		}, nil)
		// The top of an imported file does not speak for the whole network.
		firstField := 0
		if body := syntax.Decls[len(syntax.Preamble()):]; file == p.main && len(body) > 0 {
			firstField = body[0].Pos().Offset()
		}
		directives = append(directives, comments.Directives(file, literals, firstField)...)
	}
	return directives
}

// headsAround gives the clauses of the comprehensions that contain a span.
func (p *program) headsAround(span source.Span) []source.Span {
	file := p.files[span.File.Name]
	if file.comprehensions == nil {
		file.comprehensions = []*ast.Comprehension{}
		ast.Walk(file.syntax, func(node ast.Node) bool {
			if comprehension, ok := node.(*ast.Comprehension); ok {
				file.comprehensions = append(file.comprehensions, comprehension)
			}
			return true
		}, nil)
	}
	var heads []source.Span
	for _, c := range file.comprehensions {
		if body := c.Value.Pos().Offset(); body <= int(span.Start) && int(span.End) <= c.End().Offset() {
			heads = append(heads, file.Span(c.Pos().Offset(), body))
		}
	}
	return heads
}
