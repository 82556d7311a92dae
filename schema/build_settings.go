package schema

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

// levels are the mappings that can set something for one server, nearest first.
type levels []*document.Node

// nearest gives the value that holds, or nil, and remembers that it is used.
func (b *builder) nearest(from levels, key string) *document.Node {
	for _, level := range from {
		if value := level.Get(key); value != nil {
			b.used[value.Span] = true
			return value
		}
	}
	return nil
}

// inherit gives a server the settings that can stand at several levels.
func (b *builder) inherit(server *Server, from levels) {
	server.Scheduler = Arbitrary
	if stated := b.nearest(from, "scheduler"); stated.Valid() {
		server.Scheduler = Scheduler(stated.Text)
	}
	server.Buffer = quantity(b.nearest(from, "buffer"), units.Size)
}
