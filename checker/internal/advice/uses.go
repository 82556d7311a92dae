package advice

import (
	"fmt"

	"nclint/schema"
)

// A use says what one piece of text in a spec stands for. An alias or a
// comprehension makes it serve many entries.
type use struct {
	field string
	mixed bool
	// written is the value of a quantity.
	written float64
	// owners counts the entries, and last is the one counted last.
	owners int
	last   schema.Entry
}

func usesOf(spec *schema.Network) map[schema.Span]*use {
	uses := map[schema.Span]*use{}
	addSpan := func(owner schema.Entry, field string, span schema.Span) {
		u := uses[span]
		if u == nil {
			u = &use{field: field}
			uses[span] = u
		}
		if u.mixed = u.mixed || u.field != field; u.last != owner {
			u.owners, u.last = u.owners+1, owner
		}
	}
	add := func(owner schema.Entry, field string, quantities ...*schema.Quantity) {
		for _, q := range quantities {
			if q != nil {
				addSpan(owner, field, q.Span)
				uses[q.Span].written = q.Value
			}
		}
	}
	add(schema.Entry{}, "overhead", spec.Overhead)
	for j, server := range spec.Servers {
		owner := schema.Entry{Kind: schema.ServerEntry, Index: j}
		link := owner
		if server.Port != nil {
			link = schema.Entry{Kind: schema.LinkEntry, Index: server.Port.Link}
		}
		for _, piece := range server.Service {
			add(link, "capacity", piece.Rate, server.LinkRate)
			add(owner, "latency", piece.Latency)
		}
		add(link, "propagation", server.Propagation)
		add(owner, "limit", server.Buffer)
		add(owner, "min_latency", server.MinLatency)
		add(owner, "min_fragment", server.MinFragment)
		if gates := server.Gates; gates != nil {
			addSpan(owner, "gates", gates.Span)
			add(owner, "gate offset", gates.Offset)
			add(owner, "guard_band", gates.GuardBand)
			for _, entry := range gates.Entries {
				add(owner, "gate entry", entry.For)
			}
		}
		if server.Background != nil {
			add(owner, "background", server.Background.MaxPacket)
		}
	}
	for i, flow := range spec.Flows {
		owner := schema.Entry{Kind: schema.FlowEntry, Index: i}
		for _, piece := range flow.Arrival {
			add(owner, "rate", piece.Rate)
			add(owner, "burst", piece.Burst)
		}
		add(owner, "period", flow.Period)
		add(owner, "jitter", flow.Jitter)
		add(owner, "packet", flow.MaxPacket, flow.MinPacket)
		add(owner, "limit", flow.Budget.Backlog, flow.Budget.Delay, flow.Budget.Jitter)
		add(owner, "offset", flow.Offset)
		addSpan(owner, "priority", flow.PrioritySpan)
	}
	add(schema.Entry{}, "precision", spec.Precision)
	for k, q := range spec.Queues {
		owner := schema.Entry{Kind: schema.QueueEntry, Index: k}
		add(owner, "idle_slope", q.IdleSlope)
		add(owner, "quantum", q.Quantum)
		add(owner, "cqf", q.Slot)
		add(owner, "limit", q.Buffer)
		if q.Weight > 0 {
			addSpan(owner, "weight", q.WeightSpan)
		}
	}
	for n, node := range spec.Nodes {
		add(schema.Entry{Kind: schema.NodeEntry, Index: n}, "latency", node.ReceiveLatency)
		add(schema.Entry{Kind: schema.NodeEntry, Index: n}, "limit", node.Memory)
	}
	for _, deadline := range spec.Deadlines {
		add(schema.Entry{Kind: schema.FlowEntry, Index: deadline.Flow}, "limit", deadline.Delay)
	}
	for g, group := range spec.Groups {
		add(schema.Entry{Kind: schema.GroupEntry, Index: g}, "limit", group.Budget.Backlog)
	}
	return uses
}

// sharedNote warns that an edit reaches further than the entry it is for.
func (s *planner) sharedNote(span schema.Span) string {
	use := s.uses[span]
	noun := string(use.last.Kind)
	if use.last.Kind == schema.ServerEntry && len(s.Spec.Links) > 0 {
		noun = "port"
	}
	switch {
	case use.owners == 2:
		return fmt.Sprintf(" (one other %s shares this value)", noun)
	case use.owners > 2:
		return fmt.Sprintf(" (%d other %ss share this value)", use.owners-1, noun)
	default:
		return ""
	}
}
