// Package yang reads the queues, gates and meters of a YANG instance document, in XML
// or JSON, by the modules of IEEE 802.1Q and 802.1DC and their early drafts.
package yang

import (
	"slices"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/xmldoc"
)

// A node is a container, an entry of a list or a leaf. The methods accept nil for an absent one.
type node struct {
	// name has no prefix, as the revisions keep the same names in different modules.
	name string
	at   source.Span
	// text is a leaf's value, and value is its place.
	text     string
	value    source.Span
	children []*node
	// removed is set for what a NETCONF edit deletes.
	removed bool
}

func local(name string) string { return name[strings.LastIndexByte(name, ':')+1:] }

func fromXML(element *xmldoc.Element) *node {
	n := &node{name: local(element.Name), at: element.Tag, value: element.Tag}
	for _, text := range element.Texts {
		n.text, n.value = n.text+strings.TrimSuffix(strings.TrimPrefix(text.Text(), "<![CDATA["), "]]>"), text
	}
	for _, attribute := range element.Attributes {
		n.removed = n.removed || local(attribute.Key) == "operation" && (attribute.Value.Text == "delete" || attribute.Value.Text == "remove")
	}
	for _, child := range element.Children {
		n.children = append(n.children, fromXML(child))
	}
	return n
}

// fromJSON gives a node for each entry of a list, as XML has.
func fromJSON(name string, at source.Span, value *document.Node) []*node {
	if value.Kind == document.List {
		var entries []*node
		for _, item := range value.Items {
			entries = append(entries, fromJSON(name, at, item)...)
		}
		return entries
	}
	n := &node{name: local(name), at: at, text: value.Text, value: value.Span}
	for _, field := range value.Fields {
		// An @ starts an annotation.
		if !strings.HasPrefix(field.Key, "@") {
			n.children = append(n.children, fromJSON(field.Key, field.KeySpan, field.Value)...)
		}
	}
	return []*node{n}
}

func (n *node) all(names ...string) []*node {
	if n == nil {
		return nil
	}
	var found []*node
	for _, child := range n.children {
		if slices.Contains(names, child.name) {
			found = append(found, child)
		}
	}
	return found
}

func (n *node) get(names ...string) *node {
	if found := n.all(names...); len(found) > 0 {
		return found[0]
	}
	return nil
}

// word is a leaf's text without the prefix of an identity.
func (n *node) word() string {
	if n == nil {
		return ""
	}
	return local(n.text)
}

// walk visits the nodes below n, and those below each for which visit is true.
func (n *node) walk(visit func(*node) bool) {
	for _, child := range n.children {
		if visit(child) {
			child.walk(visit)
		}
	}
}
