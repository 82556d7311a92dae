package edit

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// An Edit replaces the text in Span.
type Edit struct {
	Span source.Span
	Text string
}

var (
	errImported = errors.New("only values that the file states can be changed in this format")
	errLayout   = errors.New("its text is laid out in a way that cannot be changed")
)

// An Order lists the fields of the mapping at a path as people write them.
type Order func(Path) []string

// A writer turns a plan into edits.
type writer struct {
	*Plan
	*Tree
	order     Order
	revisions []revision
}

// A revision is the edits to the text of one value.
type revision struct {
	value source.Span
	edits []Edit
	// dropped is text that goes, with all that would change in it.
	dropped []source.Span
}

// Edits gives the edits that write the plan, but for those in tables. They may
// touch, so they need Join.
func (p *Plan) Edits(order Order) ([]Edit, error) {
	if p.refusal != nil {
		return nil, p.refusal
	}
	w := writer{Plan: p, Tree: p.tree, order: order}
	if w.Syntax == document.CUE {
		if err := w.writeProgram(); err != nil {
			return nil, err
		}
		return w.edits(), nil
	}
	for _, node := range p.patched {
		if node.Span.File.Tabular {
			continue
		}
		if err := w.writeNode(node, p.patches[node]); err != nil {
			return nil, Refusal(p.patches[node].firstPath(), err)
		}
	}
	return w.edits(), nil
}

func (p *patch) firstPath() Path {
	for len(p.parts) > 0 {
		p = p.parts[0]
	}
	return p.Path
}

// edits puts inner values first: where both add text at one point, theirs comes first.
func (w *writer) edits() []Edit {
	slices.SortStableFunc(w.revisions, func(a, b revision) int { return cmp.Compare(a.value.End-a.value.Start, b.value.End-b.value.Start) })
	dropping := slices.DeleteFunc(slices.Clone(w.revisions), func(r revision) bool { return r.dropped == nil })
	var edits []Edit
	for _, r := range w.revisions {
		if !slices.ContainsFunc(dropping, func(outer revision) bool {
			return outer.value != r.value && slices.ContainsFunc(outer.dropped, func(text source.Span) bool { return holds(text, r.value) })
		}) {
			edits = append(edits, r.edits...)
		}
	}
	return edits
}

// Join sorts edits, and makes one of those that touch. Their order then no longer matters.
func Join(edits []Edit) []Edit {
	slices.SortStableFunc(edits, func(a, b Edit) int {
		return cmp.Or(strings.Compare(a.Span.File.Name, b.Span.File.Name), cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End))
	})
	var joined []Edit
	for _, edit := range edits {
		if k := len(joined) - 1; k >= 0 && joined[k].Span.File == edit.Span.File && edit.Span.Start <= joined[k].Span.End {
			joined[k].Span.End = max(joined[k].Span.End, edit.Span.End)
			joined[k].Text += edit.Text
		} else {
			joined = append(joined, edit)
		}
	}
	return joined
}

func (w *writer) writeNode(node *document.Node, p *patch) error {
	if p.whole || node.Kind == document.Null {
		return w.replace(node, w.After(node))
	}
	if w.Syntax == document.Imported {
		return errImported
	}
	var added []document.Field
	var removed []string
	for _, part := range p.parts {
		alias, aliased := w.Aliases[document.Child{Parent: node, Key: part.key}]
		switch {
		case part.deletes():
			removed = append(removed, part.key)
		case aliased:
			text := w.override(alias, part, child(node, part.key), child(w.After(node), part.key))
			w.revisions = append(w.revisions, revision{value: alias, edits: []Edit{{alias, text}}})
		default:
			added = append(added, *w.After(node).Field(part.key))
		}
	}
	if added == nil && removed == nil {
		return nil
	}
	b, err := w.blockOf(node)
	if err != nil {
		return err
	}
	return w.revise(b, p.Path, removed, added)
}

// override gives the text for an alias whose value changes here: a merge if it can be one.
func (w *writer) override(alias source.Span, p *patch, old, value *document.Node) string {
	if p.whole || old.Kind != document.Mapping || slices.ContainsFunc(p.parts, (*patch).deletes) {
		return w.write(value)
	}
	parts := []string{"<<: " + alias.Text()}
	for _, part := range p.parts {
		parts = append(parts, w.writeField(part.key, value.Get(part.key)))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// replace writes a value over the text of an old one. An anchor on that stays.
func (w *writer) replace(old, value *document.Node) error {
	r := revision{value: old.Span}
	file := old.Span.File
	edit := Edit{old.Span, value.Text}
	switch {
	case fitsSlot(value, old):
	case w.Syntax == document.Imported:
		return errImported
	case old.Kind == document.Null && old.Text == "":
		return w.fill(old.Span, value)
	case old.Kind < document.List:
		edit = Edit{file.Span(withQuotes(old.Span)), w.write(value)}
	default:
		content := w.contentOf(old.Span)
		var ok bool
		edit, ok = w.replaceItems(content, old, value)
		if !ok {
			edit = Edit{content, w.write(value)}
			if w.Syntax == document.YAML && !strings.ContainsAny(content.Text()[:1], "[{") {
				edit = onLineAbove(edit)
			}
		}
		if err := cmp.Or(w.keepsAnchors(content), w.keepsComments(edit.Span)); err != nil {
			return err
		}
		r.dropped = []source.Span{content}
	}
	r.edits = []Edit{edit}
	w.revisions = append(w.revisions, r)
	return nil
}

// fill gives a value to a key of YAML that has none.
func (w *writer) fill(key source.Span, value *document.Node) error {
	if key.Start == key.End {
		return errLayout
	}
	_, end := withQuotes(key)
	edit := Edit{key.File.Span(end, end), ": " + w.write(value)}
	if rest := strings.TrimLeft(key.File.Text[end:], " \t"); strings.HasPrefix(rest, ":") {
		edit.Span.End = int32(len(key.File.Text) - len(rest) + 1)
	}
	w.revisions = append(w.revisions, revision{value: key, edits: []Edit{edit}})
	return nil
}

// fitsSlot says whether a value can be written over an old one, whatever its quotes.
func fitsSlot(value, old *document.Node) bool {
	switch value.Kind {
	case document.Integer, document.Float:
		// In quotes, a number would be text.
		return old.Slot == document.NumberSlot || old.Slot == document.TextSlot && (old.Unit != "" || old.Prefixed || old.Kind != document.String)
	case document.String:
		return old.Slot == document.TextSlot && isPlain(value.Text) && !strings.EqualFold(value.Text, "null")
	default:
		return false
	}
}
