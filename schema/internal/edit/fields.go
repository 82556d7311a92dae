package edit

import (
	"cmp"
	"slices"
	"strings"

	"nclint/schema/internal/document"
)

// revise removes some fields of the block at a path, and adds others.
func (w *writer) revise(b block, path Path, removed []string, added []document.Field) error {
	r := revision{value: b.text}
	order := w.order(path)
	rank := func(key string) int { return slices.Index(order, key) }
	slices.SortStableFunc(added, func(x, y document.Field) int { return cmp.Compare(rank(x.Key), rank(y.Key)) })
	texts := make([]string, len(added))
	for k, field := range added {
		texts[k] = w.writeField(field.Key, field.Value)
		if len(path) == 0 && len(b.fields) > 0 && b.hasOwnLines(b.fields[0]) {
			texts[k] = w.writeSection(b, field)
		}
	}
	var kept, gone []writtenField
	for _, f := range b.fields {
		if !slices.Contains(removed, f.key) {
			kept = append(kept, f)
			continue
		}
		text := b.text.File.Span(f.start, f.end)
		if err := cmp.Or(w.keepsAnchors(text), w.keepsComments(text)); err != nil {
			return err
		}
		gone = append(gone, f)
		r.dropped = append(r.dropped, text)
	}
	switch {
	case len(gone) < len(removed):
		return ErrElsewhere
	case len(b.fields) == 0:
		r.edits = []Edit{b.start(texts)}
		added = nil
	case kept == nil && len(added) > 0:
		r.edits = []Edit{b.edit(gone[0].start, gone[0].end, texts[0])}
		kept = gone[:1]
		gone = gone[1:]
		added = added[1:]
		texts = texts[1:]
	case kept == nil && !b.braced:
		r.edits = []Edit{b.edit(gone[0].start, gone[0].end, "{}")}
		gone = gone[1:]
		if b.syntax == document.YAML {
			r.edits[0] = onLineAbove(r.edits[0])
		}
	}
	removals, lostComma := b.remove(gone, kept)
	// Each goes after the last field that comes before it as a rule, or else at the end.
	after := make([][]string, len(kept))
	for k, field := range added {
		at := len(kept) - 1
		for at >= 0 && rank(kept[at].key) > rank(field.Key) {
			at--
		}
		at = (at + len(kept)) % len(kept)
		after[at] = append(after[at], texts[k])
	}
	for k, f := range kept {
		if after[k] != nil {
			r.edits = append(r.edits, b.addAfter(f, after[k], lostComma)...)
		}
	}
	r.edits = append(r.edits, removals...)
	w.revisions = append(w.revisions, r)
	return nil
}

// start puts the first fields in a pair of braces.
func (b block) start(fields []string) Edit {
	text := strings.Join(fields, ", ")
	inside := int(b.text.Start) + 1
	if !b.braced {
		return b.edit(int(b.text.End), int(b.text.End), "\n"+strings.Join(fields, "\n")+"\n")
	}
	if skip(b.text.File.Text, inside, blanks) < int(b.text.End)-1 {
		text += ", "
	}
	return b.edit(inside, inside, text)
}

// addAfter puts fields after another: on lines of their own if that has one.
func (b block) addAfter(f writtenField, fields []string, lostComma int) []Edit {
	if !b.hasOwnLines(f) && (b.braced || b.syntax == document.CUE) {
		text := ", " + strings.Join(fields, ", ")
		if b.lead != "" {
			return []Edit{b.edit(f.start, f.start, "{"), b.edit(f.end, f.end, text+"}")}
		}
		return []Edit{b.edit(f.end, f.end, text)}
	}
	newLine := "\n" + b.before(f)
	end := lineEnd(b.text.File.Text, f.end)
	if b.syntax == document.YAML {
		// The dash of a list's item counts as indentation.
		newLine = strings.ReplaceAll(newLine, "-", " ")
	}
	lines := func(separator string) string {
		return strings.ReplaceAll("\n"+strings.Join(fields, separator+"\n"), "\n", newLine)
	}
	comma := b.commaAfter(f)
	switch {
	case comma >= 0 && comma < end && comma != lostComma:
		return []Edit{b.edit(end, end, lines(",")+",")}
	case b.braced && b.syntax != document.CUE:
		return []Edit{b.edit(f.end, f.end, ","), b.edit(end, end, lines(","))}
	default:
		return []Edit{b.edit(end, end, lines(""))}
	}
}

// remove takes out fields with their commas, and their lines unless those hold
// a comment. If the last has no comma, the one before them goes: lostComma.
func (b block) remove(gone, kept []writtenField) (edits []Edit, lostComma int) {
	text := b.text.File.Text
	for _, f := range gone {
		start := f.start
		end := max(f.end, b.commaAfter(f)+1)
		if spaced := skip(text, end, " \t"); end > f.end || !strings.HasPrefix(text[spaced:], "}") {
			end = spaced
		}
		// The line end that goes is the one before, as other edits may add to the one after.
		if b.hasOwnLines(f) && end == lineEnd(text, end) {
			start = lineStart(text, start) - 1
			if start < 0 {
				end++
			}
		}
		edits = append(edits, b.edit(start, end, ""))
	}
	if len(gone) == 0 || len(kept) == 0 || b.commaAfter(gone[len(gone)-1]) >= 0 {
		return edits, -1
	}
	tail := slices.IndexFunc(gone, func(f writtenField) bool { return f.start > kept[len(kept)-1].start })
	if tail < 0 {
		return edits, -1
	}
	start := gone[tail].start
	comma := len(strings.TrimRight(text[:start], blanks)) - 1
	if text[comma] != ',' || hasComment(text[lineStart(text, comma):comma], b.syntax) {
		return edits, -1
	}
	return append(edits, b.edit(comma, min(start, lineEnd(text, comma)), "")), comma
}
