package unused

import (
	"fmt"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

// findInBuffers remarks on buffers that do more, or less, than they seem to.
func findInBuffers(network *resolved.Network, r *remarks) {
	for j := range network.Servers {
		server := &network.Servers[j]
		for q := range server.BusyQueues() {
			switch {
			case q.Settings.Get("buffer") != nil:
				findDroppedMechanisms(network, j, q, r)
			case server.Background != nil && q.Number != server.QueueFor(server.BackgroundPriority()):
				findUncountedBackground(network, j, r)
			}
		}
	}
}

// findDroppedMechanisms remarks on an entry that seems only to add a buffer to
// a queue, but replaces one that says how the queue is served.
func findDroppedMechanisms(network *resolved.Network, j int, q *resolved.Queue, r *remarks) {
	if !statesOnlyBuffer(q.Settings) {
		return
	}
	var holder, replaced *document.Node
	for _, level := range network.Servers[j].Levels {
		settings := resolved.QueueSettings(level, q.Number)
		if settings == nil {
			continue
		}
		if !statesOnlyBuffer(settings) {
			replaced = settings
			break
		}
		if holder == nil {
			holder = level
		}
	}
	dropped := resolved.Mechanisms(replaced)
	if len(dropped) == 0 {
		return
	}
	of := ownerOfLevel(network, j, holder)
	buffer := q.Settings.Field("buffer")
	r.misleading(of.entry, buffer,
		fmt.Sprintf("%s's queue %d states only a buffer, and so loses the %s that it would inherit", of.name, q.Number, wording.Join(dropped, "and")),
		fmt.Sprintf("the nearest entry for a queue replaces the others whole; write %d: {%s, buffer: %s}, or ignore this if the queue is meant to be plain",
			q.Number, writtenFields(replaced, dropped), resolved.Size(buffer.Value)))
}

func statesOnlyBuffer(settings *document.Node) bool {
	return len(settings.Fields) == 1 && settings.Get("buffer") != nil
}

func writtenFields(mapping *document.Node, keys []string) string {
	written := make([]string, len(keys))
	for k, key := range keys {
		written[k] = key + ": " + mapping.Get(key).Text
	}
	return strings.Join(written, ", ")
}

// findUncountedBackground is for a server where some flows have no memory but what the background can fill.
func findUncountedBackground(network *resolved.Network, j int, r *remarks) {
	holder := network.Servers[j].Levels.Holder("buffer")
	if holder == nil {
		return
	}
	of := ownerOfLevel(network, j, holder)
	r.misleading(of.entry, holder.Field("buffer"), fmt.Sprintf("the background does not count against %s's buffer, though it has no limit and can fill it", of.name),
		"give each queue with flows a buffer of its own, as in queues: {7: {buffer: 8KiB}}; ignore this if the background cannot take this memory")
}

// ownerOfLevel gives a server or its node, whichever a level of its settings belongs to.
func ownerOfLevel(network *resolved.Network, j int, level *document.Node) owner {
	server := &network.Servers[j]
	if server.Port != nil && level != server.Levels[resolved.OwnLevel] {
		return owner{resolved.NodeEntry.At(server.Port.From), network.Topology.Nodes[server.Port.From].Key}
	}
	return serverOwner(network, j)
}
