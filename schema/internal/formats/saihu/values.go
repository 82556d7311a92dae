package saihu

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// An object is a JSON object, and how a message refers to it.
type object struct {
	*document.Node
	title string
	head  source.Span
}

// object checks that a value is one, and gives its known part.
func (m *importer) object(noun string, value *document.Node) *document.Node {
	if value.Kind != document.Mapping {
		return m.Reject(value.Span, fmt.Sprintf("a %s must be an object", noun), "write its keys and values in braces")
	}
	return m.knownPart("the "+noun, value, knownKeys[noun])
}

// knownPart is an object without the keys that it names as not modelled.
func (m *importer) knownPart(owner string, value *document.Node, known []string) *document.Node {
	part := &document.Node{Kind: document.Mapping, Span: value.Span}
	for _, field := range value.Fields {
		if slices.Contains(known, field.Key) {
			// A repeated key has been reported.
			if part.Get(field.Key) == nil {
				part.Fields = append(part.Fields, field)
			}
			continue
		}
		if isLeftover(field, value) {
			continue
		}
		// The spans of strings leave out their quotes.
		end := int(field.Value.Span.End)
		if field.Value.Kind == document.String {
			end++
		}
		m.LeaveOutUnknown(value.Span.File.Span(int(field.KeySpan.Start)-1, end),
			fmt.Sprintf("key %s of %s", wording.Quote(field.Key), owner), field.Key, known)
	}
	return part
}

func (m *importer) require(owner object, key, example string) *document.Node {
	if value := owner.Get(key); value != nil {
		return value
	}
	return m.Reject(owner.head, fmt.Sprintf("%s has no %s", owner.title, key), fmt.Sprintf("add it, as in %q: %s", key, example))
}

// list checks that a value is a list with something in it.
func (m *importer) list(key string, value *document.Node) *document.Node {
	switch {
	case value.Invalid:
	case value.Kind != document.List:
		return m.Reject(value.Span, key+" must be a list", "write its items in brackets")
	case len(value.Items) == 0:
		return m.Reject(value.Span, key+" is empty", "give at least one item")
	}
	return value
}

func oneOrMany(value *document.Node) []*document.Node {
	switch {
	case value == nil || value.Kind == document.Null:
		return nil
	case value.Kind == document.List:
		return value.Items
	default:
		return []*document.Node{value}
	}
}

func isScalar(value *document.Node) bool {
	return value.Kind == document.String || value.Kind == document.Integer || value.Kind == document.Float
}

func (m *importer) name(subject string, value *document.Node) *document.Node {
	if value.Invalid || isScalar(value) {
		return value
	}
	return m.Reject(value.Span, subject+" must be a string", "write a name in double quotes")
}

// inherited gives an object's own value, or else the network's. Python writes
// null for a value that is not set.
func (m *importer) inherited(owner object, key string) (value *document.Node, own bool) {
	for _, level := range []*document.Node{owner.Node, m.network} {
		if value = level.Get(key); value != nil && value.Kind != document.Null {
			return value, level == owner.Node
		}
	}
	return nil, false
}

// A unitKey sets the unit of bare numbers.
type unitKey struct {
	key, fallback, examples string
}

var (
	timeUnit = unitKey{"time_unit", "s", "s, ms, us or ns"}
	dataUnit = unitKey{"data_unit", "b", "b, B or kB"}
	rateUnit = unitKey{"rate_unit", "bps", "bps, kbps, Mbps or Gbps"}
)

func (m *importer) unit(owner object, kind unitKey) string {
	stated, _ := m.inherited(owner, kind.key)
	if stated == nil {
		return kind.fallback
	}
	if dimension := units.DimensionOf(kind.fallback); units.DimensionOf(stated.Text) != dimension {
		m.Reject(stated.Span, fmt.Sprintf("%s %s is no unit of %s", kind.key, wording.Quote(stated.Span.Text()), dimension), "write one such as "+kind.examples)
		return kind.fallback
	}
	return stated.Text
}

// setting is a quantity of an object or of the network, or nil.
func (m *importer) setting(owner object, key string, kind unitKey) *document.Node {
	value, own := m.inherited(owner, key)
	if value == nil {
		return nil
	}
	return m.quantity(owner, key, value, own, kind)
}

func (m *importer) quantity(owner object, subject string, value *document.Node, own bool, kind unitKey) *document.Node {
	if !isScalar(value) {
		return m.Reject(value.Span, subject+" must be a number, or a string with a unit",
			fmt.Sprintf("write it as in %q", units.DimensionOf(kind.fallback).Example()))
	}
	unit := m.unit(owner, kind)
	quantity := m.Quantity(subject, *value, unit)
	networkUnit := unit
	if !own {
		networkUnit = m.unit(object{Node: m.network}, kind)
	}
	if unit == networkUnit || quantity.Invalid {
		return quantity
	}
	// Saihu reads the network's number in the unit of whatever inherits it,
	// which its author can hardly have meant.
	shared := m.Quantity(subject, *value, networkUnit)
	if foreign.Below(shared, quantity) || foreign.Below(quantity, shared) {
		return m.Reject(value.Span, fmt.Sprintf("%s %s is ambiguous: %s has its own %s", subject, value.Text, owner.title, kind.key),
			fmt.Sprintf("write %q or %q", foreign.Written(shared), foreign.Written(quantity)))
	}
	return shared
}
