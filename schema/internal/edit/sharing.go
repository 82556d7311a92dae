package edit

import (
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

func isLiteral(at *place) bool { return at.node.Slot != document.Fixed }

// scalarsAt is empty for a span that computes several values.
func (t *Tree) scalarsAt(span source.Span) []*place {
	places := t.placesAt(span, func(at *place) bool { return isScalar(at.node) })
	differs := func(at *place) bool {
		return at.node.Text != places[0].node.Text || at.node.Unit != places[0].node.Unit
	}
	if !slices.ContainsFunc(places, isLiteral) && slices.ContainsFunc(places, differs) {
		return nil
	}
	return places
}

// sharers lists the places that change with the text of a node, its own among them.
func (t *Tree) sharers(node *document.Node) []*place {
	switch {
	case isScalar(node):
		if places := t.scalarsAt(node.Span); places != nil {
			return places
		}
	case t.Syntax == document.CUE && !node.Span.File.Tabular:
		// A value that is written nowhere has the span of its parent.
		generated := t.placesAt(node.Span, func(at *place) bool {
			return at.node == node || at.node.Kind == node.Kind && at.parent != nil && at.parent.node.Span != node.Span
		})
		return distinct(append(generated, t.takers(node, node.Span)...))
	}
	return t.placesOf(node)
}

// Sharers gives the paths that change with the text of a node, its own among them.
func (t *Tree) Sharers(node *document.Node) []Path {
	var paths []Path
	for _, at := range t.sharers(node) {
		paths = append(paths, at.path())
	}
	return paths
}

// takers lists the mappings or lists that hold what some text gives to one of
// them. That is how a CUE reference shows in the tree.
func (t *Tree) takers(node *document.Node, text source.Span) []*place {
	var found []*place
	add := func(part *document.Node, takes func(*place) bool) {
		for _, at := range t.placesAt(part.Span, func(at *place) bool { return at.parent != nil && takes(at) }) {
			found = append(found, at.parent)
		}
	}
	for _, field := range node.Fields {
		if holds(text, field.KeySpan) && field.KeySpan != node.Span {
			add(field.Value, func(at *place) bool {
				return at.key == field.Key && at.parent.node.Kind == document.Mapping && (at.parent.node == node || at.parent.node.Field(at.key).KeySpan == field.KeySpan)
			})
		}
	}
	if len(node.Items) > 0 && holds(text, node.Items[0].Span) && node.Items[0].Span != node.Span {
		add(node.Items[0], func(at *place) bool {
			return slices.EqualFunc(at.parent.node.Items, node.Items, func(a, b *document.Node) bool { return a.Span == b.Span })
		})
	}
	return distinct(found)
}

func distinct(places []*place) []*place {
	seen := make(map[*place]bool, len(places))
	return slices.DeleteFunc(places, func(at *place) bool {
		repeated := seen[at]
		seen[at] = true
		return repeated
	})
}

// inherits says whether a mapping has a field through its merge key.
func (t *Tree) inherits(mapping *document.Node, key string) bool {
	return slices.ContainsFunc(t.Bases(mapping), func(base *document.Node) bool {
		given := base.Field(key)
		return given != nil && given.KeySpan == mapping.Field(key).KeySpan
	})
}

// borrows says whether a node has a child through an alias or a merge key.
func (t *Tree) borrows(node *document.Node, key string) bool {
	_, aliased := t.Aliases[document.Child{Parent: node, Key: key}]
	return aliased || t.inherits(node, key)
}

// passesOn says whether a field that is written in a mapping shows in another.
func (t *Tree) passesOn(mapping *document.Node, key string) bool {
	return len(t.placesOf(mapping)) > 1 || slices.ContainsFunc(t.heirs[mapping], func(heir *document.Node) bool {
		return heir.Field(key) == nil || t.inherits(heir, key)
	})
}
