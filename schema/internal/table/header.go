package table

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/csvscan"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
	"nclint/schema/internal/validate"
	"nclint/schema/internal/workbook"
)

const (
	nameColumn = "name"
	// noteMark starts the heading of a column, or the one cell of a row, that is for people.
	noteMark = "#"
	// mostTitleRows is how far down the header is looked for.
	mostTitleRows = 100
	// mostHeadingsTried is how many cells of a row may show that it is the header.
	mostHeadingsTried = 1000
	// longestHeading is the length in bytes past which a cell is no heading.
	longestHeading = 1000
)

// A column is a heading and what it stands for.
type column struct {
	heading cell
	// path leads to a field of a flow. It is nil for a column that is not read.
	path []string
	of   validate.Type
	// unit is that of its bare numbers.
	unit string
	// lacksUnit is set once a bare number without one has been reported.
	lacksUnit bool
	// relabelled is set once a cell whose format changes its meaning has been reported.
	relabelled bool
	// alias is nil unless the spec says what the heading stands for.
	alias *alias
	// isNote is set for a column that is for people.
	isNote bool
	// counts is the advice on a note whose # may mean "number of", until it has been given.
	counts string
}

func (c *column) name() string { return strings.Join(c.path, ".") }

// written is the column as a spec maps a heading to it.
func (c *column) written() string {
	switch {
	case c.path == nil:
		return noField
	case c.unit != "":
		return c.name() + " (" + c.unit + ")"
	default:
		return c.name()
	}
}

// A header is the row that names the columns.
type header struct {
	grid
	line int
	// known counts the headings that are fields, and named says that one is the name.
	known int
	named bool
	// tooWide is nil unless a row could not be looked at for its width.
	tooWide *csvscan.RowError
}

func (h header) beats(other header) bool {
	if h.named != other.named {
		return h.named
	}
	return h.known > other.known
}

// findHeader tries each delimiter, and takes the one under which most headings are known.
func (r *Reader) findHeader(entry *Entry, file *source.File, sheet *workbook.Sheet) header {
	grids := gridsOf(file, sheet)
	best := header{grid: grids[0]}
	for _, g := range grids {
		found := r.findHeaderIn(entry, g)
		if found.tooWide != nil && !best.named {
			return found
		}
		if found.beats(best) {
			best = found
		}
	}
	return best
}

func (r *Reader) findHeaderIn(entry *Entry, g grid) (best header) {
	s := g.scan(1)
	for passed := 0; passed < mostTitleRows && !best.named; {
		err := s.next()
		mistake, isMistake := errors.AsType[*csvscan.RowError](err)
		switch {
		case errors.Is(err, io.EOF):
			return best
		case isMistake && mistake.TooWide:
			return header{tooWide: mistake}
		case isMistake:
			passed++
		case countFilled(s.cells) > 0:
			passed++
			found := r.headerOf(entry, s.cells)
			found.grid = g
			found.line = s.span().Line()
			if found.beats(best) {
				best = found
			}
		}
	}
	return best
}

// headerOf says how much of a header a row is.
func (r *Reader) headerOf(entry *Entry, cells []cell) (found header) {
	entry = entry.under(cells)
	seen := 0
	for _, heading := range cells {
		if heading.text == "" || seen == mostHeadingsTried {
			continue
		}
		seen++
		if c := r.columnOf(entry, heading); c.path != nil {
			found.known++
			found.named = found.named || c.name() == nameColumn
		}
	}
	found.named = found.named && found.known > 1
	return found
}

var foldMarks = strings.NewReplacer("_", "", "-", "", ".", "")

// fold makes Max Packet, max-packet and max_packet one word.
func fold(word string) string {
	return foldMarks.Replace(strings.ToLower(strings.Join(strings.FieldsFunc(word, isBlank), "")))
}

// cutUnit takes the unit from a heading such as "period (us)" or "period [us]".
func cutUnit(heading string) (word, unit string) {
	for _, pair := range [][2]string{{"(", ")"}, {"[", "]"}, {"（", "）"}} {
		if rest, ok := strings.CutSuffix(heading, pair[1]); ok {
			if word, unit, ok = strings.Cut(rest, pair[0]); ok {
				return strings.TrimFunc(word, isBlank), strings.TrimFunc(unit, isBlank)
			}
		}
	}
	return heading, ""
}

// cutLastWord takes the unit from a heading such as period_us.
func cutLastWord(heading string) (word, unit string) {
	cut := strings.LastIndexAny(heading, "_ ")
	if cut <= 0 || units.DimensionOf(strings.ToLower(heading[cut+1:])) == "" {
		return heading, ""
	}
	return heading[:cut], heading[cut+1:]
}

// cutAnyUnit takes a unit in brackets, or else as the last word, as in "Cycle in ms".
func cutAnyUnit(heading string) (word, unit string) {
	word, unit = cutUnit(heading)
	if unit != "" {
		return word, unit
	}
	word, unit = cutLastWord(heading)
	if unit == "" {
		return word, ""
	}
	return strings.TrimSuffix(strings.TrimRight(word, " /,"), " in"), unit
}

