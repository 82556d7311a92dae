// Package document is the tree that every file format is read into: mappings,
// lists and scalars, each with its place in the source.
package document

import (
	"fmt"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/source"
)

// The limits on a document of any format.
const (
	MaxDepth = 64
	// MaxValues counts keys too, and a value each time an alias repeats it.
	MaxValues = 5_000_000
)

// A Document is what a file states.
type Document struct {
	// Root is Null for an empty file.
	Root   *Node
	Syntax Syntax
	// Directives are the comments addressed to nclint.
	Directives []Directive
	// Elsewhere holds further text that makes a node, such as the head of the
	// comprehension that generates it.
	Elsewhere map[*Node][]source.Span
	// Unmodelled names what a foreign file states and the tree leaves out.
	Unmodelled []source.Problem
	// Misleading names rows of tables that are not what they seem, and Ambiguous
	// numbers in them that may have been misread.
	Misleading, Ambiguous []source.Problem

	// Aliases holds the text of YAML's, and Merges the field << of each mapping that has one.
	Aliases map[Child]source.Span
	Merges  map[*Node]Field
	// Program is nil unless the Syntax is CUE. Its first call may evaluate the CUE.
	Program func() *Program
}

// A Kind is the type of a Node.
type Kind uint8

// The kinds. The text of an Integer or a Float is decimal.
const (
	Null Kind = iota
	Bool
	Integer
	Float
	String
	List
	Mapping
)

// A Slot says what may be written in place of a scalar's Span.
type Slot uint8

// The slots.
const (
	// Fixed is text that cannot be replaced: computed, escaped or folded.
	Fixed Slot = iota
	// NumberSlot takes a number and nothing else.
	NumberSlot
	// TextSlot takes a number or a word, as the inside of quotes does.
	TextSlot
)

// A Node is one value. Aliases make a node the child of several others.
//
// The methods accept a nil Node, which stands for an absent value.
type Node struct {
	Kind Kind
	Slot Slot
	// Invalid marks a node whose mistake has been reported. Later checks pass
	// over it, so that one mistake gives one message.
	Invalid bool
	// Prefixed marks a String, such as 0x10, that is a whole number where one
	// is wanted. As a name, it counts as it is written.
	Prefixed bool
	// Span leaves out the quotes of a string.
	Span source.Span

	// Text is a scalar's value, or the name that a foreign file gives to a path.
	Text string
	// Unit is the unit that the file implies if Text is a bare number.
	Unit string

	Items  []*Node
	Fields []Field

	// Config is what the file states that a port's config names.
	Config *deployed.Port
}

// A Field is a key of a mapping, and its value.
type Field struct {
	Key     string
	KeySpan source.Span
	Value   *Node
}

// Owner is the field as an entry, such as a flow.
func (f Field) Owner(noun string) source.Owner {
	text := f.KeySpan
	// The value of an alias is written above, and does not move the end.
	text.End = max(text.End, f.Value.Span.End)
	return source.Owner{Noun: noun, Name: f.Key, Text: text}
}

// Valid says whether the node is there and has no known mistake of its own.
func (n *Node) Valid() bool { return n != nil && !n.Invalid }

// Field finds a field of a mapping, or gives nil.
func (n *Node) Field(key string) *Field {
	if n == nil {
		return nil
	}
	for i := range n.Fields {
		if n.Fields[i].Key == key {
			return &n.Fields[i]
		}
	}
	return nil
}

// Get finds the value of a field, or gives nil.
func (n *Node) Get(key string) *Node {
	if field := n.Field(key); field != nil {
		return field.Value
	}
	return nil
}

// ValidItems are the items of a valid list, and none for any other node.
func (n *Node) ValidItems() []*Node {
	if !n.Valid() {
		return nil
	}
	return n.Items
}

// ValidFields are the fields of a valid mapping, and none for any other node.
func (n *Node) ValidFields() []Field {
	if !n.Valid() {
		return nil
	}
	return n.Fields
}

// ReportDuplicates reports each field whose key came before. Such fields stay
// in the tree, so that the mistakes inside them are found in the same run.
func ReportDuplicates(fields []Field, report *source.Report) {
	first := make(map[string]int, len(fields))
	for i, field := range fields {
		earlier, repeated := first[field.Key]
		if !repeated {
			first[field.Key] = i
			continue
		}
		report.Add(field.KeySpan, "duplicate key "+wording.Quote(field.Key),
			fmt.Sprintf("it is first given on line %d; rename or remove one of them", fields[earlier].KeySpan.Line()))
	}
}

// A Meter holds a Reader to the limits.
type Meter struct {
	Report *source.Report
	// Values is the count so far.
	Values int
	// Exceeded is set once a limit has been reported.
	Exceeded bool
}

// Admit counts values at some depth, and says whether reading may go on.
func (m *Meter) Admit(span source.Span, values, depth int) bool {
	m.Values += values
	switch {
	case m.Exceeded:
	case depth > MaxDepth:
		m.Report.Add(span, fmt.Sprintf("values are nested deeper than the limit of %d", MaxDepth),
			"look for brackets that are opened and not closed")
	case m.Values > MaxValues:
		m.Report.Add(span, fmt.Sprintf("the file expands to more than the limit of %d values", MaxValues),
			"a value counts each time an alias or a reference repeats it; shorten the longest lists, repeat less, or split the network")
	default:
		return true
	}
	m.Exceeded = true
	return false
}
