package validate

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/ast"
	"cuelang.org/go/encoding/jsonschema"

	"nclint/internal/shape"
)

// messageKey is an extension that the language servers for YAML and JSON know.
const messageKey = "errorMessage"

// JSONSchema translates the definition, such as "#Spec", of a CUE file.
func JSONSchema(text, definition string) ([]byte, error) {
	shapes, err := shape.Compile(text, definition)
	if err != nil {
		return nil, err
	}
	var generated ast.Expr
	shapes.WithCUE(func(*cue.Context) { generated, err = jsonschema.Generate(shapes.Root.Value, nil) })
	if err != nil {
		return nil, fmt.Errorf("generating the JSON Schema: %w", err)
	}
	explain(generated, shapes.Root)
	for name, s := range shapes.Definitions() {
		explain(member(member(generated, "$defs"), strings.TrimPrefix(name, "#")), s)
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	shapes.WithCUE(func(context *cue.Context) { err = encoder.Encode(context.BuildExpr(generated)) })
	if err != nil {
		return nil, fmt.Errorf("writing the JSON Schema: %w", err)
	}
	return out.Bytes(), nil
}

// explain gives editors a message for each value that has alternatives. Their
// own is about one alternative, such as "Value must be 0", or shows a pattern.
func explain(schema ast.Expr, s *shape.Shape) {
	if schema == nil || member(schema, "$ref") != nil {
		return
	}
	for _, f := range s.Fields {
		explain(member(member(schema, "properties"), f.Name), f.Shape())
	}
	ways, ok := member(schema, "anyOf").(*ast.ListLit)
	if !ok {
		return
	}
	if s.Quantity != "" {
		explainQuantity(schema, ways.Elts, s)
		return
	}
	// Of alternatives that fail alike, editors speak of the first, so null goes last.
	if first, ok := member(ways.Elts[0], "type").(*ast.BasicLit); ok && first.Value == `"null"` {
		ways.Elts = append(ways.Elts[1:], ways.Elts[0])
	}
	for _, way := range ways.Elts {
		explain(way, s)
		// A mapping's message would also stand for those about its fields.
		if s.Expect != "" && member(way, "properties") == nil {
			addMember(way, messageKey, ast.NewString("Expected "+s.Expect+"."))
		}
	}
}

// explainQuantity states "0 or a pattern" as "if not 0, then a pattern". No
// message can take the place of the one that editors give for a constant.
func explainQuantity(schema ast.Expr, ways []ast.Expr, s *shape.Shape) {
	var zeros, others []ast.Expr
	for _, way := range ways {
		if zero := member(way, "const"); zero != nil {
			zeros = append(zeros, zero)
		} else {
			others = append(others, way)
			addMember(way, messageKey, ast.NewString(fmt.Sprintf("Expected a %s: %s.", dimensionOf(s), dimensionOf(s).Advice())))
		}
	}
	if object, ok := schema.(*ast.StructLit); ok && len(zeros) > 0 && len(others) == 1 {
		object.Elts = slices.DeleteFunc(object.Elts, func(element ast.Decl) bool { return valueOf(element, "anyOf") != nil })
		addMember(object, "if", ast.NewStruct("enum", ast.NewList(zeros...)))
		addMember(object, "else", others[0])
	}
}

func addMember(object ast.Expr, key string, value ast.Expr) {
	if literal, ok := object.(*ast.StructLit); ok {
		literal.Elts = append(literal.Elts, &ast.Field{Label: ast.NewString(key), Value: value})
	}
}

// member finds the value of a key in a JSON object, or gives nil.
func member(object ast.Expr, key string) ast.Expr {
	if literal, ok := object.(*ast.StructLit); ok {
		for _, element := range literal.Elts {
			if value := valueOf(element, key); value != nil {
				return value
			}
		}
	}
	return nil
}

func valueOf(element ast.Decl, key string) ast.Expr {
	if f, ok := element.(*ast.Field); ok {
		if name, _, _ := ast.LabelName(f.Label); name == key {
			return f.Value
		}
	}
	return nil
}
