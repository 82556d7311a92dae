package schema

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// A builder makes a Network of a document whose shape has been checked, and
// reports what a schema cannot see: wrong names, routes and relations between
// values. It goes on past mistakes to find the others, and passes over what
// depends on one. The Network is then incomplete, and is thrown away.
type builder struct {
	network *Network
	root    *document.Node
	report  *source.Report

	// In a spec of nodes and links, servers holds both directions of every
	// link until finishPorts.
	servers, nodes, flows names
	// topology is nil in a spec of servers.
	topology *topology
	// unrouted marks the flows whose paths have a mistake.
	unrouted []bool
	// lastVisit holds, for each server or node, the last path that met it.
	lastVisit []int
	paths     int
	hops      int

	entries []writtenEntry
	// used holds the places of the settings that some server has taken.
	used map[source.Span]bool
	// gates holds each schedule by its node, as one may be long and serve many ports.
	gates map[*document.Node]*Gates
	// earlier is nil unless this is a trial of a change.
	earlier *precedent
	// rerouted is nil, or holds by flow the routes that take the place of its paths.
	rerouted map[int][][]int
}

// A writtenEntry is an Entry and the text that states it.
type writtenEntry struct {
	Entry
	head source.Span
	body *document.Node
}

func build(ctx context.Context, doc *document.Document, earlier *precedent, report *source.Report) *Network {
	if !doc.Root.Valid() {
		return nil
	}
	b := newBuilder(doc, earlier, report)
	if b.addAll(ctx, doc); ctx.Err() != nil {
		return nil
	}
	b.addIgnores(doc)
	b.addUnused()
	b.spareUnused(ctx, doc)
	if earlier != nil && b.network.mindsFailures() {
		b.network.trial = doc
	}
	return b.network
}

func newBuilder(doc *document.Document, earlier *precedent, report *source.Report) *builder {
	root := doc.Root
	network := &Network{
		Span:       spanOf(root.Fields[0].KeySpan),
		Overhead:   quantity(root.Get("overhead"), units.Size),
		Precision:  quantity(root.Get("clock").Get("precision"), units.Time),
		Unmodelled: problemsOf(doc.Unmodelled),
		Sources:    sourcesOf(report),
		Foreign:    doc.Syntax == document.Imported,
	}
	if name := root.Get("name"); name.Valid() {
		network.Name = name.Text
	}
	return &builder{network: network, root: root, report: report, earlier: earlier, used: map[source.Span]bool{}, gates: map[*document.Node]*Gates{}}
}

// addAll adds what bears on the bounds.
func (b *builder) addAll(ctx context.Context, doc *document.Document) {
	root, report := b.root, b.report
	switch servers, ethernet := root.Get("servers"), root.Get("nodes") != nil || root.Get("links") != nil; {
	case ethernet && servers != nil:
		// Paths could mean either, so no name in them can be called wrong.
		b.servers.incomplete = true
	case ethernet:
		b.addTopology(root.Get("nodes"), root.Get("links"))
	default:
		b.addServers(servers)
	}
	b.addFlows(ctx, root.Field("flows"))
	if ctx.Err() != nil {
		return
	}
	b.addGroups(root.Get("groups"))
	b.addCuts(root.Get("analysis").Get("cuts"))
	if b.rerouted != nil && !report.Failed() {
		b.reroute()
	}
	if b.topology != nil {
		b.finishPorts(root.Get("ports"))
		b.addConfigs(doc)
	}
	// Queues follow from all routes and settings, so a mistake in one would echo there.
	if !report.Failed() {
		b.addQueues()
	}
	if !report.Failed() {
		b.checkRegulators()
	}
}

// names are the names of one kind of entry.
type names struct {
	noun  string
	list  []string
	index map[string]int
	// incomplete is set if a mistake hides some, so that none can be called unknown.
	incomplete bool
}

