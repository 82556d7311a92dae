package dtu

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/source"
)

// remarkKeys cannot change a bound, wherever they stand.
var remarkKeys = []string{"name", "comment", "description", "$schema"}

// An object is a JSON object. If its Node is invalid, nothing more is said of it.
type object struct {
	*document.Node
	network *network
	noun    string
}

// object checks that a value is one, and names the keys that are not known.
func (n *network) object(noun string, value *document.Node, known ...string) object {
	if value.Kind != document.Mapping {
		value = n.Reject(value.Span, fmt.Sprintf("the %s must be an object", noun), "write its keys and values in braces")
	}
	for _, field := range value.Fields {
		if !slices.Contains(known, field.Key) && !slices.Contains(remarkKeys, field.Key) {
			stated := field.KeySpan.File.Span(int(field.KeySpan.Start)-1, int(field.Value.Span.End))
			if field.Value.Kind == document.String {
				stated.End++ // Its closing quote.
			}
			n.LeaveOutUnknown(stated, fmt.Sprintf("key %s of the %s", wording.Quote(field.Key), noun), field.Key, known)
		}
	}
	return object{value, n, noun}
}

func (o object) head() source.Span { return o.Span.File.Character(int(o.Span.Start)) }

// optional gives a number or a string, and nil for null or no value.
func (o object) optional(key string) *document.Node {
	switch value := o.Get(key); {
	case value == nil || value.Kind == document.Null:
		return nil
	case value.Kind == document.List || value.Kind == document.Mapping:
		return o.network.Reject(value.Span, key+" must be a number or a string", "give a single value")
	default:
		return value
	}
}

func (o object) missing(key string) *document.Node {
	if !o.Valid() {
		return o.Node
	}
	return o.network.Reject(o.head(), fmt.Sprintf("this %s has no %s", o.noun, wording.Quote(key)), "add it")
}

func (o object) scalar(key string) *document.Node {
	if value := o.optional(key); value != nil && (value.Text != "" || value.Invalid) {
		return value
	}
	return o.missing(key)
}

// name is a scalar as a string, though the file may have a number.
func (o object) name(key string) *document.Node {
	value := o.scalar(key)
	if !value.Valid() {
		return value
	}
	return foreign.Word(value.Span, value.Text)
}

func (o object) optionalList(key string) []*document.Node {
	value := o.Get(key)
	if value != nil && value.Kind != document.List {
		o.network.Report.Add(value.Span, key+" must be a list", "write its items in square brackets")
	}
	return value.ValidItems()
}

// list reports one that is missing or empty.
func (o object) list(key string) []*document.Node {
	if value := o.Get(key); value == nil || value.Kind == document.List && len(value.Items) == 0 {
		o.missing(key)
	}
	return o.optionalList(key)
}
