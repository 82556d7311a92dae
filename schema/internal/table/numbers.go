package table

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
	"nclint/schema/internal/workbook"
)

const (
	digits = "0123456789"
	// groupMarks part thousands, and never start a fraction.
	groupMarks = " '’\u00a0\u202f\u2009"
	// mostGroups is far more than any quantity has.
	mostGroups = 100
)

// A number is the start of a cell, taken apart.
type number struct {
	// plain is the number as a spec writes it, and rest is what follows.
	plain, rest string
	// mark is the one before its fraction, or 0.
	mark byte
	// doubtful is set where that mark may as well part thousands, as in 1,500.
	doubtful bool
	// grouping is the mark that is sure to part thousands, or 0.
	grouping rune
}

// isBare is true for a number without a unit.
func (n number) isBare() bool { return n.rest == "" || afterExponent(n.rest) == "" }

// afterExponent takes off the E+03 that some text starts with, if it does.
func afterExponent(text string) string {
	if text == "" || text[0] != 'e' && text[0] != 'E' {
		return text
	}
	if power := strings.TrimLeft(text[1:], "+-"); startsWithDigit(power) {
		return skipDigits(power)
	}
	return text
}

func startsWithDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }

func skipDigits(text string) string {
	for startsWithDigit(text) {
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
	for groups := range mostGroups {
		mark, size := utf8.DecodeRuneInString(rest)
		after := skipDigits(rest[size:])
		group := rest[size : len(rest)-len(after)]
		point := mark == '.' || mark == ','
		if group == "" || !point && !strings.ContainsRune(groupMarks, mark) {
			return number{plain: whole, rest: rest, grouping: separator}, whole != ""
		}
		thousands := groupable && len(group) == 3 && (groups == 0 || mark == separator)
		last := len(after) < 2 || after[0] != '.' && after[0] != ',' || skipDigits(after[1:]) == after[1:]
		switch {
		case thousands && (!point || groups > 0 || !last):
			whole, rest, separator = whole+group, after, mark
		case point && last && mark != separator:
			// Digits before an exponent are never grouped.
			return number{plain: whole + "." + group, rest: after, mark: byte(mark), doubtful: thousands && afterExponent(after) == after}, true
		default:
			return n, false
		}
	}
	return n, false
}

func (b *body) quantity(node *document.Node, kind workbook.Kind, dimension units.Dimension, in *column) {
	node.Unit = in.unit
	n, ok := cutNumber(node.Text)
	switch {
	case !ok: // The schema's check says what is wrong.
	case n.rest == "" && in.unit == "" && strings.Trim(n.plain, "0.") != "":
		if !in.lacksUnit {
			b.Report.Add(node.Span, fmt.Sprintf("%s %s has no unit", in.name(), wording.Quote(node.Text)), in.helpForUnit(dimension))
		}
		node.Invalid = true
		in.lacksUnit = true
	case kind == workbook.Number: // It has no mark of any country.
	case n.doubtful:
		b.addDoubt(n, node, in, false)
	default:
		b.addClue(n, node, true)
		if n.mark == ',' || len(n.plain)+len(n.rest) != len(node.Text) {
			node.Text = n.plain + n.rest
		}
	}
}

func (c *column) helpForUnit(dimension units.Dimension) string {
	withUnit := fmt.Sprintf("%s (%s)", c.name(), exampleUnit(dimension))
	if c.alias != nil {
		return fmt.Sprintf("write one in the cell, in the heading, or in the spec's columns, as in %s: %s", yamlWord(c.alias.heading), withUnit)
	}
	return "write one in the cell, or for the whole column in its heading, as in " + withUnit
}

// whole takes 7, and the 7.00 of a column that is formatted with decimals.
func (b *body) whole(node *document.Node, kind workbook.Kind, in *column) {
	unsigned := strings.TrimPrefix(strings.TrimPrefix(node.Text, "-"), "+")
	sign := strings.TrimSuffix(node.Text, unsigned)
	n, ok := cutNumber(unsigned)
	integer, fraction, _ := strings.Cut(n.plain, ".")
	switch {
	case !ok || n.rest != "":
		node.Prefixed = document.HasBase(node.Text)
	case n.doubtful && kind != workbook.Number:
		n.plain = sign + n.plain
		b.addDoubt(n, node, in, true)
	case integer != "" && strings.Trim(fraction, "0") == "":
		b.addClue(n, node, false)
		node.Kind = document.Integer
		node.Text = sign + integer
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
