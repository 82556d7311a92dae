package lsp

import (
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lsp/fields"
	"nclint/cmd/nclint/internal/lsp/outline"
	"nclint/rules"
	"nclint/schema"
)

// What the attribute @names can list, besides the other sections of a spec.
const (
	fileNames = "files"
	ruleNames = "rules"
	portNames = "ports"
)

const portArrow = "->"

// A name is something that a spec defines.
type name struct {
	text, section string
	// where is nil if the text has changed since the name was last seen.
	where func() location
}

// sectionsOf says what a word refers to, or defines.
func sectionsOf(root *fields.Type, word outline.Word) []string {
	switch t := root.At(word.Path); {
	case t == nil:
		return nil
	case word.Kind != outline.Key && t.Entry == nil, t.Entry != nil && t.Names != nil && word.Kind != outline.Value:
		return t.Names
	case word.Kind == outline.Key && t.Entry != nil && len(word.Path) == 1:
		return word.Path
	default:
		return nil
	}
}

// names lists those of some sections. They come from the spec's text as it is
// now, and those that CUE computes or a table holds from its last valid network.
func (v *view) names(spec *document, sections []string) (names []name) {
	if spec == nil {
		return nil
	}
	seen := map[string]bool{}
	for _, section := range sections {
		for _, n := range slices.Concat(writtenNames(spec, section), v.computedNames(spec, section)) {
			if !seen[n.text] {
				seen[n.text], names = true, append(names, n)
			}
		}
	}
	return names
}

func writtenNames(spec *document, section string) (names []name) {
	add := func(text string, first, last outline.Word) {
		// The name in "f\(i)" is known only once CUE has worked it out.
		if outline.SyntaxOf(spec.path) != outline.CUE || !strings.Contains(text, `\(`) {
			names = append(names, name{text, section, func() location { return location{spec.uri, spec.between(first.Start, last.End)} }})
		}
	}
	if section != portNames {
		for _, key := range spec.words().Keys(section) {
			add(key.Text, key, key)
		}
		return names
	}
	var previous outline.Word
	for _, word := range spec.words() {
		isEnd := len(word.Path) == 4 && word.Path[0] == "links" && word.Path[2] == "between"
		if isEnd && len(previous.Path) == 4 && slices.Equal(previous.Path[:3], word.Path[:3]) && (word.Quoted || outline.SyntaxOf(spec.path) != outline.CUE) {
			add(previous.Text+portArrow+word.Text, previous, word)
			add(word.Text+portArrow+previous.Text, previous, word)
		}
		isOnBus := len(word.Path) == 4 && word.Path[0] == "buses" && word.Path[2] == "nodes"
		if isOnBus && (word.Quoted || outline.SyntaxOf(spec.path) != outline.CUE) {
			add(word.Text+portArrow+word.Path[1], word, word)
		}
		previous = word
	}
	return names
}

func (v *view) computedNames(spec *document, section string) (names []name) {
	if v.valid == nil {
		return nil
	}
	for _, e := range entriesOf(v.valid.network(), section) {
		doc := v.valid.fileOf(e.span.File)
		if doc.key == spec.key && outline.SyntaxOf(spec.path) != outline.CUE {
			continue // The text says better what there is now.
		}
		n := name{text: e.name, section: section}
		if v.open[doc.key] == v.valid.documents[doc.key] {
			n.where = func() location { return location{doc.uri, doc.rangeOf(e.span)} }
		}
		names = append(names, n)
	}
	return names
}

// An entry is a named part of a network.
type entry struct {
	schema.Entry
	name string
	span schema.Span
}

func entriesOf(network *schema.Network, section string) (entries []entry) {
	add := func(kind schema.EntryKind, index int, name string, span schema.Span) {
		entries = append(entries, entry{schema.Entry{Kind: kind, Index: index}, name, span})
	}
	switch section {
	case "flows":
		for i := range network.Flows {
			add(schema.FlowEntry, i, network.Flows[i].Name, network.Flows[i].Span)
		}
	case "nodes":
		for n, node := range network.Nodes {
			add(schema.NodeEntry, n, node.Name, node.Span)
		}
	case "groups":
		for g, group := range network.Groups {
			add(schema.GroupEntry, g, group.Name, group.Span)
		}
	case "links":
		for k, link := range network.Links {
			add(schema.LinkEntry, k, network.LinkName(k), link.Span)
		}
	case "servers", portNames:
		for j := range network.Servers {
			if server := &network.Servers[j]; (server.Port != nil) == (section == portNames) {
				add(schema.ServerEntry, j, server.Name, server.Span)
			}
		}
	}
	return entries
}

// rules has the policies too, once the spec has been valid.
func (v *view) rules() []checker.Rule {
	if v.valid != nil {
		return v.valid.spec.Rules
	}
	return rules.All()
}
