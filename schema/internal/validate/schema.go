// Package validate checks a document against a CUE schema, in plain words.
//
// To unify a large document with its schema is slow, and CUE's errors hide
// each other and point at the schema. So this package walks the document beside
// the schema's shapes, and has CUE check one scalar of each class.
package validate

import (
	"cmp"
	"strings"

	"nclint/internal/shape"
	"nclint/schema/internal/units"
)

// A Schema checks documents. It is safe for concurrent use.
type Schema struct {
	shapes *shape.Schema
	// verdicts are used only within shapes.WithCUE, which protects them.
	verdicts map[class]bool
}

// Compile prepares the definition, such as "#Spec", of a CUE file.
func Compile(text, definition string) (*Schema, error) {
	shapes, err := shape.Compile(text, definition)
	if err != nil {
		return nil, err
	}
	return &Schema{shapes: shapes, verdicts: map[class]bool{}}, nil
}

// dimensionOf is empty for what is no quantity.
func dimensionOf(s *shape.Shape) units.Dimension { return units.Dimension(s.Quantity) }

// exampleOf is a value that a message can offer, or is empty.
func exampleOf(s *shape.Shape) string {
	if s.Quantity == "" {
		return s.Example
	}
	return cmp.Or(s.Example, dimensionOf(s).Example())
}

// fieldNames leaves out fields such as $schema, which are for other tools.
func fieldNames(s *shape.Shape) []string {
	var names []string
	for _, f := range s.Fields {
		if !strings.HasPrefix(f.Name, "$") {
			names = append(names, f.Name)
		}
	}
	return names
}
