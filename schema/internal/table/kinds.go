package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"nclint/internal/wording"
	"nclint/schema/internal/csvscan"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// totalWords start the label of a row that sums up those above it.
var totalWords = []string{
	"total", "totals", "subtotal", "grand", "sum", "overall", "average", "σ", "∑",
	"summe", "gesamt", "gesamtsumme", "zwischensumme", "ergebnis", "gesamtergebnis", "somme", "totale", "totaal", "suma", "итого", "合計", "合计",
}

// isFlow says whether the scanner's row is to be read as one, and names any
// row that is something else and might be taken for one.
func (b *body) isFlow(s *scanner) bool {
	first := b.firstStated(s.cells)
	if first < 0 {
		return false
	}
	label := s.cells[first]
	switch {
	case isCommentMark(label.text):
		return b.isCommentedFlow(s, first)
	case b.repeatsHeader(s.cells):
		b.mislead(label.span, "this row repeats the header, and is not read", "remove it")
		b.repeats = append(b.repeats, s.span().Line())
		return false
	case b.isHeader(s.cells):
		b.Report.Explain(s.span(), "this row is a second header, and differs from the first",
			fmt.Sprintf("all rows are read under the header on line %d; put those below in a table of their own", b.headerLine))
	case b.isTotals(s.cells):
		b.mislead(label.span, "this is a row of totals, and is not read",
			"empty it, or leave nothing in it but notes; if it is a flow, give it a route")
		return false
	case cellAt(s.cells, b.nameAt).text == "" && !b.namesSomething(s.cells) && b.countNumbers(s.cells) > 0:
		b.Report.Explain(s.span(), "this row has numbers but no name, like a row of totals",
			"write Total in its column of names, or empty it; if it is a flow, give it a name and a route")
	}
	return true
}

func (t *Table) mislead(at source.Span, message, help string) {
	if len(t.Misleading) < source.MaxProblems {
		t.Misleading = append(t.Misleading, source.Problem{Span: at, Message: message, Help: help})
	}
}

func (t *Table) leaveOut(at source.Span, message, help string) {
	if len(t.Unread) < source.MaxProblems {
		t.Unread = append(t.Unread, source.Problem{Span: at, Message: message, Help: help})
	}
}

// firstStated gives the index of the first cell that is no note, or -1.
func (b *body) firstStated(cells []cell) int {
	for i, c := range cells {
		isNote := i < len(b.columns) && b.columns[i].isNote
		isLoneRemark := strings.HasPrefix(c.text, noteMark) && countFilled(cells) == 1
		if c.text != "" && !isNote && !isLoneRemark {
			return i
		}
	}
	return -1
}

// isCommentMark is false for #1, which numbers a row.
func isCommentMark(text string) bool {
	return strings.HasPrefix(text, "//") || csvscan.IsComment(text) && !startsWithDigit(text[len(noteMark):])
}

// isCommentedFlow passes over a remark that has delimiters in it. It keeps a
// flow, since a name may start with the mark, and to drop one would lower bounds.
func (b *body) isCommentedFlow(s *scanner, marked int) bool {
	if !b.resemblesFlow(s.cells) {
		return false
	}
	const message = "this row looks commented out, but is read as a flow"
	const help = "to leave it out, delete it, or put all its text in one cell that starts with #; to keep it, remove the mark"
	b.Report.Explain(s.span(), message, help)
	b.mislead(s.cells[marked].span, message, help)
	return true
}

func (b *body) repeatsHeader(cells []cell) bool {
	for i, c := range b.columns {
		if c.path != nil && cellAt(cells, i).text != c.heading.text {
			return false
		}
	}
	return !b.namesSomething(cells)
}

func (b *body) isHeader(cells []cell) bool {
	headsNames := func(c cell) bool { return strings.EqualFold(c.text, b.columns[b.nameAt].heading.text) }
	return slices.ContainsFunc(cells, headsNames) && !b.namesSomething(cells) && b.headerOf(b.entry, cells[:min(len(cells), 2*len(b.columns))]).named
}

// isTotals needs a label, and no name of a node or a class.
func (b *body) isTotals(cells []cell) bool {
	name := cellAt(cells, b.nameAt).text
	if b.namesSomething(cells) {
		return false
	}
	for i, c := range cells {
		isRouted := i < len(b.columns) && i != b.nameAt && b.columns[i].holdsNames()
		if isRouted && c.text != "" && !isTotalLabel(c.text) {
			return false
		}
	}
	if name != "" && !startsWithDigit(name) {
		return isTotalLabel(name)
	}
	return slices.ContainsFunc(cells[:min(len(cells), len(b.columns))], func(c cell) bool { return isTotalLabel(c.text) })
}

func isTotalLabel(text string) bool {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return isBlank(r) || r == ':' }) {
		return slices.Contains(totalWords, strings.ToLower(word))
	}
	return false
}

// holdsNames says whether the column is read, and is no quantity and no count.
func (c *column) holdsNames() bool { return c.of.Exists() && !c.holdsNumbers() }

func (c *column) holdsNumbers() bool {
	if !c.of.Exists() {
		return false
	}
	return c.of.Dimension() != "" || c.of.Allows(document.Integer) && !c.of.Allows(document.String)
}

