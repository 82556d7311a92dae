package resolved

import "nclint/schema/internal/source"

// An Entry identifies one part of a spec. The zero Entry is the whole network.
type Entry struct {
	Kind  EntryKind
	Index int
}

// An EntryKind says which list an Entry is in. It is also the noun for it in messages.
type EntryKind string

// The kinds, with the values of schema.EntryKind.
const (
	ServerEntry EntryKind = "server"
	FlowEntry   EntryKind = "flow"
	GroupEntry  EntryKind = "group"
	NodeEntry   EntryKind = "node"
	LinkEntry   EntryKind = "link"
)

// At gives the entry of this kind with an index.
func (k EntryKind) At(index int) Entry { return Entry{Kind: k, Index: index} }

// An Ignore silences one rule for some entries.
type Ignore struct {
	Rule, Reason string
	Span         source.Span
	Entries      []Entry
}

// Unused is a remark on a value that changes no bound, and the entry that states it.
type Unused struct {
	source.Problem
	Entry Entry
}
