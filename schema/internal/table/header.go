package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/csvscan"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
	"nclint/schema/internal/validate"
)

const (
	nameColumn = "name"
	// noteMark starts the heading of a column, or the one cell of a row, that is for people.
	noteMark = "#"
	// mostTitleRows is how far down the header is looked for.
	mostTitleRows = 100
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
}

func (c *column) name() string { return strings.Join(c.path, ".") }

// A header is the row that names the columns.
type header struct {
	delimiter rune
	line      int
	// above are the rows before it.
	above [][]cell
	// known counts the headings that are fields, and named says that one is the name.
	known int
	named bool
}

func (h header) beats(other header) bool {
	if h.named != other.named {
		return h.named
	}
	return h.known > other.known
}

// findHeader tries each delimiter, and takes the one under which most headings are known.
func (r *Reader) findHeader(file *source.File) (best header) {
	for _, delimiter := range csvscan.Delimiters {
		s := newScanner(file, 1, delimiter)
		var above [][]cell
		for len(above) < mostTitleRows {
			if err := s.next(); errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				above = append(above, nil)
				continue
			}
			found := header{delimiter: delimiter, line: s.span().Line(), above: above}
			for _, heading := range s.cells {
				if c := r.columnOf(heading); c.path != nil {
					found.known++
					found.named = found.named || c.name() == nameColumn
				}
			}
			found.named = found.named && found.known > 1
			if found.beats(best) {
				best = found
			}
			if found.named {
				break
			}
			if countFilled(s.cells) > 0 {
				above = append(above, slices.Clone(s.cells))
			}
		}
	}
	return best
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

func (r *Reader) columnOf(heading cell) column {
	word, unit := cutUnit(heading.text)
	c := column{heading: heading, unit: unit}
	if fold(word) == nameColumn {
		c.path = []string{nameColumn}
		return c
	}
	c.path, c.of = resolve(word, r.flow())
	// The unit may also be the last word, as in period_us.
	if cut := strings.LastIndexAny(word, "_ "); c.path == nil && unit == "" && cut > 0 && units.DimensionOf(strings.ToLower(word[cut+1:])) != "" {
		c.path, c.of = resolve(word[:cut], r.flow())
		c.unit = word[cut+1:]
	}
	return c
}

// resolve finds the field that a heading names. The key of an entry, as in
// budget.delay_to.arm, is a name and keeps its spelling.
func resolve(word string, within validate.Type) ([]string, validate.Type) {
	if entry := within.Entry(); entry.Exists() && word != "" {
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
	for _, heading := range headings {
		c := r.columnOf(heading)
		var message, help string
		switch {
		case heading.text == "" || strings.HasPrefix(heading.text, noteMark):
		case c.path == nil:
			message, help = r.unknownColumn(t, heading)
		case seen[c.name()]:
			message, help = "there are two columns for "+c.name(), "remove one, or start its heading with # to keep it as a note"
		case c.name() == nameColumn:
			t.nameAt = len(t.columns)
		default:
			message, help = c.settle()
		}
		if message != "" {
			r.Report.Add(heading.span, message, help)
			ok = false
		}
		seen[c.name()], t.columns = true, append(t.columns, c)
	}
	for _, c := range t.columns {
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
	const asNote = "start its heading with # if it is only a note"
	word, unit := cutUnit(heading.text)
	field, note, ok := r.Schema.Guess(r.flow(), strings.ToLower(word), r.Report)
	if !ok {
		field, ok = r.Report.Closest(strings.ToLower(word), columnNames("", r.flow()))
	}
	if !ok {
		t.Unread = append(t.Unread, source.Problem{
			Span: heading.span, Message: fmt.Sprintf("unknown column %s is not read", wording.Quote(heading.text)),
			Help: asNote + "; the columns are name, " + wording.Join(columnNames("", r.flow()), "and"),
		})
		return "", ""
	}
	if unit != "" {
		field += " (" + unit + ")"
	}
	if help = fmt.Sprintf("call it %s, or %s", wording.Quote(field), asNote); note != "" {
		help += "; " + note
	}
	return "unknown column " + wording.Quote(heading.text), help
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
	return len(of.Fields()) == 0 && (!of.Item().Exists() || fitsCell(of.Item()))
}

// settle holds a column to what a cell can state, and its unit to the field's.
func (c *column) settle() (message, help string) {
	subject := "column " + wording.Quote(c.heading.text)
	if len(c.of.Fields()) > 0 {
		return subject + " has several parts", "give each a column: " + wording.Join(columnNames(c.name()+".", c.of), "or")
	}
	if !fitsCell(c.of) {
		return subject + " cannot be written in a cell", "state it in an entry of classes, and name that in a column class"
	}
	dimension := c.of.Dimension()
	if entry := c.of.Entry(); entry.Exists() {
		dimension = entry.Dimension()
	}
	lower := strings.ToLower(c.unit)
	// Only in b and B does the case of a letter change a unit.
	bitsOrBytes := strings.Contains(lower, "b") && !strings.Contains(lower, "bit") && !strings.Contains(lower, "byte")
	switch {
	case c.unit == "":
		return "", ""
	case dimension == "":
		return subject + " takes no unit", "call it " + wording.Quote(c.name())
	case dimension == units.Size && strings.HasSuffix(c.unit, "b"):
		// Headings are often put in lower case as a whole.
		return "the unit of " + subject + " may be bits or bytes", fmt.Sprintf("write %sit or %sB", c.unit, strings.TrimSuffix(c.unit, "b"))
	case units.DimensionOf(c.unit) == "" && !bitsOrBytes:
		c.unit = lower
	}
	if units.DimensionOf(c.unit) != dimension {
		return fmt.Sprintf("the unit of %s is not that of a %s", subject, dimension),
			fmt.Sprintf("write it as in %s (%s)", c.name(), exampleUnit(dimension))
	}
	return "", ""
}

func exampleUnit(dimension units.Dimension) string {
	return strings.TrimLeft(dimension.Example(), digits)
}
