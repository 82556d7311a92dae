package schema

import (
	"fmt"
	"iter"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// levels are the mappings that can set something for one server, nearest first.
type levels []*document.Node

func (b *builder) levelsOf(j int) levels {
	port := b.network.Servers[j].Port
	if port == nil {
		return levels{b.root.Get("servers").Fields[j].Value, b.root}
	}
	t := b.topology
	return levels{t.stated[*port], t.links[port.Link], t.nodes[port.From].Value, b.root}
}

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
	b.inheritTiming(server, from)

	if stated := b.nearestForQueues(server, from, "priority_map"); stated != nil {
		server.PriorityMap = map[int]int{}
		for priority, field := range b.numbered(stated) {
			server.PriorityMap[priority] = integer(field.Value, 0)
		}
	}
	if stated := b.nearestForQueues(server, from, "background"); stated != nil {
		server.Background = &Background{quantity(stated.Get("max_packet"), units.Size), integer(stated.Get("priority"), 0)}
		if isZero(server.Background.MaxPacket) {
			b.report.Add(stated.Get("max_packet").Span, "the background's max_packet must be above zero", "give its largest frame, as in 1522B, or write background: none")
		}
	}
	if stated := b.nearestForQueues(server, from, "gates"); stated != nil {
		server.Gates = b.gatesOf(stated)
	}
}

func (b *builder) inheritTiming(server *Server, from levels) {
	// A general curve has neither, and that has been reported.
	if len(server.Service) != 1 {
		return
	}
	latency, least := server.Service[0].Latency, b.nearest(from, "min_latency")
	if server.MinLatency = quantity(least, units.Time); isBelow(latency, server.MinLatency) || latency == nil && isPositive(server.MinLatency) {
		b.report.Add(least.Span, fmt.Sprintf("min_latency %s is above the latency of %s %s", server.MinLatency, b.servers.noun, wording.Quote(server.Name)),
			"latency is the longest wait, and 0 if it is not stated; raise it, or lower min_latency")
	}
	if valueOf(latency) > valueOf(server.MinLatency) {
		server.Reorders = isTrue(b.nearest(from, "reorders"))
	}
}

// nearestForQueues is nearest for a mapping that only means something to a
// server with queues. It gives nil for one that says nothing.
func (b *builder) nearestForQueues(server *Server, from levels, key string) *document.Node {
	stated := b.nearest(from, key)
	if len(stated.ValidFields()) == 0 || !b.requirePriority(server, from, stated.Span, key) {
		return nil
	}
	return stated
}

// requirePriority refuses a setting that the server's scheduler would drop in silence.
func (b *builder) requirePriority(server *Server, from levels, at source.Span, key string) bool {
	// A scheduler with a mistake may be meant to be priority.
	if stated := b.nearest(from, "scheduler"); server.Scheduler != Priority && (stated == nil || stated.Valid()) {
		b.report.Add(at, fmt.Sprintf("%s needs scheduler: priority, but holds for a server that is %s", key, server.Scheduler),
			fmt.Sprintf("give %s that scheduler, or state %s only where it is meant", wording.Quote(server.Name), key))
	}
	return server.Scheduler == Priority
}

// numbered yields the fields of a mapping whose keys are priorities or queues.
func (b *builder) numbered(mapping *document.Node) iter.Seq2[int, *document.Field] {
	return func(yield func(int, *document.Field) bool) {
		seen := map[int]bool{}
		for k := range mapping.ValidFields() {
			field := &mapping.Fields[k]
			switch number, whole := document.ParseInt(field.Key); {
			case !whole:
				b.report.Add(field.KeySpan, wording.Quote(field.Key)+" is not a whole number", "queues and priorities go by their numbers, as in 6")
			case seen[number]:
				b.report.Add(field.KeySpan, fmt.Sprintf("%d is given twice", number), "remove one")
			default:
				if seen[number] = true; !yield(number, field) {
					return
				}
			}
		}
	}
}

func isTrue(node *document.Node) bool { return node.Valid() && *boolean(node) }
