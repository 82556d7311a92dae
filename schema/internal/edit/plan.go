package edit

import (
	"errors"
	"slices"

	"nclint/schema/internal/document"
)

// ErrShared and ErrElsewhere are reasons why a change cannot be written.
var (
	ErrShared    = errors.New("others take it from this text, and would change too")
	ErrElsewhere = errors.New("it is written elsewhere")

	errMissing   = errors.New("there is no such field")
	errNoMapping = errors.New("it is not a field of a mapping")
)

// A Plan is a set of changes, each tied to the node whose text it would alter.
// Both the new tree and the edits follow from that, and so they agree.
type Plan struct {
	tree    *Tree
	changes []Change
	patches map[*document.Node]*patch
	// patched lists the keys of patches in order.
	patched []*document.Node
	// unwritable holds, by their paths, the changes that no text could state.
	unwritable []Change
	// refusal is the reason for the first of those.
	refusal error
	// stale marks the nodes that change, and rebuilt holds what they become.
	stale   map[*document.Node]bool
	rebuilt map[*document.Node]*document.Node
}

// Plan takes changes from Merge. It fails for one that makes no sense, but not
// for one that merely cannot be written.
func (t *Tree) Plan(changes []Change) (*Plan, error) {
	p := &Plan{tree: t, patches: map[*document.Node]*patch{}, stale: map[*document.Node]bool{}, rebuilt: map[*document.Node]*document.Node{}}
	for _, change := range changes {
		if err := p.add(change); err != nil {
			return nil, Refusal(change.Path, err)
		}
	}
	return p, nil
}

func (p *Plan) add(change Change) error {
	t := p.tree
	last := len(change.Path) - 1
	node, rest := t.Follow(change.Path)
	switch {
	case change.Value != nil:
	case len(rest) > 0 && change.undoes:
		return nil
	case len(rest) > 0:
		return errMissing
	default:
		node, _ = t.Follow(change.Path[:last])
		rest = change.Path[last:]
	}
	if len(rest) > 0 && node.Kind != document.Mapping && node.Kind != document.Null {
		return errNoMapping
	}
	p.changes = append(p.changes, change)
	switch {
	case change.Value == nil && t.inherits(node, rest[0]):
		p.overlay(change, ErrElsewhere)
	case change.Alone:
		p.addAlone(node, rest, change)
	case change.Value == nil && t.Syntax == document.CUE:
		p.patchAll(append(t.takers(node, node.Field(rest[0]).KeySpan), t.placesOf(node)...), rest, change)
	default:
		p.patchAll(t.sharers(node), rest, change)
	}
	return nil
}

// addAlone takes the node that a change leads to, and the rest of its path.
func (p *Plan) addAlone(node *document.Node, rest Path, change Change) {
	t := p.tree
	// What comes through an alias or a merge key is overridden where that stands.
	own := t.Root
	for k, key := range change.Path[:len(change.Path)-len(rest)] {
		if t.borrows(own, key) {
			node = own
			rest = change.Path[k:]
			break
		}
		own = t.child(own, key)
	}
	if len(rest) == 0 && len(t.sharers(node)) > 1 || len(rest) > 0 && t.passesOn(node, rest[0]) {
		p.overlay(change, ErrShared)
	} else {
		p.patchAll(t.placesOf(node), rest, change)
	}
}

func (p *Plan) overlay(change Change, reason error) {
	if old, missing := p.tree.Follow(change.Path); len(missing) == 0 && isScalar(change.Value) {
		change.Value.Unit = old.Unit
	}
	p.unwritable = append(p.unwritable, change)
	// In CUE a reference can be replaced, which the tree does not show.
	if p.refusal == nil && p.tree.Syntax != document.CUE {
		p.refusal = Refusal(change.Path, reason)
	}
}

func (p *Plan) patchAll(places []*place, rest Path, change Change) {
	for k, at := range places {
		node := at.node
		own := change
		if k > 0 && node == places[k-1].node {
			continue
		}
		if len(rest) == 0 {
			own.Value = InPlaceOf(node, change.Value)
		}
		if p.patches[node] == nil {
			p.patches[node] = &patch{Change: Change{Path: change.Path[:len(change.Path)-len(rest)]}}
			p.patched = append(p.patched, node)
		}
		p.patches[node].add(rest, own, 0)
	}
}

// Root gives the tree that reading the edited text would give, except that
// positions stay as they are. What has not changed is shared.
func (p *Plan) Root() *document.Node {
	root := p.After(p.tree.Root)
	if len(p.unwritable) > 0 {
		root = Overlay(root, p.unwritable)
	}
	return root
}

// After gives what a node becomes by the changes that can be written.
func (p *Plan) After(node *document.Node) *document.Node {
	if len(p.stale) == 0 {
		for _, patched := range p.patched {
			p.markStale(patched)
		}
	}
	if !p.stale[node] {
		return node
	}
	return p.rebuild(node)
}

func (p *Plan) markStale(node *document.Node) {
	if p.stale[node] {
		return
	}
	p.stale[node] = true
	for at := p.tree.places()[node.Span]; at != nil; at = at.next {
		if at.node == node && at.parent != nil {
			p.markStale(at.parent.node)
		}
	}
	for _, heir := range p.tree.heirs[node] {
		p.markStale(heir)
	}
}

func (p *Plan) rebuild(node *document.Node) *document.Node {
	own := p.patches[node]
	if own != nil && own.whole {
		return own.Value
	}
	if known := p.rebuilt[node]; known != nil {
		return known
	}
	changed := new(*node)
	changed.Fields = slices.Clone(node.Fields)
	changed.Items = slices.Clone(node.Items)
	for i, field := range node.Fields {
		changed.Fields[i].Value = p.After(field.Value)
	}
	for i, item := range node.Items {
		changed.Items[i] = p.After(item)
	}
	if bases := p.tree.Bases(node); bases != nil {
		own = p.mergeAgain(node, changed, bases)
	}
	if own != nil {
		changed = own.apply(changed)
	}
	p.rebuilt[node] = changed
	return changed
}

// mergeAgain gives a changed mapping what its bases now hold. A field that it
// deletes may then be inherited, so the patch that is left has no deletions.
func (p *Plan) mergeAgain(old, changed *document.Node, bases []*document.Node) *patch {
	own := p.patches[old]
	left := new(patch)
	changed.Fields = slices.DeleteFunc(changed.Fields, func(field document.Field) bool {
		return p.tree.inherits(old, field.Key) || own != nil && own.part(field.Key).deletes()
	})
	bases = slices.Clone(bases)
	for k, base := range bases {
		// A base that is written under the merge key has no place, and so is never marked.
		bases[k] = p.rebuild(base)
	}
	changed.Inherit(bases)
	if own != nil {
		left.parts = slices.DeleteFunc(slices.Clone(own.parts), (*patch).deletes)
	}
	return left
}
