package wopanet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/xmldoc"
)

// largestInteger is the limit of a spec on priorities and counts of packets.
const largestInteger = 1_000_000_000

const assumedOrder = "the bounds assume nothing of the order of sending, but do assume that a port sends whenever a frame waits"

// audit accounts for all that an element states: each part is checked and
// made ready for the spec, or is named as not modelled.
func (m *importer) audit(e *element) {
	for i := range e.Attributes {
		field := &e.Attributes[i]
		if isKnown(field.Key, e) {
			field.Value = m.auditValue(*field)
		} else if !isLeftover(*field, e) {
			m.LeaveOutUnknown(whole(*field), fmt.Sprintf("attribute %s of <%s>", field.Key, e.Name), field.Key, attributesOn[e.Name])
		}
	}
	if stated := schedulerOf(e); stated != "" {
		m.schedulers[e] = stated
	}
	for _, child := range e.Children {
		if slices.Contains(children[e.Name], child.Name) {
			m.audit(child)
		} else {
			m.LeaveOutUnknown(child.Span, fmt.Sprintf("<%s> inside <%s>", child.Name, e.Name), child.Name, children[e.Name])
		}
	}
	for _, text := range e.Texts {
		m.LeaveOut(text, fmt.Sprintf("text inside <%s> is not modelled", e.Name), "if it is a remark, put it between <!-- and -->")
	}
}

// whole is an attribute from its name to its closing quote.
func whole(field document.Field) source.Span {
	return field.KeySpan.File.Span(int(field.KeySpan.Start), int(field.Value.Span.End)+1)
}

func (m *importer) auditValue(field document.Field) *document.Node {
	known, value := attributes[field.Key], field.Value
	switch word := strings.TrimSpace(value.Text); {
	case known.unit != "":
		m.saihu = m.saihu || field.Key == "service-rate"
		return m.Quantity(field.Key, trimmed(value), known.unit)
	case field.Key == "priority":
		return m.priority(trimmed(value))
	case field.Key == "max-simultaneous-packets":
		return m.integer(field.Key, trimmed(value), 1, "a whole number from 1 to 1000000000")
	case field.Key == "service-policy" && !isAmong(word, policies):
		help := assumedOrder
		if guess, ok := m.Report.Closest(word, policies); ok {
			help = wording.DidYouMean(guess)
		}
		m.LeaveOut(whole(field), fmt.Sprintf("service-policy %s is not modelled", wording.Quote(word)), help)
	case field.Key == "technology":
		var unknown []string
		for _, part := range technologiesIn(word) {
			if !isAmong(part, technologies) {
				unknown = append(unknown, wording.Quote(part))
			}
		}
		if unknown != nil {
			m.LeaveOut(whole(field), fmt.Sprintf("technology %s is not modelled", strings.Join(unknown, "+")), assumedOrder)
		}
	case known.harmless != nil && !isAmong(word, known.harmless):
		m.LeaveOut(whole(field), fmt.Sprintf("%s %s is not modelled", field.Key, wording.Quote(word)),
			"the bounds hold only for "+wording.Join(known.harmless, "or"))
	}
	return value
}

func trimmed(value *document.Node) document.Node {
	short := *value
	short.Text, short.Span = strings.TrimSpace(value.Text), xmldoc.Trim(value.Span)
	return short
}

func (m *importer) priority(value document.Node) *document.Node {
	switch strings.ToLower(value.Text) {
	case "low":
		value.Text = "0"
	case "high":
		value.Text = "1"
	}
	return m.integer("priority", value, -largestInteger, "Low, High or a whole number up to 1000000000")
}

func (m *importer) integer(name string, value document.Node, least int, expected string) *document.Node {
	number, err := strconv.Atoi(value.Text)
	if err != nil || number < least || number > largestInteger {
		return m.Reject(value.Span, fmt.Sprintf("%s must be %s, not %s", name, expected, wording.Quote(value.Text)),
			fmt.Sprintf(`write it as in %s="1"`, name))
	}
	value.Kind, value.Text = document.Integer, strconv.Itoa(number)
	return &value
}
