package table

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

const (
	digits = "0123456789"
	// groupMarks part thousands, and never start a fraction.
	groupMarks = " '’\u00a0\u202f\u2009"
)

// A number is the start of a cell, taken apart.
type number struct {
	// plain is the number as a spec writes it, and rest is what follows.
	plain, rest string
	// mark is the one before its fraction, or 0.
	mark byte
	// doubtful is set where that mark may as well part thousands, as in 1,500.
	doubtful bool
}

func skipDigits(text string) string {
	for text != "" && '0' <= text[0] && text[0] <= '9' {
		text = text[1:]
	}
	return text
}

// cutNumber reads 1500, 1.5, 1,5, 1 500 and 1.500,25. It is false for what is
// no number in any country.
func cutNumber(text string) (n number, ok bool) {
	rest := skipDigits(text)
	whole := text[:len(text)-len(rest)]
	// Thousands start with one to three digits.
	groupable := len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0'
	var separator rune
	for groups := 0; ; groups++ {
		mark, size := utf8.DecodeRuneInString(rest)
		after := skipDigits(rest[size:])
		group := rest[size : len(rest)-len(after)]
		point := mark == '.' || mark == ','
		if group == "" || !point && !strings.ContainsRune(groupMarks, mark) {
			return number{plain: whole, rest: rest}, whole != ""
		}
		thousands := groupable && len(group) == 3 && (groups == 0 || mark == separator)
		last := len(after) < 2 || after[0] != '.' && after[0] != ',' || skipDigits(after[1:]) == after[1:]
		switch {
		case thousands && (!point || groups > 0 || !last):
			whole, rest, separator = whole+group, after, mark
		case point && last && mark != separator:
			return number{whole + "." + group, after, byte(mark), thousands}, true
		default:
			return n, false
		}
	}
}

// numbers gathers what a table's cells show of its decimal mark.
type numbers struct {
	// bare has only the marks of numbers without a unit, which a spreadsheet wrote.
	all, bare marks
	doubts    []doubt
}

// marks are those that have been seen before a fraction.
type marks struct{ point, comma bool }

func (m *marks) add(mark byte) { m.point, m.comma = m.point || mark == '.', m.comma || mark == ',' }

// only is the mark if there is just one, and else 0.
func (m *marks) only() byte {
	switch {
	case m.point == m.comma:
		return 0
	case m.point:
		return '.'
	default:
		return ','
	}
}

type doubt struct {
	number
	node *document.Node
	in   *column
}

func (b *body) quantity(node *document.Node, dimension units.Dimension, in *column) {
	node.Unit = in.unit
	n, ok := cutNumber(node.Text)
	if !ok {
		return // The schema's check says what is wrong.
	}
	switch {
	case n.rest == "" && in.unit == "" && strings.Trim(n.plain, "0.") != "":
		if !in.lacksUnit {
			b.Report.Add(node.Span, fmt.Sprintf("%s %s has no unit", in.name(), wording.Quote(node.Text)),
				fmt.Sprintf("write one in the cell, or for the whole column in its heading, as in %s (%s)", in.name(), exampleUnit(dimension)))
		}
		node.Invalid, in.lacksUnit = true, true
	case n.doubtful:
		b.doubts = append(b.doubts, doubt{n, node, in})
	default:
		if b.all.add(n.mark); n.rest == "" {
			b.bare.add(n.mark)
		}
		if n.mark == ',' || len(n.plain)+len(n.rest) != len(node.Text) {
			node.Text = n.plain + n.rest
		}
	}
}

// whole takes 7, and the 7.00 of a column that is formatted with decimals.
func (b *body) whole(node *document.Node, in *column) {
	unsigned := strings.TrimPrefix(strings.TrimPrefix(node.Text, "-"), "+")
	n, ok := cutNumber(unsigned)
	integer, fraction, _ := strings.Cut(n.plain, ".")
	switch {
	case !ok || n.rest != "":
		node.Prefixed = document.HasBase(node.Text)
	case n.doubtful:
		node.Invalid = true
		b.Report.Add(node.Span, fmt.Sprintf("%s %s is ambiguous", in.name(), wording.Quote(node.Text)), "write a whole number with nothing but digits")
	case integer != "" && strings.Trim(fraction, "0") == "":
		node.Kind, node.Text = document.Integer, node.Text[:len(node.Text)-len(unsigned)]+integer
	}
}

// settleNumbers finds the table's decimal mark, from its plain cases or else
// its delimiter, and with it what each doubtful number means.
func (b *body) settleNumbers() {
	b.decimal = cmp.Or(b.all.only(), '.')
	if b.all.only() == 0 && b.delimiter == ';' {
		b.decimal = ','
	}
	for _, d := range b.doubts {
		// Nobody means a fraction of a byte, and to read one would shrink a frame.
		_, one, _ := units.Parse("1"+d.rest, d.node.Unit, units.Size)
		inBytes := one > 0 && one <= 8
		thousands := strings.Replace(d.plain, ".", "", 1) + d.rest
		switch {
		case d.mark == b.decimal && !inBytes:
			d.node.Text = d.plain + d.rest
		case d.mark != b.decimal && (d.rest == "" && b.bare.only() == b.decimal || inBytes && !strings.HasSuffix(d.plain, "000")):
			d.node.Text = thousands
		default:
			d.node.Invalid = true
			b.Report.Add(d.node.Span, fmt.Sprintf("%s %s is ambiguous", d.in.name(), wording.Quote(d.node.Text)),
				fmt.Sprintf("write %s for thousands, or %s for a fraction", thousands, spell(d.plain+d.rest, d.mark)))
		}
	}
}

// spell writes a quantity with a decimal mark, in a way that leaves no doubt.
func spell(text string, mark byte) string {
	n, ok := cutNumber(text)
	if !ok || n.mark == 0 {
		return text
	}
	if n.doubtful {
		if short, cut := strings.CutSuffix(n.plain, "0"); cut {
			n.plain = short
		} else {
			n.plain += "0"
		}
	}
	return strings.Replace(n.plain, ".", string(mark), 1) + n.rest
}
