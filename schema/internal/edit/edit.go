package edit

import (
	"errors"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// An Edit replaces the text in Span.
type Edit struct {
	Span source.Span
	Text string
	// scalar is set if Text takes the place of one, inside any quotes.
	scalar *document.Node
}

// InPlace says that the edit changes one scalar, and nothing of the tree's shape.
func (e Edit) InPlace() bool { return e.scalar != nil }

var (
	errImported  = errors.New("only values that the file states can be changed in this format")
	errComputed  = errors.New("the value is computed, or is written elsewhere")
	errMissing   = errors.New("there is no such field")
	errNoMapping = errors.New("it is not a field of a mapping")
)

// Set gives the edit that puts a value at a path. It adds the fields that are missing.
func (t *Tree) Set(path Path, value *document.Node) (Edit, error) {
	if edit, ok := t.Overwrite(path, value); ok {
		return edit, nil
	}
	node, missing := t.Follow(path)
	switch {
	case t.Syntax == document.Imported:
		return Edit{}, errImported
	case len(missing) == 0:
		return t.replace(path, t.write(value))
	case node.Kind == document.Null:
		return t.replace(path[:len(path)-len(missing)], t.write(nest(missing, value)))
	case node.Kind != document.Mapping:
		return Edit{}, errNoMapping
	}
	block, err := t.blockOf(node)
	if err != nil {
		return Edit{}, err
	}
	return block.add(t.writeField(missing[0], nest(missing[1:], value))), nil
}

// Overwrite is Set where the edit can be InPlace.
func (t *Tree) Overwrite(path Path, value *document.Node) (edit Edit, ok bool) {
	node, missing := t.Follow(path)
	if len(missing) > 0 || !fitsSlot(value, node) {
		return edit, false
	}
	return Edit{node.Span, value.Text, value}, true
}

// Delete gives the edit that removes the field at a path.
func (t *Tree) Delete(path Path) (Edit, error) {
	block, k, err := t.fieldAt(path)
	if err != nil {
		return Edit{}, err
	}
	return block.remove(k), nil
}

// replace writes text in place of all that follows a field's key.
func (t *Tree) replace(path Path, text string) (Edit, error) {
	block, k, err := t.fieldAt(path)
	if err != nil {
		return Edit{}, err
	}
	field := block.fields[k]
	if t.Syntax == document.CUE && field.value.Kind < document.List && field.value.Kind != document.Null && field.value.Slot == document.Fixed {
		return Edit{}, errComputed
	}
	return Edit{Span: block.file.Span(field.afterColon, field.end), Text: " " + text}, nil
}

func (t *Tree) fieldAt(path Path) (b block, index int, err error) {
	if t.Syntax == document.Imported {
		return b, 0, errImported
	}
	if _, missing := t.Follow(path); len(missing) > 0 || len(path) == 0 {
		return b, 0, errMissing
	}
	parent, _ := t.Follow(path[:len(path)-1])
	if parent.Kind != document.Mapping {
		return b, 0, errNoMapping
	}
	if b, err = t.blockOf(parent); err != nil {
		return b, 0, err
	}
	for k, field := range b.fields {
		if field.key == path[len(path)-1] {
			return b, k, nil
		}
	}
	return b, 0, errComputed
}

// fitsSlot says whether a value can be written over an old one, whatever its quotes.
func fitsSlot(value, old *document.Node) bool {
	switch value.Kind {
	case document.Integer, document.Float:
		// In quotes, a number would be text.
		return old.Slot == document.NumberSlot || old.Slot == document.TextSlot && (old.Unit != "" || old.Prefixed || old.Kind != document.String)
	case document.String:
		return old.Slot == document.TextSlot && isPlain(value.Text)
	default:
		return false
	}
}

// nest puts a value under the keys of a path.
func nest(path Path, value *document.Node) *document.Node {
	if len(path) == 0 {
		return value
	}
	return &document.Node{Kind: document.Mapping, Fields: []document.Field{{Key: path[0], Value: nest(path[1:], value)}}}
}

func lineStart(text string, at int) int { return strings.LastIndexByte(text[:at], '\n') + 1 }

func lineEnd(text string, at int) int {
	rest, _, _ := strings.Cut(text[at:], "\n")
	return at + len(rest)
}
