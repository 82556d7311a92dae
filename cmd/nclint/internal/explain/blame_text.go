package explain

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
	"nclint/internal/quantity"
	"nclint/internal/shaping"
	"nclint/internal/wording"
	"nclint/schema"
)

// mostShares is how many shares text lists, unless asked for all.
const mostShares = 15

// Text gives the bound, its hops, its shares, its witness and its fixes.
func (b *Blame) Text(style terminal.Style, all bool) string {
	sections := []string{b.headline(style)}
	if b.failure != nil {
		sections[0] = b.failure.lead(b.Bound) + sections[0]
	}
	if b.Miss != "" {
		sections[0] += printable.Lead(b.Miss) + ".\n"
	}
	if b.Unclocked != "" {
		sections[0] += "Not all offsets are used for this bound, since " + printable.Text(b.Unclocked) + ".\n"
	}
	if hops := b.hops(); len(hops) > 0 {
		sections[0] += b.source() + b.drain(hops)
		sections = append(sections, b.hopTable(hops).Render(style)+b.hopCaveat(hops))
	}
	if len(b.Shares) > 0 {
		sections = append(sections, b.shareTable(all).Render(style))
	}
	sections = append(sections, b.witnessSections(style)...)
	if len(b.Fixes) > 0 {
		sections = append(sections, b.fixList(style))
	}
	return strings.Join(sections, "\n")
}

func (b *Blame) amount(value float64) bounds.Amount {
	return bounds.Amount{Value: value, Limit: b.Budget, IsTime: b.Quantity.isTime()}
}

func (b *Blame) headline(style terminal.Style) string {
	what, limit := fmt.Sprintf("%s's %s", b.Name, b.Quantity), b.target.Subject(b.network).Limit
	switch {
	case b.Quantity == Burst:
		what += " at " + b.To
	case limit != "budget" || b.refused():
	case b.Quantity == Backlog:
		what += " at " + b.network.Servers[b.Server].Name
	case destination.Several(b.network, &b.network.Flows[b.flow()]):
		what += " to " + b.network.Flows[b.flow()].Paths[b.Path].Destination
	}
	what = style.Bold(printable.Lead(what))
	if math.IsInf(b.Bound.Value, 1) {
		if b.Cause == nil {
			return what + " has no finite bound.\n"
		}
		return fmt.Sprintf("%s has no finite bound, because %s.\n%s", what, printable.Text(b.cause()), b.nextStep())
	}
	verb, verdict := "may reach", ""
	if b.Bound.Exact {
		verb = "reaches"
	}
	if b.Exceeded {
		verdict = fmt.Sprintf(", %s its %s of %s", style.Red("over"), limit, printable.Text(b.Budget.String()))
	} else if b.Budget != nil {
		verdict = fmt.Sprintf(", %s its %s of %s", style.Green("within"), limit, printable.Text(b.Budget.String()))
	}
	return fmt.Sprintf("%s %s %s%s (method %s).\n", what, verb, style.Bold(b.amount(b.Bound.Value).String()), verdict, b.Bound.Method)
}

// source has a sentence each on the padding and the pacing of the flow's frames, where they count.
func (b *Blame) source() (text string) {
	flow := &b.network.Flows[b.flow()]
	if padded := quantity.Padded(b.network, flow.MaxPacket); padded != flow.MaxPacket && quantity.Value(flow.MaxPacket) > 0 {
		text += printable.Lead(fmt.Sprintf("%s's frames of %s are padded to %s.", flow.Name, flow.MaxPacket, schema.FormatBits(padded.Value))) + "\n"
	}
	if wait := float64(flow.Packets-1) * quantity.Value(flow.Paced); wait > 0 && b.Quantity.isTime() {
		text += printable.Lead(fmt.Sprintf("%s is paced: the last of its %d frames waits %s at the source, before the first hop (%s).",
			flow.Name, flow.Packets, schema.FormatSeconds(wait), flow.Paced.Span)) + "\n"
	}
	return text
}

// drain is a sentence on the idle slope that the flow meets, if it meets one.
func (b *Blame) drain(hops []checker.Hop) string {
	servers := make([]int, len(hops))
	for k, hop := range hops {
		servers[k] = hop.Server
	}
	slope, clause := shaping.Drain(b.network, b.flow(), servers)
	if slope == nil || math.IsInf(b.Bound.Value, 1) {
		return ""
	}
	return printable.Lead(fmt.Sprintf("%s (%s).", clause, slope.Span)) + "\n"
}

