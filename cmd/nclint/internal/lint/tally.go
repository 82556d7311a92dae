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
	"node-memory":   {checker.NodeBacklog},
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
	for _, rule := range pass.Rules {
		if rule.Name == "link-failure" {
			c.countFailures(pass, modelled && rule.Severity != checker.Off && !slices.Contains(c.policies, rule.Name))
		}
		kinds, stated := limitRules[rule.Name], 0
		for _, kind := range kinds {
			stated += limits[kind]
		}
		c.tally.Limits += stated
		switch {
		case stated == 0 || !modelled || rule.Severity == checker.Off || slices.Contains(c.policies, rule.Name):
		case ignored(rule.Name):
			for _, kind := range kinds {
				c.tally.Guaranteed += limits[kind] - len(pass.Overruns(kind))
			}
		default:
			c.tally.Guaranteed += stated - c.reported[rule.Name]
		}
	}
}

// countFailures counts each flow's budget for failures as one limit.
func (c *counter) countFailures(pass *checker.Pass, checked bool) {
	for i := range pass.Network.Flows {
		c.tally.Limits += pass.Network.Flows[i].Budget.Failures
	}
	if checked {
		c.tally.Guaranteed += len(pass.Failures().Survivors)
	}
}
