package fields

import (
	"cmp"
	"strings"

	"cuelang.org/go/cue/ast"
	"cuelang.org/go/cue/literal"
	"cuelang.org/go/cue/parser"
	"cuelang.org/go/cue/token"
)

// definitions are the fields at the top of a schema, by name. None refers to itself.
type definitions map[string]*ast.Field

func read(source, definition string) *Type {
	file, err := parser.ParseFile(definition, source, parser.ParseComments)
	if err != nil {
		panic(err) // The schemas are part of the program.
	}
	all := definitions{}
	for _, declaration := range file.Decls {
		if field, ok := declaration.(*ast.Field); ok {
			name, _, _ := ast.LabelName(field.Label)
			all[name] = field
		}
	}
	return all.typeOf(all[definition])
}

func (d definitions) typeOf(field *ast.Field) *Type {
	t := &Type{Doc: comment(field)}
	d.addField(t, field)
	return t
}

// addField lets what is nearer to the field win over its definition.
func (d definitions) addField(t *Type, field *ast.Field) {
	for _, attribute := range field.Attrs {
		name, body := attribute.Split()
		if text, err := literal.Unquote(body); err == nil {
			body = text
		}
		switch name {
		case "expect":
			t.Expect = cmp.Or(t.Expect, body)
		case "example":
			t.Example = cmp.Or(t.Example, body)
		case "quantity":
			t.Quantity = body
		case "names":
			t.Names = strings.Fields(body)
		}
	}
	if t.Quantity == "" {
		d.add(t, field.Value)
	}
}

// add takes in one of the ways to write a type.
func (d definitions) add(t *Type, value ast.Expr) {
	switch value := value.(type) {
	case *ast.Ident:
		if definition := d[value.Name]; definition != nil {
			t.About = cmp.Or(t.About, comment(definition))
			d.addField(t, definition)
		} else if value.Name == "bool" && t.Expect == "" {
			t.Choices = append(t.Choices, Choice{Text: "true"}, Choice{Text: "false"})
		}
	case *ast.BasicLit:
		if text, err := literal.Unquote(value.Value); err == nil {
			t.Choices = append(t.Choices, Choice{text, true})
		} else if value.Kind == token.INT {
			t.Choices = append(t.Choices, Choice{Text: value.Value})
		}
	case *ast.BinaryExpr:
		if value.Op == token.OR {
			d.add(t, value.X)
			d.add(t, value.Y)
		}
	case *ast.ListLit:
		item := value.Elts[0]
		if rest, ok := item.(*ast.Ellipsis); ok {
			item = rest.Type
		}
		t.Item = &Type{Names: t.Names}
		d.add(t.Item, item)
	case *ast.StructLit:
		for _, declaration := range value.Elts {
			d.addDeclaration(t, declaration)
		}
	}
}

func (d definitions) addDeclaration(t *Type, declaration ast.Decl) {
	switch declaration := declaration.(type) {
	case *ast.Field:
		if name, _, err := ast.LabelName(declaration.Label); err == nil {
			t.Fields = append(t.Fields, Field{name, declaration.Constraint == token.NOT, d.typeOf(declaration)})
		} else {
			t.Entry = d.typeOf(declaration)
		}
	case *ast.Attribute:
		if name, body := declaration.Split(); name == "forms" {
			var forms [][]string
			for form := range strings.SplitSeq(strings.ReplaceAll(body, "?", ""), ",") {
				forms = append(forms, strings.Fields(form))
			}
			t.forms = append(t.forms, forms)
		}
	}
}

func comment(field *ast.Field) string {
	for _, group := range ast.Comments(field) {
		if group.Doc {
			return strings.Join(strings.Fields(group.Text()), " ")
		}
	}
	return ""
}
