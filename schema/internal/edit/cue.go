package edit

import (
	"errors"
	"slices"

	"cuelang.org/go/cue/ast"
	"cuelang.org/go/cue/token"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// entryDepth is the length of the path to an entry, such as a flow.
const entryDepth = 2

var (
	errComputed  = errors.New("it is computed")
	errGenerated = errors.New("its entry is generated, and has no text of its own")
)

// A target is the CUE that a change alters.
type target struct {
	// old is the value that is replaced, with the span of its text.
	old *document.Node
	// holder is otherwise what gains or loses a field, and rest is the path within it.
	holder ast.Node
	rest   Path
}

// writeProgram goes by the changes, as one node of CUE can have many texts.
func (w *writer) writeProgram() error {
	var holders []ast.Node
	patches := map[ast.Node]*patch{}
	var replaced []*document.Node
	values := map[source.Span]Change{}
	for _, change := range w.changes {
		if entry, _ := w.Follow(change.Path[:min(len(change.Path), entryDepth)]); entry.Span.File.Tabular {
			continue
		}
		at, err := w.targetOf(change)
		switch {
		case err != nil:
			return Refusal(change.Path, err)
		case at.old != nil:
			if values[at.old.Span].Path == nil {
				replaced = append(replaced, at.old)
			}
			values[at.old.Span] = change
			continue
		case patches[at.holder] == nil:
			holders = append(holders, at.holder)
			patches[at.holder] = &patch{Change: Change{Path: change.Path[:len(change.Path)-len(at.rest)]}}
		}
		patches[at.holder].add(at.rest, change, 0)
	}
	for _, old := range replaced {
		if err := w.replace(old, values[old.Span].Value); err != nil {
			return Refusal(values[old.Span].Path, err)
		}
	}
	for _, holder := range holders {
		if err := w.writeFields(holder, patches[holder]); err != nil {
			return Refusal(patches[holder].firstPath(), err)
		}
	}
	return nil
}

func (w *writer) writeFields(holder ast.Node, p *patch) error {
	text := w.program().spanOf(holder)
	added := p.apply(nil)
	switch holder.(type) {
	case *ast.StructLit, *ast.File:
		var removed []string
		for _, part := range p.parts {
			if part.deletes() {
				removed = append(removed, part.key)
			}
		}
		return w.revise(w.program().blockOf(holder), p.Path, removed, added.Fields)
	case *ast.BasicLit:
		w.revisions = append(w.revisions, revision{value: text, edits: []Edit{{text, w.write(added)}}})
	default:
		end := text.File.Span(int(text.End), int(text.End))
		w.revisions = append(w.revisions, revision{value: text, edits: []Edit{{end, " & " + w.write(added)}}})
	}
	return nil
}

func (w *writer) targetOf(change Change) (target, error) {
	p := w.program()
	node, missing := w.Follow(change.Path)
	switch {
	case (change.Alone || change.Value == nil) && p.isReferredTo(change.Path):
		return target{}, ErrShared
	case change.Value == nil:
		return w.targetOfDeletion(change)
	case change.Alone:
		return w.ownTarget(change, node, missing)
	case len(missing) == 0:
		if isScalar(node) && node.Slot == document.Fixed || !isScalar(node) && (p.values[node.Span] == nil || !isData(p.values[node.Span])) {
			return target{}, errComputed
		}
		return target{old: node}, w.admitAll(w.sharers(node), nil, change.Value, node.Span)
	case node == w.Tree.Root:
		return target{holder: holderAmong(p.top), rest: missing}, w.admit(nil, missing, change.Value, source.Span{})
	}
	holder := holderAmong(p.values[node.Span])
	if holder == nil {
		return target{}, errComputed
	}
	return target{holder: holder, rest: missing}, w.admitAll(w.sharers(node), missing, change.Value, nullAt(node))
}

// nullAt gives the text that makes way for a first field, if any.
func nullAt(node *document.Node) source.Span {
	if node.Kind == document.Null {
		return node.Span
	}
	return source.Span{}
}

func (w *writer) targetOfDeletion(change Change) (target, error) {
	p := w.program()
	last := len(change.Path) - 1
	parent, _ := w.Follow(change.Path[:last])
	key := parent.Field(change.Path[last]).KeySpan
	fields := fieldsOf(p.homes[key])
	k := slices.IndexFunc(fields, func(field *ast.Field) bool { return holds(p.spanOf(field.Label), key) })
	switch {
	case k < 0 || nameOf(fields[k]) == "":
		return target{}, errComputed
	case change.Alone && !slices.Contains(p.declared[keyOf(change.Path)], ast.Node(fields[k].Value)):
		return target{}, ErrElsewhere
	case change.Alone && len(w.takers(parent, key)) > 1:
		return target{}, ErrShared
	}
	sharers := append(w.takers(parent, key), w.placesOf(parent)...)
	return target{holder: p.homes[key], rest: change.Path[last:]}, w.admitAll(sharers, change.Path[last:], nil, p.spanOf(fields[k]))
}

// ownTarget finds the text for a change in its entry itself.
func (w *writer) ownTarget(change Change, node *document.Node, missing Path) (target, error) {
	p := w.program()
	existing := len(change.Path) - len(missing)
	depth := existing
	for depth > 0 && p.declared[keyOf(change.Path[:depth])] == nil {
		depth--
	}
	switch {
	case depth < min(existing, entryDepth):
		return target{}, errGenerated
	case depth == len(change.Path):
		return w.ownValue(change, node)
	}
	own := []ast.Node{p.top}
	if depth > 0 {
		own = p.declared[keyOf(change.Path[:depth])]
	}
	holder := holderAmong(own...)
	parent, _ := w.Follow(change.Path[:depth])
	switch {
	case holder == nil || parent.Kind == document.List:
		return target{}, errComputed
	case depth > 0 && len(w.takers(parent, p.spanOf(holder))) > 1:
		return target{}, ErrShared
	}
	return target{holder: holder, rest: change.Path[depth:]}, w.admit(change.Path[:depth], change.Path[depth:], change.Value, nullAt(parent))
}

// ownValue replaces a literal or a reference that an entry has written out.
func (w *writer) ownValue(change Change, node *document.Node) (target, error) {
	p := w.program()
	last := len(change.Path) - 1
	own := p.declared[keyOf(change.Path)]
	old := node
	if slices.ContainsFunc(own, func(expression ast.Node) bool { return holds(p.spanOf(expression), node.Span) }) && node.Slot != document.Fixed {
		if len(w.sharers(node)) > 1 {
			return target{}, ErrShared
		}
	} else if expression := own[len(own)-1]; !isData(expression) {
		return target{}, errComputed
	} else {
		old = new(*node)
		old.Span = p.spanOf(expression)
		old.Slot = document.Fixed
	}
	parent, _ := w.Follow(change.Path[:last])
	if field := parent.Field(change.Path[last]); field != nil && len(w.takers(parent, field.KeySpan)) > 1 {
		return target{}, ErrShared
	}
	return target{old: old}, w.admit(change.Path, nil, change.Value, old.Span)
}

// The ranks of what can take a new field, from the worst.
const (
	noHolder = iota
	unifiedHolder
	fileHolder
	shorthandHolder
	bracedHolder
)

// holderAmong picks what takes a new field: the last struct in braces, any
// other struct, or else an expression that one can be unified with.
func holderAmong(declared ...ast.Node) (holder ast.Node) {
	best := noHolder
	for _, expression := range declared {
		for _, operand := range operands(expression) {
			rank := noHolder
			switch operand := operand.(type) {
			case *ast.StructLit:
				rank = shorthandHolder
				if operand.Lbrace.IsValid() {
					rank = bracedHolder
				}
			case *ast.File:
				rank = fileHolder
			case *ast.BasicLit:
				if operand.Kind == token.NULL {
					rank = unifiedHolder
				}
			case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr:
				rank = unifiedHolder
			}
			if rank > noHolder && rank >= best {
				holder = operand
				best = rank
			}
		}
	}
	return holder
}