func (n *names) add(name string) {
	if _, repeated := n.index[name]; !repeated {
		n.index[name] = len(n.list)
	}
	n.list = append(n.list, name)
}

func (n *names) has(name string) bool {
	_, known := n.index[name]
	return known
}

// declare takes the names of a mapping's entries.
func (b *builder) declare(kind EntryKind, mapping *document.Node) names {
	fields := mapping.ValidFields()
	declared := names{noun: string(kind), list: make([]string, 0, len(fields)), index: make(map[string]int, len(fields)), incomplete: !mapping.Valid()}
	b.entries = slices.Grow(b.entries, len(fields))
	for i, field := range fields {
		if field.Key == "" {
			b.report.Add(field.KeySpan, fmt.Sprintf("this %s has an empty name", kind), "give it a name")
		}
		declared.add(field.Key)
		b.entries = append(b.entries, writtenEntry{Entry{kind, i}, field.KeySpan, field.Value})
	}
	return declared
}

// each yields the entries of a mapping. Meanwhile, a mistake in text that an
// entry takes from an anchor names the entry.
func (b *builder) each(kind EntryKind, mapping *document.Node) iter.Seq2[int, document.Field] {
	return func(yield func(int, document.Field) bool) {
		for i, field := range mapping.ValidFields() {
			b.report.Enter(field.Owner(string(kind)))
			more := yield(i, field)
			b.report.Leave()
			if !more {
				return
			}
		}
	}
}

// resolve finds the entry that a name refers to.
func (b *builder) resolve(name *document.Node, among *names) (index int, ok bool) {
	if !name.Valid() {
		return 0, false
	}
	if index, ok = among.index[name.Text]; ok || among.incomplete {
		return index, ok
	}
	help := fmt.Sprintf("add it under %ss", among.noun)
	if among.noun == portNoun {
		help = "a port is named A->B, for the direction of a link from node A to node B"
	}
	if from, to, _ := strings.Cut(name.Text, portArrow); among.noun == portNoun && b.nodes.has(from) && b.nodes.has(to) {
		help = fmt.Sprintf("no link joins %s and %s; add one under links, or name two nodes that have one", wording.Quote(from), wording.Quote(to))
	} else if guess, ok := b.report.Closest(name.Text, among.list); ok {
		help = wording.DidYouMean(guess)
	}
	b.report.Add(name.Span, fmt.Sprintf("unknown %s %s", among.noun, wording.Quote(name.Text)), help)
	return 0, false
}

// quantity is nil for a value that is absent or invalid.
func quantity(node *document.Node, dimension units.Dimension) *Quantity {
	if !node.Valid() {
		return nil
	}
	amount, value, mistake := units.Parse(node.Text, node.Unit, dimension)
	if mistake != nil {
		return nil
	}
	return &Quantity{Value: value, Span: spanOf(node.Span), amount: amount, slot: node.Slot}
}

// isBelow compares two quantities exactly, and is false if either is absent.
func isBelow(a, b *Quantity) bool {
	return a != nil && b != nil && (a.Value < b.Value || a.Value == b.Value && a.Exact().Cmp(b.Exact()) < 0)
}

func integer(node *document.Node, fallback int) int {
	if value, ok := node.Int(); ok {
		return value
	}
	return fallback
}

// boolean is nil for a value that is absent or invalid.
func boolean(node *document.Node) *bool {
	if !node.Valid() {
		return nil
	}
	return new(strings.EqualFold(node.Text, "true"))
}

// pieces are the items of a curve's list or, without one, the owner itself.
func pieces(owner *document.Node, list string) []*document.Node {
	if node := owner.Get(list); node != nil {
		return node.ValidItems()
	}
	return []*document.Node{owner}
}

// keyOf is a field's key, as a name to resolve.
func keyOf(field document.Field) *document.Node {
	return &document.Node{Kind: document.String, Text: field.Key, Span: field.KeySpan}
}
