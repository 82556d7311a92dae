// Package editor works out what changes do to an assembled spec. It finds the
// text that each concerns, in the spec's own file, a class, a table or a port's
// config, and leaves the changing of trees and texts to package edit.
package editor

import (
	"errors"

	"nclint/schema/internal/assembly"
	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/source"
)

// A Change converts from a schema.Change, which describes its fields.
type Change struct {
	Path  []string
	Value string
	Alone bool
}

// An Editor never changes its spec, and is safe for concurrent use.
type Editor struct {
	spec *assembly.Spec
	// stated is the tree as it is written, and whole has what classes and configs add.
	stated, whole *edit.Tree
	values        valueCache
}

// New takes a valid spec.
func New(spec *assembly.Spec) *Editor {
	stated := *spec.Doc
	stated.Root = spec.Stated
	return &Editor{spec: spec, stated: edit.NewTree(&stated), whole: edit.NewTree(spec.Doc)}
}

// PathTo gives the path of the scalar at a span, or nil.
func (e *Editor) PathTo(span source.Span) []string {
	if path := e.stated.PathTo(span); path != nil || e.spec.Configs.IsEmpty() {
		return path
	}
	return e.whole.PathTo(span)
}

// States says whether the spec has a value at a path.
func (e *Editor) States(path []string) bool {
	_, missing := e.whole.Follow(path)
	return len(missing) == 0
}

// Tree gives the assembled tree after changes, even if they cannot be written,
// and reports where that no longer fits the schema. The error is for changes
// that make no sense.
func (e *Editor) Tree(changes []Change, report *source.Report) (*document.Document, error) {
	p, err := e.plan(changes)
	if err != nil {
		return nil, err
	}
	doc := e.spec.Again(p.Root(), e.stated, report)
	if len(p.derived) > 0 {
		doc.Root = edit.Overlay(doc.Root, e.forAllSharers(p.derived))
	}
	if len(doc.Root.Fields) == 0 {
		return nil, errors.New("the changes leave nothing of the spec")
	}
	e.spec.Definition.Recheck(doc.Root, e.spec.Doc.Root, report)
	return doc, nil
}
