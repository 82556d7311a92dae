package rules

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/internal/destination"
	"nclint/internal/routing"
	"nclint/internal/wording"
	"nclint/schema"
)

func linkFailure() checker.Rule {
	return checker.Rule{
		Name:     "link-failure",
		Summary:  "After a link has failed, a flow is lost, or a budget or a buffer may be exceeded.",
		Severity: checker.Error,
		Doc: `Flags a flow with budget.failures: 1 if the failure of one link cuts it off, or
may make it exceed one of its other budgets, or one of its policers. If there is such a flow, it also
flags a buffer, a memory or a group's budget that the detours may overflow, and a
link whose failure leaves a network that nclint cannot analyse, or cannot prove
stable.

nclint takes out each link in turn. A flow with from and to takes the shortest
route that is left, a flow with a fixed path over that link is lost, and a flow
with replicas loses one copy. If the failure cuts the network in two, a blocked
link that joins the halves opens. The time that the network needs to change its
routes is not covered.

Give the flow replicas or a second route, or use faster links on its detour. To
accept that a link is the only way, ignore this rule on that link.`,
		Run: func(pass *checker.Pass) {
			failures := pass.Failures()
			for _, fault := range failures.Faults {
				pass.Report(faultFinding(pass.Network, fault))
			}
			for _, loss := range failures.Losses {
				pass.Report(lossFinding(pass.Network, loss))
			}
			for _, bound := range failures.Bounds {
				pass.Report(lateFinding(pass, bound))
			}
			// Of the ports that share a buffer's text, the fullest is listed first.
			slices.SortStableFunc(failures.Backlogs, func(a, b checker.FailureBound) int { return cmp.Compare(b.Bound.Value, a.Bound.Value) })
			for _, bound := range failures.Backlogs {
				pass.Report(overflowFinding(pass, bound))
			}
		},
	}
}

const (
	cannotTell = "; nclint cannot tell whether that is real, as the new routes tie in too many ways"
	settleTies = "settle the ties with `via` or `avoid` on the flows that cross this link"
)

func without(network *schema.Network, link int) string {
	if network.Links[link].Bus != nil {
		return "without bus " + network.LinkName(link)
	}
	return "without link " + network.LinkName(link)
}

func faultFinding(network *schema.Network, fault checker.LinkFault) checker.Finding {
	finding := checker.Finding{
		Span: network.Links[fault.Link].Span, Entries: entries(schema.LinkEntry, fault.Link),
		Message: fmt.Sprintf("%s, the network is not proved stable: %s", without(network, fault.Link), fault.Reason),
		Help:    "all flows with `from` and `to` take the detour; mend the port or make room on it, or lower their traffic",
	}
	if fault.Refusal != nil {
		finding.Message = fmt.Sprintf("%s, the network is refused: %s", without(network, fault.Link), fault.Reason)
		finding.Related = []checker.Related{{Span: *fault.Refusal, Message: "the detours make this count"}}
		finding.Help = "change that setting, or keep the flows off its port with `avoid`"
	}
	if fault.Undecided {
		finding.Message, finding.Help = finding.Message+cannotTell, settleTies
	}
	return finding
}

// flowWithout starts a finding about a flow, or one of its quantities, and a failed link.
func flowWithout(network *schema.Network, i, link int, quantity string) checker.Finding {
	return checker.Finding{
		Span: network.Flows[i].Budget.FailuresSpan, Entries: append(entries(schema.FlowEntry, i), entries(schema.LinkEntry, link)...),
		Subject: fmt.Sprintf("flow %s %s %s", network.Flows[i].Name, quantity, without(network, link)),
	}
}

func lossFinding(network *schema.Network, loss checker.Loss) checker.Finding {
	flow, finding := &network.Flows[loss.Flow], flowWithout(network, loss.Flow, loss.Link, "lost")
	why, help := "its path is fixed", "give it `replicas`, or `from` and `to` so that it is routed again"
	switch {
	case flow.Replicated:
		why, help = "all its replicas"+cutOff(network, flow, loss.Link)+" cross that link", "lead one replica around it"
	case flow.Paths[0].Computed && slices.Concat(flow.Via, flow.Avoid) != nil:
		why, help = "no other route meets its `via` and `avoid`", "ask less of its route, or add a link"
	case flow.Paths[0].Computed:
		why, help = "there is no other route", "add a second way"
	}
	finding.Message = fmt.Sprintf("%s, %s is lost: %s", without(network, loss.Link), flow.Name, why)
	finding.Help = help + "; to accept that a link is the only way, ignore link-failure on that link"
	return finding
}

