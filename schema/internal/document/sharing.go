package document

import (
	"cuelang.org/go/cue"
	"cuelang.org/go/cue/ast"

	"nclint/schema/internal/source"
)

// A Child names a field by its key, or an item by its index from 0.
type Child struct {
	Parent *Node
	Key    string
}

// A Program is the CUE that a document was evaluated from.
type Program struct {
	Files map[*source.File]*ast.File
	// Imports holds the files of each package that is the user's, by import path.
	Imports map[string][]*source.File
	Context *cue.Context
	Value   cue.Value
}

// Bases lists what a mapping merges.
func (d *Document) Bases(mapping *Node) []*Node {
	merge, ok := d.Merges[mapping]
	switch {
	case !ok:
		return nil
	case merge.Value.Kind == List:
		return merge.Value.Items
	default:
		return []*Node{merge.Value}
	}
}

// Inherit adds the fields of other mappings. A mapping's own fields win,
// wherever they stand, and then those of the earlier base.
func (n *Node) Inherit(bases []*Node) {
	taken := make(map[string]bool, len(n.Fields))
	for _, field := range n.Fields {
		taken[field.Key] = true
	}
	var inherited []Field
	for _, base := range bases {
		for _, field := range base.Fields {
			if !taken[field.Key] {
				taken[field.Key] = true
				inherited = append(inherited, field)
			}
		}
	}
	n.Fields = append(inherited, n.Fields...)
}
