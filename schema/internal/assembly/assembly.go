// Package assembly makes one tree of a spec: its own file, the rows of its
// tables, the defaults of its classes and what the configs of its ports state.
package assembly

import (
	"path/filepath"
	"slices"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/portconfig"
	"nclint/schema/internal/source"
	"nclint/schema/internal/table"
	"nclint/schema/internal/validate"
)

// A Spec is an assembled tree, with what it takes to assemble it again after a change.
type Spec struct {
	Doc *document.Document
	// Stated is the root with the rows of the tables, and nothing of classes or configs.
	Stated     *document.Node
	Tables     []*table.Table
	Configs    portconfig.Cache
	Definition *validate.Schema
}

// New takes over the document of a spec's own file, which is nil if that has no
// tree. It gives nil, after a report, for what is no spec at all. It does not validate.
func New(name string, doc *document.Document, definition *validate.Schema, report *source.Report) *Spec {
	if doc == nil || !looksLikeSpec(name, doc.Root, report) {
		return nil
	}
	report.Named = namedFiles(name, doc.Root)
	tables := readTables(name, doc, definition, report)
	spec := &Spec{Doc: doc, Stated: doc.Root, Tables: tables, Configs: portconfig.NewCache(), Definition: definition}
	doc.Root = detached(doc.Root)
	applyClasses(doc, definition, report)
	portconfig.Graft(doc, spec.Configs, report)
	return spec
}

func looksLikeSpec(name string, root *document.Node, report *source.Report) bool {
	isEmpty := root.Kind == document.Null || root.Kind == document.Mapping && len(root.Fields) == 0
	extension := strings.ToLower(filepath.Ext(name))
	switch {
	case root.Valid() && isEmpty:
		report.Add(root.Span, "the spec is empty", "give servers and flows, or nodes, links and flows")
	case root.Kind == document.String && (extension == ".csv" || extension == ".tsv"):
		report.Add(root.Span.File.Line(1), "a table is not a spec by itself", "check the spec that lists it, as in tables: ["+filepath.Base(name)+"]")
	default:
		return true
	}
	return false
}

// detached copies a root so far that its flows and ports can be replaced.
func detached(root *document.Node) *document.Node {
	root = new(*root)
	root.Fields = slices.Clone(root.Fields)
	for _, name := range []string{"flows", "ports"} {
		if section := root.Field(name); section != nil {
			section.Value = new(*section.Value)
			section.Value.Fields = slices.Clone(section.Value.Fields)
		}
	}
	return root
}

// namedFiles lists the files that a spec refers to, so that one which is
// missing is still known to matter.
func namedFiles(spec string, root *document.Node) []string {
	var names []*document.Node
	for _, item := range root.Get("tables").ValidItems() {
		names = append(names, table.NameOf(item))
	}
	for _, port := range root.Get("ports").ValidFields() {
		names = append(names, port.Value.Get("config"))
	}
	var paths []string
	for _, name := range names {
		if name.Valid() && name.Kind == document.String && name.Text != "" {
			paths = append(paths, source.Beside(spec, name.Text))
		}
	}
	return paths
}
