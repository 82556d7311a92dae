package build

import (
	"fmt"
	"iter"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// names are the names of one kind of entry.
type names struct {
	noun  string
	list  []string
	index map[string]int
	// incomplete is set if a mistake hides some, so that none can be called unknown.
	incomplete bool
	// topology is nil unless these are the names of its ports.
	topology *topology
	// buses is for the names of nodes, which those of buses may be taken for.
	buses *document.Node
}

// namesOf takes the names of a mapping's entries.
func namesOf(kind resolved.EntryKind, mapping *document.Node) *names {
	fields := mapping.ValidFields()
	n := &names{
		noun:       string(kind),
		list:       make([]string, 0, len(fields)),
		index:      make(map[string]int, len(fields)),
		incomplete: !mapping.Valid(),
	}
	for _, field := range fields {
		n.add(field.Key)
	}
	return n
}

func (n *names) add(name string) {
	if !n.has(name) {
		n.index[name] = len(n.list)
	}
	n.list = append(n.list, name)
}

func (n *names) has(name string) bool {
	_, known := n.index[name]
	return known
}

func (n *names) quoted(index int) string { return wording.Quote(n.list[index]) }

// find gives the entry that a value names, and reports a name that is unknown.
func (n *names) find(name *document.Node, report *source.Report) (index int, known bool) {
	if !name.Valid() {
		return 0, false
	}
	return n.findText(name.Text, name.Span, report)
}

// findKey is find for a name that is the key of a field.
func (n *names) findKey(field document.Field, report *source.Report) (index int, known bool) {
	return n.findText(field.Key, field.KeySpan, report)
}

func (n *names) findText(name string, at source.Span, report *source.Report) (index int, known bool) {
	index, known = n.index[name]
	switch {
	case known || n.incomplete:
	case n.buses.Field(name) != nil:
		report.Add(at, wording.Quote(name)+" is a bus, not a node", "name one of its nodes; to join a node to the bus, list it there")
	case n.noun == string(resolved.NodeEntry):
		report.AddUndeclaredNode(name, at, func() string { return n.helpForUnknown(name, report) })
	default:
		report.Add(at, fmt.Sprintf("unknown %s %s", n.noun, wording.Quote(name)), n.helpForUnknown(name, report))
	}
	return index, known
}

func (n *names) helpForUnknown(name string, report *source.Report) string {
	from, to, _ := strings.Cut(name, resolved.PortArrow)
	if n.topology != nil && n.topology.nodeNames.has(from) && n.topology.nodeNames.has(to) {
		if port := n.topology.busPortName(from, to); port != "" {
			return "a bus joins them, and a node has one port on it; write " + port
		}
		return fmt.Sprintf("no link joins %s and %s; add one under links, or name two nodes that have one", wording.Quote(from), wording.Quote(to))
	}
	if guess, ok := report.Closest(name, n.list); ok {
		return wording.DidYouMean(guess)
	}
	if n.topology != nil {
		return "a port is named A->B, for the direction of a link from node A to node B"
	}
	return fmt.Sprintf("add it under %ss", n.noun)
}

func reportEmptyNames(kind resolved.EntryKind, mapping *document.Node, report *source.Report) {
	for _, field := range mapping.ValidFields() {
		if field.Key == "" {
			report.Add(field.KeySpan, fmt.Sprintf("this %s has an empty name", kind), "give it a name")
		}
	}
}

// entries yields those of a mapping. Meanwhile, a mistake in text that an
// entry takes from an anchor names the entry.
func entries(kind resolved.EntryKind, mapping *document.Node, report *source.Report) iter.Seq2[int, *document.Field] {
	return func(yield func(int, *document.Field) bool) {
		for i := range mapping.ValidFields() {
			field := &mapping.Fields[i]
			report.Enter(field.Owner(string(kind)))
			more := yield(i, field)
			report.Leave()
			if !more {
				return
			}
		}
	}
}