func (r *Reader) columnOf(entry *Entry, heading cell) column {
	if heading.text == "" || len(heading.text) > longestHeading {
		return column{heading: heading, isNote: strings.HasPrefix(heading.text, noteMark)}
	}
	a, unit := entry.aliasOf(heading.text)
	if a == nil {
		c := r.ownColumn(heading.text)
		c.heading = heading
		c.isNote = strings.HasPrefix(heading.text, noteMark)
		return c
	}
	c := a.to
	c.heading = heading
	c.alias = a
	c.isNote = c.path == nil
	// Brackets may hold something else, as in "Source (ECU)".
	if c.unit == "" && c.dimension() != "" {
		c.unit = unit
	}
	return c
}

// ownColumn reads a heading in the schema's words.
func (r *Reader) ownColumn(heading string) column {
	word, unit := cutUnit(heading)
	c := column{unit: unit}
	if fold(word) == nameColumn {
		c.path = []string{nameColumn}
		return c
	}
	c.path, c.of = resolve(word, r.flow())
	if c.path == nil && unit == "" {
		word, c.unit = cutLastWord(word)
		c.path, c.of = resolve(word, r.flow())
	}
	return c
}

// dimension is that of the column's values, and empty if they are no quantities.
func (c *column) dimension() units.Dimension {
	switch {
	case !c.of.Exists():
		return ""
	case c.of.Entry().Exists():
		return c.of.Entry().Dimension()
	default:
		return c.of.Dimension()
	}
}

// resolve finds the field that a heading names. The key of an entry, as in
// budget.delay_to.arm, is a name and keeps its spelling.
func resolve(word string, within validate.Type) ([]string, validate.Type) {
	if entry := within.Entry(); entry.Exists() && word != "" {
		// An entry may have parts, as in policers.sw1.rate.
		if dot := strings.LastIndexByte(word, '.'); dot > 0 && len(entry.Fields()) > 0 {
			if path, of := resolve(word[dot+1:], entry); path != nil {
				return append([]string{word[:dot]}, path...), of
			}
		}
		return []string{word}, entry
	}
	folded := fold(word)
	for _, name := range within.Fields() {
		if fold(name) == folded {
			return []string{name}, within.Field(name)
		}
	}
	for _, name := range within.Fields() {
		field, start := within.Field(name), fold(name)
		if !strings.HasPrefix(folded, start) {
			continue
		}
		// Before a name, only a dot will do, or priority_at_x would name a port.
		marks := "._- "
		if field.Entry().Exists() {
			marks = "."
		}
		for cut, mark := range word[:min(len(word), 2*len(name)+1)] {
			if strings.ContainsRune(marks, mark) && fold(word[:cut]) == start {
				if path, of := resolve(strings.TrimSpace(word[cut+1:]), field); path != nil {
					return append([]string{name}, path...), of
				}
			}
		}
	}
	return nil, validate.Type{}
}

// readHeader is false after a mistake, which would echo in every row.
func (r *Reader) readHeader(t *Table, headings []cell) bool {
	ok, seen := true, map[string]bool{}
	entry := t.entry.under(headings)
	covered := map[*alias]string{}
	for _, heading := range headings {
		c := r.columnOf(entry, heading)
		var message, help string
		switch {
		case c.alias != nil && covered[c.alias] != "":
			message = fmt.Sprintf("%s in the spec's columns fits both %s and %s", wording.Quote(c.alias.heading), wording.Quote(covered[c.alias]), wording.Quote(heading.text))
			help = "write each heading there exactly as the table has it, or rename one in the table"
		case heading.text == "" || c.isNote:
		case c.path == nil:
			message, help = r.unknownColumn(t, heading)
		case seen[c.name()]:
			message, help = "there are two columns for "+c.name(), "remove one, or keep it as a note: "+asNote(heading)
		case c.name() == nameColumn:
			t.nameAt = len(t.columns)
		default:
			message, help = c.settle()
		}
		if message != "" {
			r.Report.Add(heading.span, message, help)
			ok = false
		}
		seen[c.name()] = true
		covered[c.alias] = heading.text
		t.columns = append(t.columns, c)
	}
	t.noteLostAliases(r.Report)
	for i, c := range t.columns {
		if c.isNote && c.alias == nil {
			t.columns[i].counts = helpForCount(c.heading.text, seen["packets"])
		}
		if len(c.path) > 1 && seen[strings.Join(c.path[:len(c.path)-1], ".")] {
			r.Report.Add(c.heading.span, fmt.Sprintf("column %s is also part of column %s", c.name(), strings.Join(c.path[:len(c.path)-1], ".")), "keep one of the two")
			ok = false
		}
	}
	return ok
}