func (b *Blame) hopTable(hops []checker.Hop) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{
		{Heading: "HOP"}, {Heading: "SCHEDULER"}, {Heading: "LOAD", Right: true}, {Heading: "DELAY HERE", Right: true},
		{Heading: "THIS FLOW'S BACKLOG", Right: true}, {Heading: "WHOLE BACKLOG", Right: true},
	}}
	// A shaped queue can be nearly full on a port that is nearly idle.
	const portLoad = 2
	queueLoads := b.queueLoads(hops)
	if len(queueLoads) > 0 {
		table.Columns[portLoad].Heading = "PORT'S LOAD"
		table.Columns = slices.Insert(table.Columns, portLoad, terminal.Column{Heading: "QUEUE'S LOAD", Right: true})
	}
	var column bounds.Column
	for _, hop := range hops {
		column.Add(bounds.Time(hop.Delay, nil))
		column.Add(bounds.Size(hop.Backlog.Value, nil))
		column.Add(bounds.Size(b.analysis.Servers[hop.Server].Backlog.Value, nil))
	}
	for _, hop := range hops {
		server, whole := &b.network.Servers[hop.Server], b.analysis.Servers[hop.Server]
		var queue *schema.Queue
		if k, stated := b.network.FindQueue(hop.Server, b.network.QueueOf(b.flow(), hop.Server)); stated {
			queue = &b.network.Queues[k]
		}
		cells := []string{
			server.Name, bounds.Mechanisms(server, queue), bounds.Load(whole.Load), column.Text(bounds.Time(hop.Delay, nil)),
			column.Text(bounds.Size(hop.Backlog.Value, nil)), column.Text(bounds.Size(whole.Backlog.Value, nil)),
		}
		if len(queueLoads) > 0 {
			cells = slices.Insert(cells, portLoad, cmp.Or(queueLoads[hop.Server], "-"))
		}
		table.Add(cells...)
	}
	return table
}

// hopCaveat is empty unless the delays of the hops add up to clearly more than the flow's.
func (b *Blame) hopCaveat(hops []checker.Hop) string {
	const clearly = 1.01
	total, afterGate, gated := 0.0, false, false
	for _, hop := range hops {
		total, afterGate, gated = total+hop.Delay, gated, gated || b.network.Servers[hop.Server].Gates != nil
	}
	if total <= clearly*b.analysis.Flows[b.flow()].Delay.Value {
		return ""
	}
	text := "\nEach DELAY HERE is a bound of its own, and they do not add up to the flow's delay.\n"
	if afterGate && b.network.Precision != nil && b.Miss != "" {
		text += "After a window that may be missed, it can span from the earliest arrival to the latest departure, and so count that wait again.\n"
	}
	return text
}

// queueLoads gives the load of the flow's queue at each hop that is more than strict priority, by server.
func (b *Blame) queueLoads(hops []checker.Hop) map[int]string {
	loads := map[int]string{}
	for _, q := range bounds.Queues(b.network, b.analysis) {
		if slices.ContainsFunc(hops, func(hop checker.Hop) bool { return hop.Server == q.Server }) && q.Priority == b.network.QueueOf(b.flow(), q.Server) {
			loads[q.Server] = bounds.Load(q.Load)
		}
	}
	return loads
}

func (b *Blame) shareTable(all bool) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{
		{Heading: "SHARE", Right: true}, {Heading: strings.ToUpper(string(b.Quantity)), Right: true},
		{Heading: "CAUSE"}, {Heading: "STATED", Right: true}, {Heading: "AT"},
	}}
	percent := func(value float64) string { return fmt.Sprintf("%.1f%%", 100*value/b.Bound.Value) }
	shown := b.Shares
	if !all && len(shown) > mostShares+1 {
		shown = shown[:mostShares]
	}
	column := bounds.ColumnOf(shown, func(share checker.Share) bounds.Amount { return b.amount(share.Value) })
	for _, share := range shown {
		table.Add(percent(share.Value), column.Text(b.amount(share.Value)), fmt.Sprintf("%s of %s", share.Kind, share.Name), Stated(share), share.Stated.Span.String())
	}
	if rest := b.Shares[len(shown):]; len(rest) > 0 {
		total := 0.0
		for _, share := range rest {
			total += share.Value
		}
		table.Add(percent(total), column.Text(b.amount(total)), fmt.Sprintf("%d more (see --all)", len(rest)))
	}
	return table
}

func (b *Blame) fixList(style terminal.Style) string {
	const mostEdits = 8
	var text strings.Builder
	text.WriteString("Each of these was verified by analysing the changed network:\n")
	for _, fix := range b.Fixes {
		fmt.Fprintf(&text, "  %s %s\n", style.Cyan("fix:"), printable.Text(fix.Message))
		for k, edit := range fix.Edits {
			if rest := len(fix.Edits) - k; k == mostEdits && rest > 1 {
				fmt.Fprintf(&text, "       %s\n", style.Faint(fmt.Sprintf("and %d more; --format json lists them all", rest)))
				break
			}
			fmt.Fprintf(&text, "       %s\n", style.Faint(printable.Lead(fmt.Sprintf("%s: %s", edit.Span, action(edit)))))
		}
	}
	return text.String()
}

func action(edit checker.Edit) string {
	if at := edit.Span; at.Line == at.EndLine && at.Column == at.EndColumn {
		return "add " + strings.Trim(edit.Text, ", \t\n")
	}
	return "write " + strings.TrimSpace(edit.Text)
}

// Stated is the value behind a share, as in "12kB" or "4 frames of 1500B".
func Stated(share checker.Share) string {
	if share.Frames == 0 {
		return share.Stated.String()
	}
	return wording.Count(share.Frames, "frame") + " of " + share.Stated.String()
}
