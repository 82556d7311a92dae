package foreign

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A Mapping is a mapping of a spec that is being built.
type Mapping struct{ *document.Node }

// NewMapping gives an empty mapping that stands for some text.
func NewMapping(span source.Span) Mapping {
	return Mapping{&document.Node{Kind: document.Mapping, Span: span}}
}

// Set adds a field, unless the value is nil.
func (m Mapping) Set(key string, value *document.Node) Mapping {
	if value != nil {
		m.Fields = append(m.Fields, document.Field{Key: key, KeySpan: value.Span, Value: value})
	}
	return m
}

// Declare adds an entry under a name that the file gives.
func (m Mapping) Declare(name *document.Node, entry Mapping) {
	m.Fields = append(m.Fields, document.Field{Key: name.Text, KeySpan: name.Span, Value: entry.Node})
}

// SetPaths gives a flow its path, or its paths if there are several.
func (m Mapping) SetPaths(paths []*document.Node) Mapping {
	if len(paths) == 1 {
		return m.Set("path", paths[0])
	}
	return m.Set("paths", List(m.Span, paths...))
}

// SetDelayBudget gives a flow its deadline, unless that is nil.
func (m Mapping) SetDelayBudget(deadline *document.Node) Mapping {
	if deadline == nil {
		return m
	}
	return m.Set("budget", NewMapping(deadline.Span).Set("delay", deadline).Node)
}

// List gives a list that stands for some text.
func List(span source.Span, items ...*document.Node) *document.Node {
	return &document.Node{Kind: document.List, Span: span, Items: items}
}

// Word gives a string that stands for some text, and cannot be written there.
func Word(span source.Span, text string) *document.Node {
	return &document.Node{Kind: document.String, Span: span, Text: text}
}
