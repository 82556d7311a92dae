package edit

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A Change puts a value at a path, or deletes the field if Value is nil.
type Change struct {
	Path  Path
	Value *document.Node
	// Alone spares the others that share the old value.
	Alone bool
	// undoes is set if it takes the place of an earlier change.
	undoes bool
}

// Refusal says why the change at a path cannot be made.
func Refusal(path Path, reason error) error {
	return fmt.Errorf("cannot change %s: %w", strings.Join(path, "."), reason)
}

// A patch is all that changes in one value: the whole of it, or some parts.
type patch struct {
	// Change has only its Path unless the patch is whole.
	Change
	whole bool
	// copies says that the value is written anew within its entry, apart from those who shared it.
	copies bool
	// turn counts the changes before this one.
	turn  int
	key   string
	parts []*patch
	// byKey is nil while the parts are few.
	byKey map[string]*patch
}

func (p *patch) part(key string) *patch {
	if p.byKey != nil {
		return p.byKey[key]
	}
	if k := slices.IndexFunc(p.parts, func(part *patch) bool { return part.key == key }); k >= 0 {
		return p.parts[k]
	}
	return nil
}

func (p *patch) addPart(key string, path Path) *patch {
	const searchable = 8
	part := &patch{Change: Change{Path: path}, key: key}
	p.parts = append(p.parts, part)
	if len(p.parts) > searchable && p.byKey == nil {
		p.byKey = map[string]*patch{}
		for _, earlier := range p.parts {
			p.byKey[earlier.key] = earlier
		}
	} else if p.byKey != nil {
		p.byKey[key] = part
	}
	return part
}

func (p *patch) deletes() bool { return p != nil && p.whole && p.Value == nil }

// add takes a change, of whose path rest is what lies below p. It overrules those before it.
func (p *patch) add(rest Path, change Change, turn int) {
	switch {
	case len(rest) == 0:
		change.undoes = p.whole || len(p.parts) > 0
		*p = patch{Change: change, whole: true, turn: turn, key: p.key}
	case p.whole:
		within := patch{Change: Change{Path: p.Path}}
		within.add(rest, change, turn)
		if p.Value != nil || change.Value != nil {
			p.Value = within.apply(p.Value)
		}
	default:
		part := p.part(rest[0])
		if part == nil {
			part = p.addPart(rest[0], change.Path[:len(change.Path)-len(rest)+1])
		}
		part.copies = part.copies || change.Alone && len(part.Path) > entryDepth
		part.add(rest[1:], change, turn)
	}
}

// apply gives what becomes of a value, which is nil if it is absent.
func (p *patch) apply(old *document.Node) *document.Node {
	if p.whole {
		return p.Value
	}
	setsNoItem := func(part *patch) bool {
		_, ok := indexIn(old, part.key)
		return !ok || part.deletes()
	}
	if old != nil && old.Kind == document.List && !slices.ContainsFunc(p.parts, setsNoItem) {
		list := new(*old)
		list.Items = slices.Clone(old.Items)
		for _, part := range p.parts {
			i, _ := indexIn(old, part.key)
			list.Items[i] = part.apply(old.Items[i])
		}
		return list
	}
	if old == nil || old.Kind != document.Mapping {
		old = &document.Node{Kind: document.Mapping, Span: newSpan(p.Path)}
	}
	mapping := new(*old)
	met := make(map[*patch]bool, len(p.parts))
	mapping.Fields = make([]document.Field, 0, len(old.Fields)+len(p.parts))
	if p.copies {
		mapping.Span = newSpan(p.Path)
	}
	for _, field := range old.Fields {
		if part := p.part(field.Key); part != nil {
			field.Value = part.apply(field.Value)
			met[part] = true
			if p.copies {
				field.KeySpan = newKeySpan(newSpan(part.Path))
			}
		}
		if field.Value != nil {
			mapping.Fields = append(mapping.Fields, field)
		}
	}
	for _, part := range p.parts {
		if !met[part] && !part.deletes() {
			mapping.Fields = append(mapping.Fields, newField(part.key, part.apply(nil)))
		}
	}
	return mapping
}

func patchOf(changes []Change) *patch {
	all := new(patch)
	for turn, change := range changes {
		all.add(change.Path, change, turn)
	}
	return all
}

// Merge gives changes of which none lies within another, and which do what
// these would do in turn.
func Merge(changes []Change) []Change {
	var wholes []*patch
	var collect func(p *patch)
	collect = func(p *patch) {
		if p.whole {
			wholes = append(wholes, p)
		}
		for _, part := range p.parts {
			collect(part)
		}
	}
	collect(patchOf(changes))
	slices.SortFunc(wholes, func(a, b *patch) int { return cmp.Compare(a.turn, b.turn) })
	merged := make([]Change, len(wholes))
	for k, p := range wholes {
		merged[k] = p.Change
	}
	return merged
}

// Overlay gives a tree with changes at their very paths, whatever text is shared.
func Overlay(root *document.Node, changes []Change) *document.Node {
	return patchOf(changes).apply(root)
}

// Placed copies a value for a path. As it stands in no file, each of its parts
// gets a span in an imaginary one, which is named after the part's path.
func Placed(value *document.Node, path Path) *document.Node {
	placed := &document.Node{Kind: value.Kind, Text: value.Text, Prefixed: value.Prefixed, Span: newSpan(path)}
	if isScalar(value) {
		placed.Slot = document.TextSlot
	}
	for _, field := range value.Fields {
		placed.Fields = append(placed.Fields, newField(field.Key, Placed(field.Value, append(slices.Clip(path), field.Key))))
	}
	for i, item := range value.Items {
		placed.Items = append(placed.Items, Placed(item, append(slices.Clip(path), strconv.Itoa(i))))
	}
	return placed
}

func newSpan(path Path) source.Span {
	var name strings.Builder
	name.WriteString("the new ")
	for k, key := range path {
		if k > 0 {
			name.WriteByte('.')
		}
		if strings.ContainsAny(key, `."`) {
			key = strconv.Quote(key)
		}
		name.WriteString(key)
	}
	return source.Imaginary(name.String())
}

func newField(key string, value *document.Node) document.Field {
	return document.Field{Key: key, KeySpan: newKeySpan(value.Span), Value: value}
}

func newKeySpan(value source.Span) source.Span { return value.File.Span(0, 0) }

// InPlaceOf gives a value the span of an old one, and the unit that is implied there.
func InPlaceOf(old, value *document.Node) *document.Node {
	changed := new(*value)
	changed.Span = old.Span
	if isScalar(old) && isScalar(value) {
		changed.Unit = old.Unit
		if old.Slot == document.Fixed || fitsSlot(value, old) {
			changed.Slot = old.Slot
		}
	}
	return changed
}