// unknownColumn gives a mistake for a heading that looks meant for a field.
// Any other may be a remark, and is named as unread.
func (r *Reader) unknownColumn(t *Table, heading cell) (message, help string) {
	field, note, ok := r.guessField(heading.text[:min(len(heading.text), longestHeading)])
	if !ok {
		t.leaveOut(heading.span, fmt.Sprintf("unknown column %s is not read", wording.Quote(heading.text)),
			"if it is only a note, "+asNote(heading)+"; the fields are name, "+wording.Join(columnNames("", r.flow()), "and"))
		return "", ""
	}
	word, unit := cutUnit(heading.text)
	renamed := field
	if unit != "" {
		renamed += " (" + unit + ")"
	}
	help = fmt.Sprintf("call it %s, or give the table columns: {%s: %s} in the spec; if it is only a note, map it to %s, or start its heading with #",
		wording.Quote(renamed), yamlWord(word), field, noField)
	if note != "" {
		help += "; " + note
	}
	return "unknown column " + wording.Quote(heading.text), help
}

// asNote says how to mark a column as a note.
func asNote(heading cell) string {
	word := heading.text
	if len(word) > wording.LongestWord {
		word = "HEADING"
	}
	return fmt.Sprintf("start its heading with #, or give the table columns: {%s: %s} in the spec", yamlWord(word), noField)
}

func columnNames(prefix string, within validate.Type) (names []string) {
	for _, name := range within.Fields() {
		if field := within.Field(name); len(field.Fields()) > 0 {
			names = append(names, columnNames(prefix+name+".", field)...)
		} else if fitsCell(field) {
			names = append(names, prefix+name)
		}
	}
	return names
}

func fitsCell(of validate.Type) bool {
	return !hasParts(of) && (!of.Item().Exists() || fitsCell(of.Item()))
}

// hasParts says that a value, or each of its entries, has fields that need a column each.
func hasParts(of validate.Type) bool {
	return len(of.Fields()) > 0 || of.Entry().Exists() && len(of.Entry().Fields()) > 0
}

// settle holds a column to what a cell can state, and its unit to the field's.
func (c *column) settle() (message, help string) {
	subject := "column " + wording.Quote(c.heading.text)
	if len(c.of.Fields()) > 0 {
		return subject + " has several parts", "give each a column: " + wording.Join(columnNames(c.name()+".", c.of), "or")
	}
	if hasParts(c.of) {
		return subject + " has several parts", "give each a column: " + wording.Join(columnNames(c.name()+".NAME.", c.of.Entry()), "or")
	}
	if !fitsCell(c.of) {
		return subject + " cannot be written in a cell", "state it in an entry of classes, and name that in a column class"
	}
	dimension := c.dimension()
	if c.alias != nil && c.alias.to.unit != "" && dimension != "" {
		_, own := cutAnyUnit(c.heading.text)
		isKnown := units.DimensionOf(unitSpelling(own)) == dimension
		switch {
		case isKnown && !sameUnit(unitSpelling(own), unitSpelling(c.unit), dimension):
			return fmt.Sprintf("%s is in %s, but the spec says %s", subject, own, c.unit), "remove the unit from the spec's columns"
		case !isKnown && own != "" && fold(c.alias.heading) != fold(c.heading.text):
			return fmt.Sprintf("%s has %s for a unit, but the spec says %s", subject, wording.Quote(own), c.unit),
				fmt.Sprintf("if its numbers are in %s, write the whole heading in the spec's columns, as in %s: %s", c.unit, yamlWord(c.heading.text), c.written())
		}
	}
	switch {
	case c.unit == "":
		return "", ""
	case dimension == "":
		return subject + " takes no unit", "call it " + wording.Quote(c.name())
	case dimension == units.Size && strings.HasSuffix(c.unit, "b"):
		// Headings are often put in lower case as a whole.
		return "the unit of " + subject + " may be bits or bytes", fmt.Sprintf("write %sit or %sB", c.unit, strings.TrimSuffix(c.unit, "b"))
	}
	c.unit = unitSpelling(c.unit)
	if units.DimensionOf(c.unit) != dimension {
		return fmt.Sprintf("the unit of %s is not that of a %s", subject, dimension),
			fmt.Sprintf("write it as in %s (%s)", c.name(), exampleUnit(dimension))
	}
	return "", ""
}

// unitSpelling makes ms of MS.
func unitSpelling(unit string) string {
	lower := strings.ToLower(unit)
	// Only in b and B does the case of a letter change a unit.
	bitsOrBytes := strings.Contains(lower, "b") && !strings.Contains(lower, "bit") && !strings.Contains(lower, "byte")
	if bitsOrBytes || units.DimensionOf(unit) != "" {
		return unit
	}
	return lower
}

func sameUnit(a, b string, dimension units.Dimension) bool {
	_, oneA, _ := units.Parse("1", a, dimension)
	_, oneB, _ := units.Parse("1", b, dimension)
	return oneA == oneB
}

func exampleUnit(dimension units.Dimension) string {
	return strings.TrimLeft(dimension.Example(), digits)
}
