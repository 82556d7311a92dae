package assembly

import (
	"maps"
	"slices"
	"strconv"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/portconfig"
	"nclint/schema/internal/source"
)

// Again assembles a changed copy of Stated, and reuses the entries that it shares
// with that. The tree before is the index of Stated. It leaves the Spec as it is.
func (s *Spec) Again(changed *document.Node, before *edit.Tree, report *source.Report) *document.Document {
	doc := &document.Document{
		Root:       detached(changed),
		Syntax:     s.Doc.Syntax,
		Unmodelled: slices.Clip(s.Doc.Unmodelled),
		Misleading: s.Doc.Misleading,
		Ambiguous:  s.Doc.Ambiguous,
		Directives: s.Doc.Directives,
	}
	if len(doc.Directives) > 0 {
		doc.Elsewhere = s.elsewhere(changed, before)
	}
	s.redo(doc, "flows", []string{"classes"}, func() { applyClasses(doc, s.Definition, report) })
	s.redo(doc, "ports", portconfig.GraftInputs, func() { portconfig.Graft(doc, s.Configs.Clone(), report) })
	return doc
}

// elsewhere passes on to each changed entry the further text of the old one,
// as a comment there may be an ignore for it.
func (s *Spec) elsewhere(changed *document.Node, before *edit.Tree) map[*document.Node][]source.Span {
	texts := maps.Clone(s.Doc.Elsewhere)
	pass := func(entry *document.Node, path ...string) {
		if old, missing := before.Follow(path); len(missing) == 0 && texts[old] != nil {
			texts[entry] = texts[old]
		}
	}
	for _, section := range changed.Fields {
		if len(texts) == 0 || section.Value == s.Stated.Get(section.Key) {
			continue
		}
		for _, entry := range section.Value.Fields {
			pass(entry.Value, section.Key, entry.Key)
		}
		for i, item := range section.Value.Items {
			pass(item, section.Key, strconv.Itoa(i))
		}
	}
	return texts
}

// redo runs a step of the assembly on those entries of a section that have
// changed, or on all if one of its other inputs has.
func (s *Spec) redo(doc *document.Document, name string, inputs []string, step func()) {
	section := doc.Root.Get(name)
	if section == nil {
		return
	}
	stated := s.Stated.Get(name).ValidFields()
	assembled := s.Doc.Root.Get(name).ValidFields()
	if slices.ContainsFunc(inputs, func(input string) bool { return doc.Root.Get(input) != s.Stated.Get(input) }) {
		stated = nil
	}
	all := section.Fields
	var changed []int
	section.Fields = nil
	for i, entry := range all {
		if i < len(stated) && entry == stated[i] {
			all[i] = assembled[i]
			continue
		}
		changed = append(changed, i)
		section.Fields = append(section.Fields, entry)
	}
	step()
	for k, i := range changed {
		all[i] = section.Fields[k]
	}
	section.Fields = all
}
