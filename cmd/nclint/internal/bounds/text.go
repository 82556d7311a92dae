package bounds

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/destination"
	"nclint/internal/wording"
	"nclint/schema"
)

// WriteText writes the verdict, and a table each of servers, flows and groups. meters may be nil.
func WriteText(w io.Writer, network *schema.Network, analysis *checker.Analysis, meters [][]checker.Meter, style terminal.Style) error {
	sections := []string{
		fmt.Sprintf("%s: %s\n", printable.Lead(cmp.Or(network.Name, network.Span.File)), stability(analysis.Stability, style)) + causes(analysis) + uncrossed(network, analysis),
	}
	// Otherwise the methods can only agree with the verdict, or fail to cross a port.
	if len(analysis.Cycles) > 0 || analysis.Stability == checker.Unproven {
		sections = append(sections, methodTable(analysis).Render(style))
	}
	sections = append(sections, serverTable(network, analysis).Render(style))
	if len(Queues(network, analysis)) > 0 {
		sections = append(sections, queueTable(network, analysis).Render(style))
	}
	if ShowsNodes(network) {
		sections = append(sections, nodeTable(network, analysis).Render(style))
	}
	sections = append(sections, flowTable(network, analysis).Render(style))
	if showsArrivals(network) {
		sections = append(sections, arrivalTable(network, analysis).Render(style))
	}
	if meters != nil {
		sections = append(sections, meterTable(network, analysis, meters).Render(style))
	}
	if len(network.Groups) > 0 {
		sections = append(sections, groupTable(network, analysis).Render(style))
	}
	if len(analysis.Failures.Bounds) > 0 {
		sections = append(sections, failureText(network, analysis, style))
	}
	_, err := io.WriteString(w, strings.Join(sections, "\n"))
	return err
}

func stability(verdict checker.Stability, style terminal.Style) string {
	switch verdict {
	case checker.Stable:
		return style.Green("stable") + " (proved)"
	case checker.Unstable:
		return style.Red("unstable") + " (a server or a queue is critical or overloaded)"
	default:
		return style.Yellow("unproven") + " (some server has no bound)"
	}
}

func causes(analysis *checker.Analysis) string {
	const most = 5
	var text strings.Builder
	for _, cause := range analysis.Causes[:min(len(analysis.Causes), most)] {
		fmt.Fprintf(&text, "Bounds are missing because %s.\n", printable.Text(cause.Reason))
	}
	if rest := len(analysis.Causes) - most; rest > 0 {
		fmt.Fprintf(&text, "--format json lists %s.\n", wording.Count(rest, "more cause"))
	}
	if analysis.Unclocked != "" {
		fmt.Fprintf(&text, "Not all offsets are used, since %s.\n", printable.Text(analysis.Unclocked))
	}
	return text.String()
}

// uncrossed says why most methods have no part in the bounds, if all were asked.
func uncrossed(network *schema.Network, analysis *checker.Analysis) string {
	if len(analysis.Methods) < 2 || len(analysis.Uncrossed) == 0 || analysis.Stability == checker.Unstable {
		return ""
	}
	return fmt.Sprintf("Only the methods tfa and lp can cross some ports, such as %s.\n", printable.Text(network.Servers[analysis.Uncrossed[0]].Name))
}

func left(heading string) terminal.Column  { return terminal.Column{Heading: heading} }
func right(heading string) terminal.Column { return terminal.Column{Heading: heading, Right: true} }

func methodTable(analysis *checker.Analysis) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{left("METHOD"), left("PROVES STABILITY"), right("SPECTRAL RADIUS")}}
	for _, verdict := range analysis.Methods {
		proves, radius := "no", "-"
		if verdict.Stable {
			proves = "yes"
		}
		if Finite(verdict.SpectralRadius) != nil {
			radius = fmt.Sprintf("%.4f", *verdict.SpectralRadius)
		}
		table.Add(string(verdict.Method), proves, radius)
	}
	return table
}

func serverTable(network *schema.Network, analysis *checker.Analysis) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{left("SERVER"), right("LOAD"), right("BACKLOG"), right("BUFFER"), left("METHOD")}}
	var backlogs Column
	backlog := func(j int) Amount { return Size(analysis.Servers[j].Backlog.Value, network.Servers[j].Buffer) }
	for j := range analysis.Servers {
		backlogs.Add(backlog(j))
	}
	for j, bounds := range analysis.Servers {
		table.Add(network.Servers[j].Name, Load(bounds.Load), backlogs.Text(backlog(j)), backlogs.Limit(backlog(j)), method(bounds.Backlog))
	}
	return table
}

// flowAmounts are the figures of one flow. It has paths only if it has several destinations.
type flowAmounts struct {
	delay, jitter, backlog Amount
	paths                  []Amount
	// listed says which of the flow's paths those are.
	listed []int
}

func amountsOf(network *schema.Network, i int, bounds *checker.FlowBounds) flowAmounts {
	flow := &network.Flows[i]
	a := flowAmounts{
		delay:  Time(bounds.Delay.Value, DelayBudget(network, i)),
		jitter: Time(bounds.Jitter.Value, flow.Budget.Jitter), backlog: Size(bounds.Backlog.Value, flow.Budget.Backlog),
	}
	if destination.Several(network, flow) {
		a.listed = destination.Paths(network, flow)
		for _, p := range a.listed {
			a.paths = append(a.paths, Time(bounds.Paths[p].Value, network.DelayBudget(i, flow.Paths[p].Destination)))
		}
	}
	return a
}

