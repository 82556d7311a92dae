package lsp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/destination"
	"nclint/internal/tolerance"
	"nclint/internal/wording"
	"nclint/schema"
)

// A describer writes the bounds of single entries, for a hover.
type describer struct {
	network  *schema.Network
	analysis *checker.Analysis
}

func (d describer) all(entries []schema.Entry) string {
	const mostShown = 3
	var parts []string
	if entries[0].Kind == schema.QueueEntry {
		parts, entries = []string{d.queues(func(q checker.QueueBounds) bool {
			k, stated := d.network.FindQueue(q.Server, q.Priority)
			return stated && slices.Contains(entries, schema.Entry{Kind: schema.QueueEntry, Index: k})
		})}, nil
	}
	for _, e := range entries[:min(len(entries), mostShown)] {
		parts = append(parts, d.entry(e))
	}
	if rest := len(entries) - mostShown; rest > 0 {
		parts = append(parts, fmt.Sprintf("and %d more; nclint analyze lists all\n", rest))
	}
	if len(d.network.Unmodelled) > 0 {
		parts = append(parts, "These bounds leave out what rule unmodelled reports.\n")
	}
	return strings.Join(parts, "\n")
}

func (d describer) entry(e schema.Entry) string {
	switch e.Kind {
	case schema.FlowEntry:
		return d.flow(e.Index)
	case schema.ServerEntry:
		return d.server(e.Index)
	case schema.NodeEntry:
		node := d.network.Nodes[e.Index]
		return heading("node", node.Name) + size("backlog", d.analysis.Nodes[e.Index].Value, "memory", node.Memory) + d.afterFailure(e.Kind, node.Name) +
			d.ports(func(p *schema.Port) bool { return p.From == e.Index })
	case schema.LinkEntry:
		if bus := d.network.Links[e.Index].Bus; bus != nil {
			return heading("bus", bus.Name) + d.ports(func(p *schema.Port) bool { return p.Link == e.Index })
		}
		if d.network.Links[e.Index].Blocked {
			return heading("link", d.network.LinkName(e.Index)) + "it is blocked until another link fails\n"
		}
		return heading("link", d.network.LinkName(e.Index)) + d.ports(func(p *schema.Port) bool { return p.Link == e.Index })
	default:
		group := d.network.Groups[e.Index]
		return heading("group", group.Name) + size("backlog", d.analysis.Groups[e.Index].Value, "budget", group.Budget.Backlog) + d.afterFailure(e.Kind, group.Name)
	}
}

// afterFailure is empty unless failures are checked, and the backlog has a limit.
func (d describer) afterFailure(kind schema.EntryKind, name string) string {
	for _, after := range d.analysis.Failures.Backlogs {
		if subject := after.Goal.Target.Subject(d.network); subject.Kind == kind && subject.Name == name {
			return size(subject.Words(), after.Bound.Value, subject.Limit, after.Goal.Budget)
		}
	}
	return ""
}

func (d describer) flow(i int) string {
	flow, found := &d.network.Flows[i], &d.analysis.Flows[i]
	text := heading("flow", flow.Name) + duration("delay", found.Delay.Value, bounds.DelayBudget(d.network, i))
	if destination.Several(d.network, flow) {
		for _, p := range destination.Paths(d.network, flow) {
			path := flow.Paths[p]
			text += duration("  to "+printable.Text(path.Destination), found.Paths[p].Value, d.network.DelayBudget(i, path.Destination))
		}
	}
	if found.Arrival != nil {
		text += duration("arrival", found.Arrival.Value, flow.Budget.ArriveBy)
	}
	if bounds.ShowsJitter(d.network) {
		text += duration("jitter", found.Jitter.Value, flow.Budget.Jitter)
	}
	text += size("backlog", found.Backlog.Value, "budget", flow.Budget.Backlog)
	for k, policer := range flow.Policers {
		text += size("burst at "+printable.Text(d.network.Nodes[policer.Node].Name), found.Policers[k].Value, "policed burst", policer.Burst)
	}
	for _, after := range boundsAfterFailure(d.network, d.analysis) {
		if subject := after.Goal.Target.Subject(d.network); after.Goal.Target.Flow(d.network) == i {
			line := duration(printable.Text(subject.Words()), after.Bound.Value, after.Goal.Budget)
			if !subject.IsTime {
				line = size(printable.Text(subject.Words()), after.Bound.Value, subject.Limit, after.Goal.Budget)
			}
			text += line
		}
	}
	table := newTable("AT", "DELAY", "BACKLOG")
	for _, hop := range found.Hops {
		table.Add(d.network.Servers[hop.Server].Name, schema.FormatSeconds(hop.Delay), schema.FormatBits(hop.Backlog.Value))
	}
	return text + "\n" + table.Render(terminal.Style{})
}

func (d describer) server(j int) string {
	server, found, kind := &d.network.Servers[j], d.analysis.Servers[j], "server"
	if server.Port != nil {
		kind = "port"
	}
	text := heading(kind, server.Name) + fmt.Sprintf("load %s of %s\n", bounds.Load(found.Load), schema.FormatRate(found.Load.Capacity)) +
		size("backlog", found.Backlog.Value, "buffer", server.Buffer) + d.afterFailure(schema.ServerEntry, server.Name)
	if server.Scheduler == schema.Priority {
		text += "\n" + d.queues(func(q checker.QueueBounds) bool { return q.Server == j })
	}
	return text
}

func (d describer) queues(chosen func(checker.QueueBounds) bool) string {
	table := newTable("QUEUE", "LOAD", "DELAY", "BACKLOG")
	for _, q := range d.analysis.Queues {
		if chosen(q) {
			table.Add(wording.QueueName(d.network.Servers[q.Server].Name, q.Priority), bounds.Load(q.Load), schema.FormatSeconds(q.Delay), schema.FormatBits(q.Backlog.Value))
		}
	}
	return table.Render(terminal.Style{})
}

func (d describer) ports(chosen func(*schema.Port) bool) string {
	table, text := newTable("PORT", "LOAD", "BACKLOG"), "it sends no traffic\n"
	for j, found := range d.analysis.Servers {
		if server := &d.network.Servers[j]; server.Port != nil && chosen(server.Port) {
			table.Add(server.Name, bounds.Load(found.Load), bounds.Size(found.Backlog.Value, server.Buffer).String())
			text = ""
		}
	}
	return cmp.Or(text, "\n"+table.Render(terminal.Style{}))
}

func newTable(name string, numbers ...string) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{{Heading: name}}}
	for _, heading := range numbers {
		table.Columns = append(table.Columns, terminal.Column{Heading: heading, Right: true})
	}
	return table
}

func heading(kind, name string) string { return kind + " " + printable.Text(name) + "\n" }

func duration(quantity string, bound float64, budget *schema.Quantity) string {
	return quantity + " " + atMost(bounds.Time(bound, budget).String(), bound) + verdict(bound, "budget", budget)
}

func size(quantity string, bound float64, kind string, limit *schema.Quantity) string {
	return quantity + " " + atMost(bounds.Size(bound, limit).String(), bound) + verdict(bound, kind, limit)
}

// atMost is for a bound in words, which may be "unbounded".
func atMost(words string, bound float64) string {
	if math.IsInf(bound, 1) {
		return words
	}
	return "≤ " + words
}

func verdict(bound float64, kind string, limit *schema.Quantity) string {
	switch {
	case limit == nil:
		return "\n"
	case tolerance.Within(bound, limit.Value):
		return fmt.Sprintf(", within its %s of %s\n", kind, limit)
	default:
		return fmt.Sprintf(", over its %s of %s\n", kind, limit)
	}
}
