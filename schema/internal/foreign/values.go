package foreign

import (
	"fmt"
	"math"
	"strconv"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// HighestPCP is the highest priority of a VLAN tag.
const HighestPCP = 7

// Integer gives a whole number that stands for some text.
func Integer(span source.Span, value int) *document.Node {
	return &document.Node{Kind: document.Integer, Span: span, Text: strconv.Itoa(value)}
}

// Bool gives a truth value that stands for some text.
func Bool(span source.Span, value bool) *document.Node {
	return &document.Node{Kind: document.Bool, Span: span, Text: strconv.FormatBool(value)}
}

// Amount gives a quantity that stands for some text, from a number and its unit.
func Amount(span source.Span, number, unit string) *document.Node {
	return &document.Node{Kind: document.String, Span: span, Text: number, Unit: unit}
}

// PrioritySpec starts the spec of a network whose ports are all strict priority.
func PrioritySpec(span source.Span, overhead string) Mapping {
	return NewMapping(span).Set("version", Integer(span, 1)).Set("scheduler", Word(span, Priority)).Set("overhead", Amount(span, overhead, "B"))
}

// Whole reads a whole number from 0 to most, which may be written as 7.0. It
// reports any other value, and gives 0 for it.
func (m *Importer) Whole(subject string, value *document.Node, most int64) int64 {
	if !value.Valid() {
		return 0
	}
	number, err := strconv.ParseFloat(value.Text, 64)
	if err != nil || number < 0 || number > float64(most) || number != math.Trunc(number) {
		m.Report.Add(value.Span, fmt.Sprintf("%s %s is not a whole number from 0 to %d", subject, wording.Quote(value.Text), most), "correct the value")
		return 0
	}
	return int64(number)
}

// Positive is Quantity for a value that cannot be zero. It passes on a value
// that is absent or invalid.
func (m *Importer) Positive(subject string, value *document.Node, unit string) *document.Node {
	if !value.Valid() {
		return value
	}
	quantity := m.Quantity(subject, *value, unit)
	if quantity.Valid() && Value(quantity) == 0 {
		return m.Reject(value.Span, subject+" must be above zero", "give its real value")
	}
	return quantity
}

// Optional is Quantity, but passes on a value that is absent or invalid.
func (m *Importer) Optional(subject string, value *document.Node, unit string) *document.Node {
	if !value.Valid() {
		return value
	}
	return m.Quantity(subject, *value, unit)
}

// Seen holds the place where each name was first given.
type Seen map[string]source.Span

// First says whether a name is valid and new, and reports one that came before.
func (m *Importer) First(seen Seen, noun string, name *document.Node) bool {
	if !name.Valid() {
		return false
	}
	if earlier, repeated := seen[name.Text]; repeated {
		m.Report.Add(name.Span, fmt.Sprintf("%s %s is given twice", noun, wording.Quote(name.Text)),
			fmt.Sprintf("it is first given on line %d; change or remove one of them", earlier.Line()))
		return false
	}
	seen[name.Text] = name.Span
	return true
}
