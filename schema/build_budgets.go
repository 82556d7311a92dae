package schema

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

func (b *builder) addDeadlines(i int, stated *document.Node) {
	flow := &b.network.Flows[i]
	if stated == nil || b.unrouted[i] {
		return
	}
	var destinations []string
	for _, path := range flow.Paths {
		destinations = append(destinations, path.Destination)
	}
	for _, field := range stated.ValidFields() {
		if slices.Contains(destinations, field.Key) {
			b.network.Deadlines = append(b.network.Deadlines, Deadline{i, field.Key, quantity(field.Value, units.Time)})
			continue
		}
		b.report.Add(field.KeySpan, fmt.Sprintf("%s is no destination of flow %s", wording.Quote(field.Key), wording.Quote(flow.Name)),
			"the flow goes to "+wording.List(slices.Compact(destinations), 8))
	}
}

// findInDeadlines remarks on each that the flow's delay budget always beats.
func (u *unusedFinder) findInDeadlines() {
	for _, deadline := range u.network.Deadlines {
		flow := &u.network.Flows[deadline.Flow]
		field := *u.root.Get("flows").Fields[deadline.Flow].Value.Get("budget").Get("delay_to").Field(deadline.Destination)
		field.Key = "delay budget to " + deadline.Destination
		u.unless(!isBelow(flow.Budget.Delay, deadline.Delay), Entry{FlowEntry, deadline.Flow}, &field, flow.Name,
			"its budget.delay is lower and holds there too", "remove budget.delay, and give each destination its own under delay_to")
	}
}

// findInMemory is for a node that sends.
func (u *unusedFinder) findInMemory(n int, field *document.Field) {
	u.used[field.Value.Span] = true
	if slices.ContainsFunc(u.network.Servers, func(server Server) bool { return server.Port.From == n && server.Background != nil }) {
		u.remark(Entry{NodeEntry, n}, field,
			fmt.Sprintf("the background does not count against %s's memory, though it has no limit and can fill it", u.network.Nodes[n].Name),
			"state only the memory that the background cannot take, and then ignore this")
	}
}
