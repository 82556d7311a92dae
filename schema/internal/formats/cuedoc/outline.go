package cuedoc

import (
	"cuelang.org/go/cue/ast"
	"cuelang.org/go/cue/parser"
	"cuelang.org/go/cue/token"
)

// outlineOf gives a schema's definitions with their fields and none of
// their demands. A file that imports the schema is evaluated with this
// outline, and the result is checked against the real one like any other
// document. Its mistakes so get the same plain words, and not CUE's.
func outlineOf(path, text string) (*ast.File, error) {
	file, err := parser.ParseFile(path, text)
	if err != nil {
		return nil, err
	}
	loosenFields(file.Decls)
	return file, nil
}

func loosenFields(decls []ast.Decl) {
	for _, decl := range decls {
		if field, ok := decl.(*ast.Field); ok {
			field.Value = loosen(field.Value)
			if field.Constraint == token.NOT {
				field.Constraint = token.OPTION
			}
		}
	}
}

func loosen(expr ast.Expr) ast.Expr {
	switch expr := expr.(type) {
	case *ast.StructLit:
		loosenFields(expr.Elts)
		expr.Elts = append(expr.Elts, &ast.Ellipsis{})
		return expr
	case *ast.BinaryExpr:
		if _, ok := expr.Y.(*ast.StructLit); ok {
			expr.Y = loosen(expr.Y)
			return expr
		}
	case *ast.Ident:
		if expr.Name[0] == '#' {
			return expr
		}
	}
	return ast.NewIdent("_")
}
