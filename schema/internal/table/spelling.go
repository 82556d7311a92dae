package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/validate"
)

// A spelling is a way to write new numbers. What a cell such as 2.000 means
// depends on the others, so the plainest may not do.
type spelling int

const (
	plainly spelling = iota
	// keepingMarks writes 2,0 over 0,5, which may be the last to show the decimal mark.
	keepingMarks
	// withoutMarks writes 2500us for 2.5ms, so that no guess passes for proved.
	withoutMarks
)

var spellings = []spelling{plainly, keepingMarks, withoutMarks}

// thousandths has the unit that is a thousandth of another.
var thousandths = map[string]string{
	"s": "ms", "ms": "us", "us": "ns", "µs": "ns", "μs": "ns",
	"MB": "kB", "kB": "B", "Mbit": "kbit", "kbit": "bit",
	"Gbps": "Mbps", "Mbps": "kbps", "kbps": "bps", "Gbit/s": "Mbit/s", "Mbit/s": "kbit/s", "kbit/s": "bit/s",
}

// spellScalar gives the text of a scalar, and notes the clue that it leaves. The old one may be nil.
func (w *writer) spellScalar(of validate.Type, old, value *document.Node) string {
	isQuantity := of.Dimension() != ""
	if !isQuantity && of.Allows(document.String) {
		return value.Text
	}
	text := spell(value.Text, w.decimal())
	n, ok := cutNumber(text)
	switch {
	case !ok:
		return text
	case w.spelling == keepingMarks && n.mark == 0 && old != nil && len(w.cluesWithin(old.Span.Start, old.Span.End)) > 0:
		text = n.plain + string(w.decimal()) + "0" + n.rest
	case w.spelling == withoutMarks && n.mark != 0:
		text = cmp.Or(inSmallerUnit(n, value.Unit), text)
	}
	n, _ = cutNumber(text)
	w.newClues = append(w.newClues, clueOf(n, isQuantity))
	return text
}

// inSmallerUnit writes a number without a fraction, or gives "".
func inSmallerUnit(n number, bareUnit string) string {
	const step = len("000")
	whole, fraction, _ := strings.Cut(n.plain, ".")
	unit := cmp.Or(strings.TrimSpace(n.rest), bareUnit)
	for fraction = strings.TrimRight(fraction, "0"); fraction != ""; fraction = strings.TrimRight(fraction[step:], "0") {
		fraction += "000"
		whole += fraction[:step]
		unit = thousandths[unit]
	}
	if unit == "" {
		return ""
	}
	return cmp.Or(strings.TrimLeft(whole, "0"), "0") + unit
}

func (t *Table) cluesWithin(start, end int32) []clue {
	byStart := func(c clue, offset int32) int { return cmp.Compare(c.start, offset) }
	from, _ := slices.BinarySearchFunc(t.clues, start, byStart)
	to, _ := slices.BinarySearchFunc(t.clues, end, byStart)
	return t.clues[from:to]
}

// checkDoubts fails if the edits would change how a cell that they leave is read.
func (w *writer) checkDoubts() error {
	if len(w.doubts) == 0 {
		return nil
	}
	after := w.evidence
	for _, e := range w.edits {
		for _, c := range w.cluesWithin(e.Span.Start, e.Span.End) {
			after.add(c, -1)
		}
	}
	for _, c := range w.newClues {
		after.add(c, 1)
	}
	for _, d := range w.doubts {
		at := d.node.Span
		rewrites := func(e edit.Edit) bool { return e.Span.Start <= at.Start && at.Start < e.Span.End }
		if w.readingOf(d, after) != w.readingOf(d, w.evidence) && !slices.ContainsFunc(w.edits, rewrites) {
			return fmt.Errorf("it would change how %s on line %d of %s is read; give that table a decimal in the spec first",
				wording.Quote(at.Text()), at.Line(), w.entry.File.Text)
		}
	}
	return nil
}