// namesSomething says whether a row names a node, a server or a class, as every flow does.
func (b *body) namesSomething(cells []cell) bool {
	for i, c := range cells[:min(len(cells), len(b.columns))] {
		if c.text != "" && b.columns[i].holdsNames() && b.hasKnownName(c.text) {
			return true
		}
	}
	return false
}

func (r *Reader) hasKnownName(text string) bool {
	isKnown := func(name string) bool { return r.declares(name) || r.Classes[name] }
	if isKnown(text) {
		return true
	}
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return isBlank(r) || isBar(r) }) {
		if isKnown(word) || slices.ContainsFunc(strings.FieldsFunc(word, isComma), isKnown) {
			return true
		}
	}
	return false
}

// countNaming counts the cells that name a node, a server or a class.
func (b *body) countNaming(cells []cell) int {
	count := 0
	for i, c := range cells[:min(len(cells), len(b.columns))] {
		if b.columns[i].holdsNames() && b.hasKnownName(c.text) {
			count++
		}
	}
	return count
}

func (b *body) countNumbers(cells []cell) int {
	count := 0
	for i, c := range cells[:min(len(cells), len(b.columns))] {
		if b.columns[i].holdsNumbers() && startsWithDigit(c.text) {
			count++
		}
	}
	return count
}

// resemblesFlow holds for a flow with mistakes too.
func (b *body) resemblesFlow(cells []cell) bool {
	return b.namesSomething(cells) || b.countNumbers(cells) > 1
}

// statesFlow asks more than resemblesFlow, as a title may hold a node, or a number and a date.
// A class does for a quantity, since a flow may inherit all its traffic.
func (b *body) statesFlow(cells []cell) bool {
	for i, c := range cells[:min(len(cells), len(b.columns))] {
		in := &b.columns[i]
		if in.takesQuantity(c.text) || in.name() == "class" && b.Classes[c.text] {
			return b.namesSomething(cells)
		}
	}
	return false
}

func (c *column) takesQuantity(text string) bool {
	n, ok := cutNumber(text)
	if !ok || c.dimension() == "" {
		return false
	}
	_, _, mistake := units.Parse(n.plain+n.rest, c.unit, c.dimension())
	return mistake == nil
}

// noteRowsAbove names the rows above the header that are no titles: those that
// state a flow or its two ends, or are as full as one. Sorting a sheet moves its header down.
func (b *body) noteRowsAbove(fewest int) {
	const message = "this row is above the header, and is not read"
	const help = "move the header above all flows, or start the row with # if it is only a note"
	s := b.scan(1)
	for {
		err := s.next()
		if mistake, ok := errors.AsType[*csvscan.RowError](err); ok && mistake.Span.Line() < b.headerLine {
			line := b.File.Line(mistake.Span.Line())
			if strings.Count(line.Text(), string(b.delimiter)) >= len(b.columns)-1 && !isCommentMark(line.Text()) {
				b.leaveOut(line, message, help)
			}
			continue
		}
		if err != nil || s.span().Line() >= b.headerLine {
			return
		}
		first := b.firstStated(s.cells)
		if first < 0 || isCommentMark(s.cells[first].text) || isCommentMark(s.cells[0].text) {
			continue
		}
		name := cellAt(s.cells, b.nameAt)
		switch {
		case name.text != "" && (countFilled(s.cells) >= fewest || b.statesFlow(s.cells) || b.countNaming(s.cells) > 1):
			b.leaveOut(name.span, message, help)
		case b.statesFlow(s.cells):
			b.leaveOut(s.cells[first].span, message, help)
		}
	}
}

// checkNote looks in a cell that is not read for what was meant to be.
func (b *body) checkNote(c cell, outline source.Span, in *column) {
	if in.counts != "" && startsWithDigit(c.text) {
		b.leaveOut(in.heading.span, fmt.Sprintf("column %s is taken for a note, but seems to hold a count", wording.Quote(in.heading.text)), in.counts)
		in.counts = ""
	}
	// Two quotes that were meant as text, as for ditto, enclose the rows between them.
	_, rest, found := strings.Cut(outline.Text(), "\n")
	if !found {
		return
	}
	// The last of them goes on after the quote. So does a true note, but that has no flow on its first line too.
	if b.namesSomething(b.splitPlainly(b.File.Line(outline.Line()).Text())) {
		after, _, _ := strings.Cut(b.File.Text[outline.End:], "\n")
		rest += after
	}
	for line := range strings.Lines(rest) {
		cells := b.splitPlainly(line)
		if len(cells) == len(b.columns) && b.namesSomething(cells) {
			b.leaveOut(b.File.Character(int(outline.Start)), "this quote starts a note that takes in the next rows, which are not read",
				`put the note in quotes on its own row, and write "" for a quote within it`)
			return
		}
	}
}

// splitPlainly takes quotes for text.
func (b *body) splitPlainly(line string) (cells []cell) {
	for _, text := range strings.SplitN(line, string(b.delimiter), len(b.columns)) {
		cells = append(cells, cell{text: strings.TrimFunc(text, unicode.IsSpace)})
	}
	return cells
}
