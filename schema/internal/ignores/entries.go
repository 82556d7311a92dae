package ignores

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// A writtenEntry is an Entry and the text that states it.
type writtenEntry struct {
	resolved.Entry
	head source.Span
	body *document.Node
}

// visitEntries goes through all entries that can have an ignore. After a
// mistake, their indexes mean nothing.
func visitEntries(network *resolved.Network, visit func(writtenEntry)) {
	root := network.Doc.Root
	visitSection := func(kind resolved.EntryKind, key string) {
		for i, field := range root.Get(key).ValidFields() {
			visit(writtenEntry{kind.At(i), field.KeySpan, field.Value})
		}
	}
	switch {
	case network.Topology != nil:
		visitSection(resolved.NodeEntry, "nodes")
		for i, link := range root.Get("links").ValidItems() {
			visit(writtenEntry{resolved.LinkEntry.At(i), link.Span, link})
		}
		for i, bus := range root.Get("buses").ValidFields() {
			visit(writtenEntry{resolved.LinkEntry.At(len(root.Get("links").ValidItems()) + i), bus.KeySpan, bus.Value})
		}
	case len(network.Servers) > 0:
		visitSection(resolved.ServerEntry, "servers")
	}
	visitSection(resolved.FlowEntry, "flows")
	visitSection(resolved.GroupEntry, "groups")
	if len(network.StatedPorts) == 0 {
		return
	}
	servers := network.ServersByName()
	for _, field := range root.Get("ports").ValidFields() {
		if j, listed := servers[field.Key]; listed {
			visit(writtenEntry{resolved.ServerEntry.At(j), field.KeySpan, field.Value})
		}
	}
}
