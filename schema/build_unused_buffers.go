package schema

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
)

// findInBuffers remarks on buffers that do more, or less, than they seem to.
func (u *unusedFinder) findInBuffers() {
	for k := range u.network.Queues {
		q := &u.network.Queues[k]
		switch server := &u.network.Servers[q.Server]; {
		case q.Buffer != nil:
			u.findDroppedMechanisms(q)
		case server.Buffer != nil && server.Background != nil && q.Priority != server.QueueFor(server.Background.Priority):
			u.findUncountedBackground(q.Server)
		}
	}
}

// findDroppedMechanisms remarks on an entry that seems only to add a buffer to
// a queue, but replaces one that says how the queue is served.
func (u *unusedFinder) findDroppedMechanisms(q *Queue) {
	var nearest *document.Field
	var holder *document.Node
	for _, level := range u.levelsOf(q.Server) {
		for number, field := range u.numbered(level.Get("queues")) {
			switch onlyBuffer := len(field.Value.Fields) == 1 && field.Value.Get("buffer") != nil; {
			case number != q.Priority:
			case !onlyBuffer:
				if dropped := (&statedQueue{settings: field.Value}).mechanisms(); nearest != nil && len(dropped) > 0 {
					entry, owner := u.ownerOf(q.Server, holder)
					u.remark(entry, nearest.Value.Field("buffer"),
						fmt.Sprintf("%s's queue %d states only a buffer, and so loses the %s that it would inherit", owner, number, wording.Join(dropped, "and")),
						fmt.Sprintf("the nearest entry for a queue replaces the others whole; write %d: {%s, buffer: %s}, or ignore this if the queue is meant to be plain",
							number, writtenFields(field.Value, dropped), q.Buffer))
				}
				return
			case nearest == nil:
				nearest, holder = field, level
			}
		}
	}
}

func writtenFields(mapping *document.Node, keys []string) string {
	written := make([]string, len(keys))
	for k, key := range keys {
		written[k] = key + ": " + mapping.Get(key).Text
	}
	return strings.Join(written, ", ")
}

// findUncountedBackground is for a server where some flows have no memory but what the background can fill.
func (u *unusedFinder) findUncountedBackground(j int) {
	from := u.levelsOf(j)
	holder := from[slices.IndexFunc(from, func(level *document.Node) bool { return level.Get("buffer") != nil })]
	entry, owner := u.ownerOf(j, holder)
	u.remark(entry, holder.Field("buffer"), fmt.Sprintf("the background does not count against %s's buffer, though it has no limit and can fill it", owner),
		"give each queue with flows a buffer of its own, as in queues: {7: {buffer: 8KiB}}; ignore this if the background cannot take this memory")
}

// ownerOf names a server or its node, whichever a level of its settings belongs to.
func (u *unusedFinder) ownerOf(j int, level *document.Node) (entry Entry, name string) {
	server := &u.network.Servers[j]
	if server.Port != nil && level != u.topology.stated[*server.Port] {
		return Entry{NodeEntry, server.Port.From}, u.network.Nodes[server.Port.From].Name
	}
	return Entry{ServerEntry, j}, server.Name
}

// remark is about a field whose value is in use, so its key stands for the text.
func (u *unusedFinder) remark(entry Entry, field *document.Field, message, help string) {
	u.found = append(u.found, unusedValue{UnusedSetting{Problem{spanOf(field.KeySpan), message, help}, entry}, field.KeySpan})
}
