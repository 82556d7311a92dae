package bounds

import (
	"cmp"
	"fmt"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/wording"
	"nclint/schema"
)

// LostWithout names, by flow, the links whose failure loses it.
func LostWithout(network *schema.Network, analysis *checker.Analysis) map[int][]string {
	links := map[int][]string{}
	for _, loss := range analysis.Failures.Losses {
		links[loss.Flow] = append(links[loss.Flow], network.LinkName(loss.Link))
	}
	return links
}

// WorstLink names the link whose failure gives a bound, and is empty if none raises it.
func WorstLink(network *schema.Network, bound checker.FailureBound) string {
	switch {
	case bound.Link < 0:
		return ""
	case bound.Undecided:
		return network.LinkName(bound.Link) + ", with all tied routes at once"
	default:
		return network.LinkName(bound.Link)
	}
}

func failureText(network *schema.Network, analysis *checker.Analysis, style terminal.Style) string {
	table := &terminal.Table{Columns: []terminal.Column{
		left("FLOW"), left("AFTER A FAILURE"), right("BOUND"), right("BUDGET"), left("WORST WITHOUT"), left("LOST WITHOUT"),
	}}
	lost := LostWithout(network, analysis)
	amount := func(bound checker.FailureBound) Amount {
		return Amount{bound.Bound.Value, bound.Goal.Budget, bound.Goal.Target.Subject(network).IsTime}
	}
	column := ColumnOf(analysis.Failures.Bounds, amount)
	for _, bound := range analysis.Failures.Bounds {
		subject := bound.Goal.Target.Subject(network)
		subject.AfterFailure = false
		table.Add(subject.Name, subject.Words(), column.Text(amount(bound)), column.Limit(amount(bound)),
			orDash(WorstLink(network, bound)), orDash(wording.List(lost[bound.Goal.Target.Flow(network)], 4)))
	}
	var text strings.Builder
	text.WriteString(table.Render(style))
	if len(analysis.Failures.Backlogs) > 0 {
		text.WriteString("\n" + backlogsAfterFailure(network, analysis).Render(style))
	}
	for _, fault := range analysis.Failures.Faults {
		link := WorstLink(network, checker.FailureBound{Link: fault.Link, Undecided: fault.Undecided})
		fmt.Fprintf(&text, "Without %s, %s.\n", printable.Text(link), printable.Text(fault.Reason))
	}
	return text.String()
}

func backlogsAfterFailure(network *schema.Network, analysis *checker.Analysis) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{left("AFTER A FAILURE"), right("BACKLOG"), right("LIMIT"), left("WORST WITHOUT")}}
	amount := func(bound checker.FailureBound) Amount { return Size(bound.Bound.Value, bound.Goal.Budget) }
	column := ColumnOf(analysis.Failures.Backlogs, amount)
	for _, bound := range analysis.Failures.Backlogs {
		subject := bound.Goal.Target.Subject(network)
		table.Add(string(subject.Kind)+" "+subject.Name, column.Text(amount(bound)), column.Limit(amount(bound)), orDash(WorstLink(network, bound)))
	}
	return table
}

func orDash(text string) string { return cmp.Or(text, "-") }

type jsonFailure struct {
	Flow        string   `json:"flow"`
	Quantity    string   `json:"quantity"`
	Destination string   `json:"destination,omitempty"`
	Bound       *float64 `json:"bound"`
	Link        *string  `json:"link"`
	Undecided   bool     `json:"undecided"`
	LostWithout []string `json:"lost_without"`
}

type jsonFailureBacklog struct {
	Kind      schema.EntryKind `json:"kind"`
	Name      string           `json:"name"`
	Backlog   *float64         `json:"backlog_bits"`
	Limit     float64          `json:"limit_bits"`
	Link      *string          `json:"link"`
	Undecided bool             `json:"undecided"`
}

type jsonLinkFault struct {
	Link      string `json:"link"`
	Cause     string `json:"cause"`
	Undecided bool   `json:"undecided"`
}

// linkOf is nil if no failure raises a bound.
func linkOf(network *schema.Network, bound *checker.FailureBound) *string {
	if bound.Link < 0 {
		return nil
	}
	return new(network.LinkName(bound.Link))
}

func putFailures(s *stream, network *schema.Network, analysis *checker.Analysis) {
	failures, lost := &analysis.Failures, LostWithout(network, analysis)
	if len(failures.Bounds) == 0 {
		return
	}
	putList(s, "failures", len(failures.Bounds), func(k int) jsonFailure {
		bound := &failures.Bounds[k]
		subject := bound.Goal.Target.Subject(network)
		return jsonFailure{
			Flow: subject.Name, Quantity: subject.Quantity, Destination: subject.Destination, Bound: Finite(&bound.Bound.Value),
			Link: linkOf(network, bound), Undecided: bound.Undecided, LostWithout: append([]string{}, lost[bound.Goal.Target.Flow(network)]...),
		}
	})
	putList(s, "failure_backlogs", len(failures.Backlogs), func(k int) jsonFailureBacklog {
		bound := &failures.Backlogs[k]
		subject := bound.Goal.Target.Subject(network)
		return jsonFailureBacklog{subject.Kind, subject.Name, Finite(&bound.Bound.Value), bound.Goal.Budget.Value, linkOf(network, bound), bound.Undecided}
	})
	putList(s, "failure_causes", len(failures.Faults), func(k int) jsonLinkFault {
		fault := &failures.Faults[k]
		return jsonLinkFault{network.LinkName(fault.Link), fault.Reason, fault.Undecided}
	})
}