// cutOff names a destination that no replica gets to without a link, if the flow has several.
func cutOff(network *schema.Network, flow *schema.Flow, link int) string {
	if !destination.Several(network, flow) {
		return ""
	}
	works := func(j int) bool { return network.Servers[j].Port.Link != link }
	for _, p := range destination.Paths(network, flow) {
		if !routing.Upstream(network.Predecessors(flow), destination.Ends(network, flow, p), works)[routing.Source] {
			return " to " + flow.Paths[p].Destination
		}
	}
	return ""
}

func lateFinding(pass *checker.Pass, b checker.FailureBound) checker.Finding {
	network, target := pass.Network, b.Goal.Target
	subject := checker.Target{Kind: target.Kind &^ checker.AfterFailure, Index: target.Index}.Subject(network)
	finding, quantity := flowWithout(network, target.Flow(network), b.Link, subject.Words()), subject.Name+"'s "+subject.Words()
	finding.Message, finding.Measure = quantity+" has no finite bound", b.Bound.Value
	if b.Goal.Budget != nil {
		over := overrun(pass, checker.Overrun{Goal: b.Goal, Bound: b.Bound}, nil, quantity, subject.Limit, "")
		finding.Span, finding.Message, finding.Goal = over.Span, over.Message, over.Goal
	}
	finding.Message = without(network, b.Link) + ", " + finding.Message
	more := " --after-failure"
	if intact := (checker.Target{Kind: checker.PolicerBurst, Index: target.Index}); target.Kind == intact.Kind|checker.AfterFailure {
		more += " --policer " + wording.ShellWord(subject.Destination)
		finding.Fixes = failureFix(pass, intact)
	} else if subject.Destination != "" {
		more += " --to " + wording.ShellWord(subject.Destination)
	} else if subject.Quantity != "delay" {
		more += " --quantity " + subject.Quantity
	}
	finding.Help = explainHint(network, "flow", subject.Name, more)
	return withCaveats(finding, b)
}

func overflowFinding(pass *checker.Pass, b checker.FailureBound) checker.Finding {
	network := pass.Network
	subject := b.Goal.Target.Subject(network)
	quantity := subject.Name + "'s backlog"
	if subject.Kind == schema.QueueEntry || subject.Kind == schema.GroupEntry {
		quantity = string(subject.Kind) + " " + quantity
	}
	about := []schema.Entry{ownerOf(network, b.Goal.Target), {Kind: schema.LinkEntry, Index: b.Link}}
	help := explainHint(network, string(subject.Kind), subject.Name, " --after-failure")
	finding := overrun(pass, checker.Overrun{Goal: b.Goal, Bound: b.Bound}, about, quantity, subject.Limit, help)
	finding.Subject = fmt.Sprintf("%s %s backlog %s", subject.Kind, subject.Name, without(network, b.Link))
	finding.Message = without(network, b.Link) + ", " + finding.Message
	return withCaveats(finding, b)
}

// ownerOf gives the group or the node that holds a backlog. It is never the port: an
// ignore on a link holds for its ports too, but is meant for the failure of that link.
func ownerOf(network *schema.Network, backlog checker.Target) schema.Entry {
	subject := backlog.Subject(network)
	if subject.Kind == schema.GroupEntry || subject.Kind == schema.NodeEntry {
		return schema.Entry{Kind: subject.Kind, Index: backlog.Index}
	}
	sender, _, _ := strings.Cut(subject.Name, "->")
	return schema.Entry{Kind: schema.NodeEntry, Index: slices.IndexFunc(network.Nodes, func(node schema.Node) bool { return node.Name == sender })}
}

// withCaveats changes the help of a bound that is missing, or may be far too high.
func withCaveats(finding checker.Finding, b checker.FailureBound) checker.Finding {
	if math.IsInf(b.Bound.Value, 1) {
		finding.Help = cmp.Or(b.Reason, "something that holds this traffic up has no bound either") + "; mend that first"
	}
	if b.Undecided {
		finding.Message, finding.Help = finding.Message+cannotTell, settleTies
	}
	return finding
}
