package lint

import (
	"slices"

	"nclint/checker"
	"nclint/schema"
)

// A Tally counts what was checked and what was proved. Ignores and settings
// hide findings, but they never add to what was proved.
type Tally struct {
	// Valid and Invalid count specs, and Stable those that are proved so.
	Valid, Invalid, Stable int
	Servers, Flows         int
	// Limits counts budgets and buffers, and Guaranteed those that are proved to hold.
	Limits, Guaranteed int
}

func (t *Tally) add(other Tally) {
	t.Valid += other.Valid
	t.Invalid += other.Invalid
	t.Stable += other.Stable
	t.Servers += other.Servers
	t.Flows += other.Flows
	t.Limits += other.Limits
	t.Guaranteed += other.Guaranteed
}

// limitRules are the rules that compare bounds with limits.
var limitRules = map[string][]checker.TargetKind{
	"flow-delay":    {checker.FlowDelay, checker.DestinationDelay},
	"policer":       {checker.PolicerBurst},
	"node-memory":   {checker.NodeBacklog},
	"flow-arrival":  {checker.FlowArrival},
	"flow-jitter":   {checker.FlowJitter},
	"flow-backlog":  {checker.FlowBacklog},
	"group-backlog": {checker.GroupBacklog},
	"server-buffer": {checker.ServerBacklog, checker.QueueBacklog},
}

// A counter makes the Tally of one spec, from inside its check.
type counter struct {
	tally    Tally
	reported map[string]int
	// policies name the rules that are not built in. Their silence proves nothing.
	policies []string
}

func newCounter(policies []string) *counter {
	return &counter{reported: map[string]int{}, policies: policies}
}

func (c *counter) see(finding checker.Finding) { c.reported[finding.Rule]++ }

// after gives the rules and then a nameless one that counts.
func (c *counter) after(rules []checker.Rule) []checker.Rule {
	return append(slices.Clip(rules), checker.Rule{Severity: checker.Info, Last: true, Run: c.count})
}

func (c *counter) count(pass *checker.Pass) {
	network := pass.Network
	c.tally = Tally{Valid: 1, Servers: len(network.Servers), Flows: len(network.Flows)}
	ignored := func(rule string) bool {
		return slices.ContainsFunc(network.Ignores, func(ignore schema.Ignore) bool { return ignore.Rule == rule })
	}
	// Nothing is proved of a network that differs from its model.
	modelled := len(network.Unmodelled) == 0 && c.reported["unmodelled"] == 0 && !ignored("unmodelled")
	if modelled && pass.StableAt(1) {
		c.tally.Stable = 1
	}
	limits := map[checker.TargetKind]int{}
	for _, goal := range checker.Budgets(network) {
		limits[goal.Target.Kind]++
	}
	proves := func(rule checker.Rule) bool {
		return modelled && rule.Severity != checker.Off && !slices.Contains(c.policies, rule.Name)
	}
	var overflows map[checker.Target]bool
	for _, rule := range pass.Rules {
		if rule.Name == "link-failure" {
			overflows = c.countFailures(pass, proves(rule))
		}
	}
	for _, rule := range pass.Rules {
		kinds, stated := limitRules[rule.Name], 0
		for _, kind := range kinds {
			stated += limits[kind]
		}
		c.tally.Limits += stated
		switch {
		case stated == 0 || !proves(rule):
		case ignored(rule.Name) || len(overflows) > 0:
			for _, kind := range kinds {
				c.tally.Guaranteed += limits[kind] - countExceeded(pass, kind, overflows)
			}
		default:
			c.tally.Guaranteed += stated - c.reported[rule.Name]
		}
	}
}

// countExceeded counts the limits of one kind that do not hold, with a failure or without.
func countExceeded(pass *checker.Pass, kind checker.TargetKind, overflows map[checker.Target]bool) (count int) {
	for target := range overflows {
		if target.Kind == kind|checker.AfterFailure {
			count++
		}
	}
	for _, overrun := range pass.Overruns(kind) {
		if !overflows[checker.Target{Kind: kind | checker.AfterFailure, Index: overrun.Goal.Target.Index}] {
			count++
		}
	}
	return count
}

// countFailures counts each flow's budget for failures as one limit, and each limit
// that only detours meet, if they exceed it. It gives all backlogs that a failure takes over theirs.
func (c *counter) countFailures(pass *checker.Pass, checked bool) (overflows map[checker.Target]bool) {
	for i := range pass.Network.Flows {
		c.tally.Limits += pass.Network.Flows[i].Budget.Failures
	}
	if !checked {
		return nil
	}
	failures := pass.Failures()
	c.tally.Guaranteed += len(failures.Survivors)
	overflows = map[checker.Target]bool{}
	for _, bound := range failures.Backlogs {
		target := bound.Goal.Target
		if target.Kind&checker.OnDetour != 0 && !overflows[target] {
			c.tally.Limits++
		}
		overflows[target] = true
	}
	return overflows
}