func flowTable(network *schema.Network, analysis *checker.Analysis) *terminal.Table {
	timed := ShowsJitter(network)
	table := &terminal.Table{Columns: []terminal.Column{left("FLOW"), right("DELAY"), right("BUDGET"), left("METHOD")}}
	if timed {
		table.Columns = append(table.Columns, right("JITTER"), right("BUDGET"))
	}
	table.Columns = append(table.Columns, right("BACKLOG"), right("BUDGET"), left("BACKLOG AT EACH HOP"))
	var delays, jitters, backlogs Column
	amounts := make([]flowAmounts, len(analysis.Flows))
	for i := range amounts {
		amounts[i] = amountsOf(network, i, &analysis.Flows[i])
		delays.Add(amounts[i].delay)
		jitters.Add(amounts[i].jitter)
		backlogs.Add(amounts[i].backlog)
		for _, path := range amounts[i].paths {
			delays.Add(path)
		}
	}
	for i, bounds := range analysis.Flows {
		flow, a := &network.Flows[i], amounts[i]
		hops := make([]string, len(bounds.Hops))
		for k, hop := range bounds.Hops {
			hops[k] = network.Servers[hop.Server].Name + " " + backlogs.Text(Size(hop.Backlog.Value, a.backlog.Limit))
		}
		cells := append(make([]string, 0, 9), flow.Name, delays.Text(a.delay), delays.Limit(a.delay), method(bounds.Delay))
		if timed {
			cells = append(cells, jitters.Text(a.jitter), jitters.Limit(a.jitter))
		}
		table.Add(append(cells, backlogs.Text(a.backlog), backlogs.Limit(a.backlog), strings.Join(hops, ", "))...)
		for k, path := range a.paths {
			p := a.listed[k]
			own := ""
			if path.Limit != a.delay.Limit {
				own = delays.Limit(path)
			}
			table.Add("  to "+flow.Paths[p].Destination, delays.Text(path), own, method(bounds.Paths[p]))
		}
	}
	return table
}

// ShowsJitter says whether a spec cares for least delays, so that jitters are worth a column.
func ShowsJitter(network *schema.Network) bool {
	return network.Precision != nil ||
		slices.ContainsFunc(network.Flows, func(flow schema.Flow) bool { return flow.Budget.Jitter != nil }) ||
		slices.ContainsFunc(network.Servers, func(server schema.Server) bool { return server.MinLatency != nil || server.CutThrough != nil })
}

// DelayBudget is the budget that a flow's worst delay is held to, or nil.
func DelayBudget(network *schema.Network, i int) *schema.Quantity {
	flow := &network.Flows[i]
	if !destination.Several(network, flow) {
		return network.DelayBudget(i, flow.Paths[0].Destination)
	}
	return flow.Budget.Delay
}

// ShowsNodes says whether some node has a memory, so that their backlogs are worth a table.
func ShowsNodes(network *schema.Network) bool {
	return slices.ContainsFunc(network.Nodes, func(node schema.Node) bool { return node.Memory != nil })
}

func nodeTable(network *schema.Network, analysis *checker.Analysis) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{left("NODE"), right("BACKLOG"), right("MEMORY")}}
	var backlogs Column
	for n, bound := range analysis.Nodes {
		backlogs.Add(Size(bound.Value, network.Nodes[n].Memory))
	}
	for n, bound := range analysis.Nodes {
		if backlog := Size(bound.Value, network.Nodes[n].Memory); backlog.Limit != nil || bound.Value > 0 {
			table.Add(network.Nodes[n].Name, backlogs.Text(backlog), backlogs.Limit(backlog))
		}
	}
	return table
}

func groupTable(network *schema.Network, analysis *checker.Analysis) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{left("GROUP"), left("AT"), right("BACKLOG"), right("BUDGET"), left("METHOD")}}
	var backlogs Column
	for g, bound := range analysis.Groups {
		backlogs.Add(Size(bound.Value, network.Groups[g].Budget.Backlog))
	}
	for g, bound := range analysis.Groups {
		group := &network.Groups[g]
		backlog := Size(bound.Value, group.Budget.Backlog)
		table.Add(group.Name, network.Servers[group.At].Name, backlogs.Text(backlog), backlogs.Limit(backlog), method(bound))
	}
	return table
}

// Load never shows 100% for a server that is below or above it.
func Load(l checker.Load) string {
	percent := l.Utilization * 100
	switch {
	case math.IsInf(percent, 1):
		return "overloaded"
	case l.Overloaded:
		percent = max(percent, 100.1)
	case !l.Critical && l.Utilization < 1-1e-12: // A schedule may use all of its open time.
		percent = min(percent, 99.9)
	}
	return fmt.Sprintf("%.1f%%", percent)
}

func method(bound checker.Bound) string {
	switch {
	case math.IsInf(bound.Value, 1):
		return "-"
	case bound.Exact:
		return string(bound.Method) + ", exact"
	default:
		return string(bound.Method)
	}
}
