package checker

import (
	"context"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// A Pass gives one Rule the network and its bounds, and takes its findings.
// What the methods compute is shared between rules, and computed on demand.
type Pass struct {
	Network *schema.Network
	// Rule is the one that is running, and Rules all that Check was given.
	Rule  Rule
	Rules []Rule

	run *run
}

// Context is the one that Check was given.
func (p *Pass) Context() context.Context { return p.run.ctx }

// Report records a finding of the rule.
func (p *Pass) Report(finding Finding) {
	finding.Rule, finding.Severity = p.Rule.Name, p.Rule.Severity
	if finding.Subject == "" && len(finding.Entries) > 0 {
		finding.Subject = subject(p.Network, finding.Entries[0])
	}
	p.run.report(finding)
}

// Fail makes Check return err, for a rule that could not do its work.
func (p *Pass) Fail(err error) {
	if p.run.err == nil {
		p.run.err = err
	}
}

// Option is the value of one of the rule's options, or 0 if it has none of that name.
func (p *Pass) Option(name string) float64 {
	for _, option := range p.Rule.Options {
		if option.Name == name {
			return option.Value
		}
	}
	return 0
}

// Analysis holds every bound. It costs far more than Overruns does.
func (p *Pass) Analysis() *Analysis { return p.run.analysis() }

// An Overrun is a bound over its budget.
type Overrun struct {
	Goal  Goal
	Bound Bound
	// Path is the worst of a flow's paths, for a delay. Server is where the
	// bound holds, or where that path ends.
	Path, Server int
}

// Overruns lists the budgets or buffers of one kind that are not guaranteed,
// in the spec's order. A bound within 1e-9 of its budget passes.
func (p *Pass) Overruns(kind TargetKind) []Overrun {
	e := p.run.engine
	goals := slices.DeleteFunc(e.goals(), func(goal Goal) bool { return goal.Target.Kind != kind })
	overruns := make([]Overrun, len(goals))
	e.inParallel(len(goals), func(k int, _ *[]fixpoint.Term) {
		if goal := goals[k]; !e.meets(goal) {
			r := e.bound(goal.Target)
			overruns[k] = Overrun{Goal: goal, Bound: r.Bound}
			overruns[k].Path, overruns[k].Server = e.locate(goal.Target, r.query)
		}
	})
	return slices.DeleteFunc(overruns, func(o Overrun) bool { return o.Goal.Budget == nil })
}

// locate gives the path and the server of one of a target's queries.
func (e *engine) locate(t Target, q query) (path, server int) {
	switch t.Kind {
	case ServerBacklog:
		return 0, t.Index
	case GroupBacklog:
		return 0, e.spec.Groups[t.Index].At
	case FlowDelay:
		path = slices.Index(e.net.Flows[t.Index].Last, q.hops[0])
	}
	return path, int(e.net.Hops[q.hops[0]].Server)
}

// Load is the long-term demand on a server.
func (p *Pass) Load(server int) Load { return loadOf(p.run.net, server) }

// A Demand is the long-term rate that one flow asks of a server, in bits per second.
type Demand struct {
	Flow int
	Rate float64
}

// Demands lists the flows that cross a server, heaviest first.
func (p *Pass) Demands(server int) []Demand { return p.run.demands(server) }

// Cycles are the sets of servers that all depend on each other.
func (p *Pass) Cycles() [][]int { return p.run.cycles() }

// UnprovenCycles are the Cycles that no method proves stable, leaving out
// those where a saturated server or an earlier cycle is to blame.
func (p *Pass) UnprovenCycles() [][]int {
	return slices.DeleteFunc(p.Cycles(), func(cycle []int) bool {
		if slices.ContainsFunc(cycle, p.run.saturated) || p.run.provedStable(cycle) {
			return true
		}
		culprits := p.run.blamed()
		return !slices.ContainsFunc(cycle, func(j int) bool { return culprits[j] == cycle[0] })
	})
}

// ClosingFlows are the flows that close a cycle: without them, or with them
// routed elsewhere, its servers would no longer depend on each other.
func (p *Pass) ClosingFlows(cycle []int) []int {
	net := p.run.net
	var flows []int
	for _, j := range cycle {
		for _, a := range net.Servers[j].In {
			if arc := &net.Arcs[a]; net.Servers[arc.From].Stage > net.Servers[j].Stage {
				for _, h := range arc.Hops {
					flows = append(flows, int(net.Hops[h].Flow))
				}
			}
		}
	}
	slices.Sort(flows)
	return slices.Compact(flows)
}

// StableAt says whether the network is proved stable with the rate of every
// flow multiplied by a positive factor.
func (p *Pass) StableAt(factor float64) bool {
	return p.run.with(variant{factor: factor}).firstUnstable() == model.None
}

// StabilityLimit is the Stability of FindHeadroom.
func (p *Pass) StabilityLimit() Limit { return p.run.stabilityLimit() }

// IdleIgnores are the ignores that have silenced nothing so far.
func (p *Pass) IdleIgnores() []schema.Ignore { return p.run.ignores.idle() }
