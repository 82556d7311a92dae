package checker

import (
	"context"
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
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
func (p *Pass) Context() context.Context { return p.run.engine.Context() }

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

// Overruns lists the budgets or buffers of one kind that are not guaranteed,
// in the spec's order. A bound within 1e-9 of its budget passes.
func (p *Pass) Overruns(kind TargetKind) []Overrun {
	goals := slices.DeleteFunc(engine.Budgets(p.Network), func(goal engine.Goal) bool { return TargetKind(goal.Target.Kind) != kind })
	return each(p.run.engine.Overruns(goals), overrunFrom)
}

// Meter is how the policer of a PolicerBurst could be set.
func (p *Pass) Meter(policer Target) Meter { return Meter(p.run.engine.MeterFor(policer.internal())) }

// Load is the long-term demand on a server.
func (p *Pass) Load(server int) Load { return Load(p.run.engine.Loads.Server(server)) }

// Demands lists the flows that cross a server, heaviest first.
func (p *Pass) Demands(server int) []Demand {
	return each(p.run.engine.Loads.Demands(server), func(d diagnosis.Demand) Demand { return Demand(d) })
}

// QueueLoad is the long-term demand on one of the network's Queues. It is neither
// critical nor overloaded where that would only repeat its server's being so.
func (p *Pass) QueueLoad(queue int) Load { return Load(p.run.engine.Loads.Queue(queue)) }

// QueueDemands is Demands for one of the network's Queues.
func (p *Pass) QueueDemands(queue int) []Demand {
	return each(p.run.engine.Loads.QueueDemands(queue), func(d diagnosis.Demand) Demand { return Demand(d) })
}

// OverfullSlots lists the cyclic queues whose slots are too short.
func (p *Pass) OverfullSlots() []OverfullSlot {
	return each(p.run.engine.Faults.OverfullSlots(), func(slot diagnosis.OverfullSlot) OverfullSlot { return OverfullSlot(slot) })
}

// UnfitFrames lists the gated queues that a frame holds up for ever.
func (p *Pass) UnfitFrames() []UnfitFrame {
	return each(p.run.engine.Faults.UnfitFrames(), func(frame diagnosis.UnfitFrame) UnfitFrame { return UnfitFrame(frame) })
}

// UnprovenQueues lists the gated queues whose windows are not proved to be enough.
func (p *Pass) UnprovenQueues() []UnprovenQueue {
	return each(p.run.engine.Faults.UnprovenQueues(), func(q diagnosis.UnprovenQueue) UnprovenQueue { return UnprovenQueue(q) })
}

// Unclocked is that of Analysis, in part. It leaves out a missing clock, the choice
// of a method, and queues that are never followed or whose times do not settle.
func (p *Pass) Unclocked() string { return p.run.engine.Solvers.ClockObstacles() }

// Method is the one that Options named, or Best.
func (p *Pass) Method() Method { return Method(p.run.engine.Method()) }

// Uncrossed lists the servers that Method cannot cross, as they lack a guarantee that it needs.
func (p *Pass) Uncrossed() []int { return p.run.engine.Faults.Uncrossed() }

// ProvedByBest says whether Best proves a cycle stable, whatever Method is.
func (p *Pass) ProvedByBest(cycle []int) bool { return p.run.engine.Stability.ProvedByBest(cycle) }

// Cycles are the sets of servers that all depend on each other.
func (p *Pass) Cycles() [][]int { return p.run.engine.Net.CyclesOfFlows() }

// UnprovenCycles are the Cycles that no method proves stable, leaving out
// those where a saturated server or an earlier cycle is to blame.
func (p *Pass) UnprovenCycles() [][]int { return p.run.engine.Stability.UnprovenCycles() }

// ClosingFlows are the flows that close a cycle: without them, or with them
// routed elsewhere, its servers would no longer depend on each other.
func (p *Pass) ClosingFlows(cycle []int) []int { return p.run.engine.Net.ClosingFlows(cycle) }

// StableAt says whether the network is proved stable with the rate of every
// flow multiplied by a positive factor, as by AnalyzeAt.
func (p *Pass) StableAt(factor float64) bool {
	e := p.run.engine
	if factor != 1 {
		e = e.Grown(engine.Growth{Factor: factor})
	}
	return e.Stability.FirstUnstable() == model.None
}

// StabilityLimit is the Stability of FindHeadroom.
func (p *Pass) StabilityLimit() Limit {
	return limitFrom(blame.Search{Network: p.run.engine}.StabilityLimit())
}

// IdleIgnores are the ignores that have silenced nothing so far.
func (p *Pass) IdleIgnores() []schema.Ignore { return p.run.ignores.idle() }
