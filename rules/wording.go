package rules

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"nclint/checker"
	"nclint/internal/destination"
	"nclint/internal/shaping"
	"nclint/internal/wording"
	"nclint/schema"
)

func entries(kind schema.EntryKind, indexes ...int) []schema.Entry {
	list := make([]schema.Entry, len(indexes))
	for k, index := range indexes {
		list[k] = schema.Entry{Kind: kind, Index: index}
	}
	return list
}

// overrun is the finding for a bound over its limit, which is a "budget", a
// "buffer" or a "memory". quantity is as in "camera's delay".
func overrun(pass *checker.Pass, o checker.Overrun, about []schema.Entry, quantity, limit, help string) checker.Finding {
	finding := checker.Finding{Span: o.Goal.Budget.Span, Entries: about, Measure: o.Bound.Value, Goal: &o.Goal, Help: help}
	if math.IsInf(o.Bound.Value, 1) {
		finding.Message = fmt.Sprintf("%s has no finite bound, so its %s of %s is not guaranteed", quantity, limit, o.Goal.Budget)
		finding.Help = unboundedHelp(pass, o)
		return finding
	}
	verb := "may reach"
	if o.Bound.Exact {
		verb = "reaches"
	}
	finding.Message = fmt.Sprintf("%s %s %s, over its %s of %s (method %s)",
		quantity, verb, o.Goal.Budget.Format(o.Bound.Value), limit, o.Goal.Budget, o.Bound.Method)
	return finding
}

// slowFlow is overrun for a delay or a jitter. It points at the idle slope on the flow's way, if there is one.
func slowFlow(pass *checker.Pass, o checker.Overrun, flow int, quantity, help string) checker.Finding {
	finding := overrun(pass, o, entries(schema.FlowEntry, flow), quantity, "budget", help)
	slope, clause := shaping.Drain(pass.Network, flow, pass.Network.Flows[flow].Paths[o.Path].Servers)
	if slope != nil && !math.IsInf(o.Bound.Value, 1) {
		finding.Related = append(finding.Related, checker.Related{Span: slope.Span, Message: clause})
	}
	return finding
}

func unboundedHelp(pass *checker.Pass, o checker.Overrun) string {
	if target := o.Goal.Target; target.Kind == checker.QueueBacklog {
		q := &pass.Network.Queues[target.Index]
		if server := &pass.Network.Servers[q.Server]; server.Background != nil && server.QueueFor(server.Background.Priority) == q.Priority {
			return o.Reason + "; remove this buffer, or declare that traffic as flows and write background: none"
		}
	}
	if strings.HasPrefix(o.Reason, fmt.Sprintf("method %s cannot cross", pass.Method())) {
		return o.Reason + ", so write one of them as the config's `method`"
	}
	return cmp.Or(o.Reason, "something that holds this traffic up has no bound either") + "; mend that first"
}

// explainHint names the command that gives a bound's shares.
func explainHint(network *schema.Network, flag, name, more string) string {
	file := network.Span.File
	if strings.HasPrefix(file, "-") {
		file = "./" + file
	}
	return fmt.Sprintf("`nclint explain %s --%s %s%s` gives all causes; `nclint fix` looks for changes that clear every finding", wording.ShellWord(file), flag, wording.ShellWord(name), more)
}

// heaviestFlows names the flows that ask the most of a server, and points at them.
func heaviestFlows(pass *checker.Pass, format func(rate float64) string, demands []checker.Demand) (string, []checker.Related) {
	const most = 3
	var names []string
	var related []checker.Related
	for _, demand := range demands[:min(len(demands), most)] {
		flow := &pass.Network.Flows[demand.Flow]
		names = append(names, flow.Name)
		related = append(related, checker.Related{Span: flow.Span, Message: fmt.Sprintf("%s sends %s", flow.Name, format(demand.Rate))})
	}
	return wording.List(names, most), related
}

func serverNames(network *schema.Network, servers []int) string {
	names := make([]string, len(servers))
	for k, j := range servers {
		names[k] = network.Servers[j].Name
	}
	return wording.List(names, 16)
}

// closingFlows names the flows that close a cycle, and points at their paths.
func closingFlows(pass *checker.Pass, cycle []int) (string, []checker.Related) {
	const most = 5
	var names []string
	var related []checker.Related
	for _, i := range pass.ClosingFlows(cycle) {
		flow := &pass.Network.Flows[i]
		if names = append(names, flow.Name); len(related) < most {
			related = append(related, checker.Related{Span: flow.Paths[0].Span, Message: flow.Name + " closes the cycle"})
		}
	}
	return wording.List(names, most), related
}

// cycleSubject is the same in whatever order the spec lists the servers.
func cycleSubject(network *schema.Network, cycle []int) string {
	first := network.Servers[cycle[0]].Name
	for _, j := range cycle {
		first = min(first, network.Servers[j].Name)
	}
	return "cycle " + first
}

// percent rounds a ratio up, with as many digits as keep it on its side of 100%.
func percent(ratio float64) string {
	for scale := 1e3; ; scale *= 10 {
		if rounded := math.Ceil(ratio*scale*(1-1e-14)) / scale; rounded != 1 || ratio == 1 || scale > 1e12 {
			return strconv.FormatFloat(rounded*100, 'g', 13, 64) + "%"
		}
	}
}

// destinationOf names where a multicast flow's bound is worst.
func destinationOf(network *schema.Network, flow *schema.Flow, o checker.Overrun) string {
	if !destination.Several(network, flow) {
		return ""
	}
	return " to " + flow.Paths[o.Path].Destination
}

// queueFinding starts a finding about one of the network's Queues, and gives its name.
func queueFinding(network *schema.Network, k int) (finding checker.Finding, name string) {
	q := &network.Queues[k]
	server := network.Servers[q.Server].Name
	return checker.Finding{
		Entries: entries(schema.ServerEntry, q.Server), Subject: "queue " + wording.QueueName(server, q.Priority),
		Goal: &checker.Goal{Target: checker.Target{Kind: checker.QueueBacklog, Index: k}},
	}, fmt.Sprintf("queue %d of %s", q.Priority, server)
}
