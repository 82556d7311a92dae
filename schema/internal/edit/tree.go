// Package edit sets, inserts and deletes the values of a spec by their paths.
// It touches no other text, so comments, layout, encoding and line ends stay.
package edit

import (
	"slices"
	"strconv"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A Path leads from the root to a value, by keys and by indexes from 0.
type Path = []string

// A Tree is a document that is indexed for editing. It never changes, and is
// safe for concurrent use.
type Tree struct {
	*document.Document
	// Files holds, by name, those with a scalar that can be replaced.
	Files map[string]*source.File
	// written holds the last step to each scalar that can be replaced.
	written map[source.Span]*step
	// wide holds the fields of the mappings that are too large to search.
	wide map[*document.Node]map[string]*document.Node
}

type step struct {
	before *step
	key    string
}

// NewTree indexes a valid document.
func NewTree(doc *document.Document) *Tree {
	t := &Tree{doc, map[string]*source.File{}, map[source.Span]*step{}, map[*document.Node]map[string]*document.Node{}}
	t.index(doc.Root, nil)
	return t
}

func (t *Tree) index(node *document.Node, at *step) {
	const searchable = 32
	if node.Slot != document.Fixed && t.written[node.Span] == nil {
		t.written[node.Span], t.Files[node.Span.File.Name] = at, node.Span.File
	}
	if len(node.Fields) > searchable {
		t.wide[node] = make(map[string]*document.Node, len(node.Fields))
	}
	for _, field := range node.Fields {
		if len(node.Fields) > searchable {
			t.wide[node][field.Key] = field.Value
		}
		t.index(field.Value, &step{at, field.Key})
	}
	for i, item := range node.Items {
		t.index(item, &step{at, strconv.Itoa(i)})
	}
}

// PathTo gives the first path to the scalar that is written at a span, or nil.
func (t *Tree) PathTo(span source.Span) Path {
	var path Path
	for at := t.written[span]; at != nil; at = at.before {
		path = append(path, at.key)
	}
	slices.Reverse(path)
	return path
}

// Follow goes as far along a path as the tree does, and gives what is left of it.
func (t *Tree) Follow(path Path) (node *document.Node, missing Path) {
	node = t.Root
	for k, key := range path {
		next := t.child(node, key)
		if next == nil {
			return node, path[k:]
		}
		node = next
	}
	return node, nil
}

func (t *Tree) child(node *document.Node, key string) *document.Node {
	if node.Kind == document.List {
		if i, err := strconv.Atoi(key); err == nil && i >= 0 && i < len(node.Items) {
			return node.Items[i]
		}
		return nil
	}
	if fields := t.wide[node]; fields != nil {
		return fields[key]
	}
	return node.Get(key)
}

// With gives the tree that reading would give after edits that are all
// InPlace, except that positions stay as they are. What has not changed is shared.
func (t *Tree) With(edits []Edit) *document.Node { return with(t.Root, edits) }

func with(node *document.Node, edits []Edit) *document.Node {
	if node.Kind < document.List {
		// One piece of text can stand for many values, as through an alias.
		for k := range edits {
			if edit := &edits[k]; edit.Span.Start == node.Span.Start && edit.Span == node.Span {
				changed := *node
				changed.Text, changed.Kind, changed.Prefixed = edit.scalar.Text, edit.scalar.Kind, edit.scalar.Prefixed
				return &changed
			}
		}
		return node
	}
	changed := node
	detach := func() {
		if changed == node {
			changed = new(*node)
			changed.Fields, changed.Items = slices.Clone(node.Fields), slices.Clone(node.Items)
		}
	}
	for i := range node.Fields {
		if value := with(node.Fields[i].Value, edits); value != node.Fields[i].Value {
			detach()
			changed.Fields[i].Value = value
		}
	}
	for i, old := range node.Items {
		if item := with(old, edits); item != old {
			detach()
			changed.Items[i] = item
		}
	}
	return changed
}
