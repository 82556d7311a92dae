package simulation

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/suggest"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/wording"
	"nclint/schema"
)

// Delays are the answer of nclint simulate.
type Delays struct {
	// Cases has each flow's delay, and after it that to each destination with a budget of its own, its arrival,
	// and the burst at each policer.
	Cases []*Case
	// traced says that one flow was asked for.
	traced bool
}

// NewDelays searches for those of one flow, or of all if that is nil. It fails if none of them can be played.
func NewDelays(network *schema.Network, solved *checker.Solved, flow *string, search checker.Search) (*Delays, error) {
	var targets []checker.Target
	var names []string
	deadline := 0
	policers := map[int][]checker.Target{}
	for _, goal := range checker.Budgets(network) {
		if t := goal.Target; t.Kind == checker.PolicerBurst {
			policers[t.Flow(network)] = append(policers[t.Flow(network)], t)
		}
	}
	for i := range network.Flows {
		names = append(names, network.Flows[i].Name)
		own := []checker.Target{{Kind: checker.FlowDelay, Index: i}}
		for ; deadline < len(network.Deadlines) && network.Deadlines[deadline].Flow == i; deadline++ {
			own = append(own, checker.Target{Kind: checker.DestinationDelay, Index: deadline})
		}
		if network.Flows[i].Budget.ArriveBy != nil {
			own = append(own, checker.Target{Kind: checker.FlowArrival, Index: i})
		}
		if flow == nil || *flow == names[i] {
			targets = append(append(targets, own...), policers[i]...)
		}
	}
	if flow != nil && len(targets) == 0 {
		return nil, suggest.Unknown("flow", *flow, names, "nclint analyze")
	}
	cases, err := Find(network, solved, targets, search)
	if err != nil {
		return nil, err
	}
	d := &Delays{cases, flow != nil}
	if !slices.ContainsFunc(cases, func(c *Case) bool { return !c.refused() }) {
		return nil, &schema.InvalidError{Problems: d.refusals(), Sources: network.Sources}
	}
	return d, nil
}

// refused says that nothing was played for the case.
func (c *Case) refused() bool { return c.Run == nil && c.Refusal != nil && c.Fault == "" }

// refusals names the first few, and counts the rest.
func (d *Delays) refusals() (problems []schema.Problem) {
	const named = 2
	seen := map[schema.Problem]bool{}
	for _, c := range d.Cases {
		if c.Refusal != nil && !seen[*c.Refusal] {
			problems, seen[*c.Refusal] = append(problems, *c.Refusal), true
		}
	}
	if len(problems) > named {
		problems[named-1].Help += fmt.Sprintf(" (%d more cannot be simulated)", len(problems)-named)
		problems = problems[:named]
	}
	return problems
}

// Warnings say which flows were left silent.
func (d *Delays) Warnings() []schema.Problem {
	warnings := d.refusals()
	for k, w := range warnings {
		warnings[k].Message = w.Message + ". The search goes on without it; " + w.Help
	}
	return warnings
}

// Text gives the table of delays and, for one flow, how they come about.
func (d *Delays) Text(style terminal.Style) string {
	sections := []string{d.table().Render(style), d.summary(style)}
	for k, c := range d.Cases {
		switch {
		case !d.traced || c.Run == nil:
		case c.isPolicer() && c.Exceeded:
			sections = append(sections, c.How(style))
			// The worst destination need not be the one that misses its budget.
			// Nor need the slowest frame be the one that arrives last.
		case k == 0 || c.Exceeded && (c.isArrival() || c.Destination() != d.Cases[0].Destination()):
			sections = append(sections, c.How(style), c.schedule(style))
		}
	}
	return strings.Join(sections, "\n")
}

func (d *Delays) table() *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{
		{Heading: "FLOW"}, {Heading: "REACHED", Right: true}, {Heading: "BOUND", Right: true}, {Heading: "OF BOUND", Right: true},
		{Heading: "BUDGET", Right: true}, {Heading: "VERDICT"},
	}}
	var column bounds.Column
	for _, c := range d.Cases {
		column.Add(c.amount(c.Bound.Value))
		column.Add(c.amount(c.Reached))
	}
	for _, c := range d.Cases {
		name, reached, share, bound := c.Subject.Name, "-", "-", c.amount(c.Bound.Value)
		if c.isPolicer() {
			name += " burst at " + c.Subject.Destination
		} else if c.Subject.Destination != "" {
			name += " to " + c.Subject.Destination
		}
		if c.isArrival() {
			name += " arrival"
		}
		if c.Run != nil {
			reached = c.reachedAs(column.Text)
		}
		if c.Run != nil && !c.Stuck() && c.Bound.Value > 0 && !math.IsInf(c.Bound.Value, 1) {
			share = fmt.Sprintf("%.1f%%", math.Floor(1000*c.Reached/c.Bound.Value+1e-3)/10)
		}
		table.Add(name, reached, column.Text(bound), share, column.Limit(bound), c.verdict())
	}
	return table
}

func (c *Case) verdict() string {
	switch {
	case c.Fault != "":
		return "BUG IN NCLINT"
	case c.Stuck():
		return "never arrives"
	case c.Exceeded && c.isPolicer():
		return "drops frames"
	case c.Exceeded:
		return "missed"
	case c.refused():
		return "not simulated"
	case c.boundExceeded():
		return "undecided"
	case c.Budget != nil:
		return "proved"
	default:
		return "-"
	}
}

func (d *Delays) summary(style terminal.Style) string {
	if Bug(d.Cases...) != nil {
		return style.Red("The search has shown a bug in nclint, so none of these figures can be trusted.") + "\n"
	}
	var missed, dropping, undecided []*Case
	endless := false
	for _, c := range d.Cases {
		switch {
		case c.Exceeded && c.isPolicer():
			dropping = append(dropping, c)
		case c.Exceeded:
			missed = append(missed, c)
		case c.Run != nil && c.boundExceeded():
			undecided = append(undecided, c)
		}
		endless = endless || c.Run != nil && !c.Stuck() && !c.isPolicer() && math.IsInf(c.Bound.Value, 1)
	}
	text := "Each delay that was reached can really happen. The worst case lies between it and the bound.\n"
	if endless {
		text += "Without a finite bound, a delay may go on growing for longer than a run lasts.\n"
	}
	text += d.shown(missed, "budget", "can really be missed.", style) + d.shown(dropping, "policer", "can really drop good frames.", style)
	if len(undecided) > 0 {
		text += style.Yellow(wording.Count(len(undecided), "budget")+" may or may not hold.") + " More --effort or another --seed may find a miss.\n"
	}
	return text
}

// shown is a line on some cases that pass their limits, and empty without any.
func (d *Delays) shown(cases []*Case, noun, verdict string, style terminal.Style) string {
	if len(cases) == 0 {
		return ""
	}
	text := style.Red(wording.Count(len(cases), noun) + " " + verdict)
	if !d.traced {
		text += fmt.Sprintf(" --flow %s shows how.", printable.Text(cases[0].Subject.Name))
	}
	return text + "\n"
}
