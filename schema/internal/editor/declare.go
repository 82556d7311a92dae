package editor

import (
	"strings"

	"nclint/schema/internal/assembly"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/resolved"
)

// A Declarer adds nodes to a spec, which unlike that of an Editor may have mistakes.
type Declarer struct {
	spec   *assembly.Spec
	tree   *edit.Tree
	values valueCache
}

// NewDeclarer takes a spec whose nodes are a mapping.
func NewDeclarer(spec *assembly.Spec) *Declarer {
	stated := *spec.Doc
	stated.Root = spec.Stated
	return &Declarer{spec: spec, tree: edit.NewTree(&stated)}
}

// Node gives the edits that declare a node without settings. It is false if they cannot be written.
func (d *Declarer) Node(name string) (edits []edit.Edit, ok bool) {
	// A misspelt section has its right name only in the checked tree.
	if name == "" || strings.Contains(name, resolved.PortArrow) || !d.spec.Stated.Get("nodes").Valid() {
		return nil, false
	}
	change, err := d.values.parse(Change{Path: []string{"nodes", name}, Value: "{}"})
	if err != nil {
		return nil, false
	}
	plan, err := d.tree.Plan([]edit.Change{change})
	if err != nil {
		return nil, false
	}
	edits, err = plan.Edits(d.spec.Definition.FieldsAt)
	return edit.Join(edits), err == nil && len(edits) > 0
}
