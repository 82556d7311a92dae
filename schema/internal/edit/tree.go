// Package edit sets, inserts and deletes the values of a spec by their paths,
// in its tree and in its text. It touches no other text, so comments, layout,
// encoding and line ends stay.
package edit

import (
	"slices"
	"strconv"
	"sync"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A Path leads from the root to a value, by keys and by indexes from 0.
type Path = []string

// A Tree is a document that is indexed for editing. It never changes, and is
// safe for concurrent use.
type Tree struct {
	*document.Document
	// sections holds the entries of the mappings at the top, which are too many to search.
	sections map[*document.Node]map[string]*document.Node
	// heirs holds the mappings that merge each one.
	heirs   map[*document.Node][]*document.Node
	places  func() map[source.Span]*place
	program func() *program
}

// A place is one path to a node. An alias gives a node several.
type place struct {
	node   *document.Node
	parent *place
	key    string
	// next is a later place with the same span.
	next *place
}

func (p *place) path() Path {
	var path Path
	for ; p.parent != nil; p = p.parent {
		path = append(path, p.key)
	}
	slices.Reverse(path)
	return path
}

// NewTree takes a valid document.
func NewTree(doc *document.Document) *Tree {
	t := &Tree{Document: doc, sections: map[*document.Node]map[string]*document.Node{}, heirs: map[*document.Node][]*document.Node{}}
	for _, section := range doc.Root.Fields {
		entries := make(map[string]*document.Node, len(section.Value.Fields))
		for _, entry := range section.Value.Fields {
			entries[entry.Key] = entry.Value
		}
		t.sections[section.Value] = entries
	}
	for heir := range doc.Merges {
		for _, base := range doc.Bases(heir) {
			t.heirs[base] = append(t.heirs[base], heir)
		}
	}
	t.places = sync.OnceValue(func() map[source.Span]*place {
		places := map[source.Span]*place{}
		index(&place{node: doc.Root}, places)
		return places
	})
	t.program = sync.OnceValue(func() *program { return newProgram(doc) })
	return t
}

// index goes backwards, so that each chain starts with the first place.
func index(at *place, places map[source.Span]*place) {
	for _, field := range slices.Backward(at.node.Fields) {
		index(&place{node: field.Value, parent: at, key: field.Key}, places)
	}
	for i, item := range slices.Backward(at.node.Items) {
		index(&place{node: item, parent: at, key: strconv.Itoa(i)}, places)
	}
	at.next = places[at.node.Span]
	places[at.node.Span] = at
}

// placesAt lists the places with a span that pass a test.
func (t *Tree) placesAt(span source.Span, wanted func(*place) bool) []*place {
	var found []*place
	for at := t.places()[span]; at != nil; at = at.next {
		if wanted(at) {
			found = append(found, at)
		}
	}
	return found
}

func (t *Tree) placesOf(node *document.Node) []*place {
	return t.placesAt(node.Span, func(at *place) bool { return at.node == node })
}

// PathOf gives the first path to a node, or nil.
func (t *Tree) PathOf(node *document.Node) Path {
	if places := t.placesOf(node); len(places) > 0 {
		return places[0].path()
	}
	return nil
}

// PathTo gives the first path to the scalar at a span. It is nil if there is
// none, or if the span computes several values.
func (t *Tree) PathTo(span source.Span) Path {
	if places := t.scalarsAt(span); len(places) > 0 {
		return places[max(slices.IndexFunc(places, isLiteral), 0)].path()
	}
	return nil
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
	if entries := t.sections[node]; len(entries) > 0 {
		return entries[key]
	}
	return child(node, key)
}

func child(node *document.Node, key string) *document.Node {
	if i, ok := indexIn(node, key); ok {
		return node.Items[i]
	}
	return node.Get(key)
}

func indexIn(list *document.Node, key string) (int, bool) {
	if list == nil || list.Kind != document.List {
		return 0, false
	}
	i, err := strconv.Atoi(key)
	return i, err == nil && i >= 0 && i < len(list.Items)
}

func isScalar(node *document.Node) bool {
	return node != nil && node.Kind != document.Null && node.Kind < document.List
}

func holds(outer, inner source.Span) bool {
	return outer.File == inner.File && outer.Start <= inner.Start && inner.End <= outer.End
}
