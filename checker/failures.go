package checker

import (
	"math"
	"slices"

	"nclint/checker/internal/failure"
	"nclint/schema"
)

// Failures is what the failure of any one link does to the flows that have a
// budget for it and, if there are any, to backlogs. Links and flows index the schema.Network's.
type Failures struct {
	Losses []Loss
	Faults []LinkFault
	// Bounds are in order of flow. They leave out the failures in which it is lost.
	Bounds []FailureBound
	// Backlogs are those of the ports, queues, nodes and groups that have a limit.
	// A failure counts only if it adds to the backlog of the intact network.
	Backlogs []FailureBound
	// Survivors are the flows whose budgets are all proved to hold after any failure.
	Survivors []int
}

// A Loss is a flow that no longer gets to some destination once a link has failed.
type Loss struct{ Flow, Link int }

// A LinkFault is a link without which a stable network is refused, or is not proved stable.
type LinkFault struct {
	Link int
	// Reason is a clause, as in "s1 is overloaded".
	Reason string
	// Undecided says that the new routes tie in too many ways to try each, so the fault may not be real.
	Undecided bool
	// Refusal is the place of the setting that is refused, if one is.
	Refusal *schema.Span
}

// A FailureBound is a bound once a link has failed.
type FailureBound struct {
	// Goal has a kind with AfterFailure. Its Budget is nil for a delay without one.
	Goal Goal
	// Link is -1 if no failure raises the bound.
	Link  int
	Bound Bound
	// Reason says why there is no finite bound, if that is known.
	Reason string
	// Undecided says that the new routes tie in too many ways to try each. The
	// bound is for all of them loaded at once, and may be far too high.
	Undecided bool
}

// Failures has, among its Bounds and Backlogs, each that a failure takes over its budget, a goal's worst first.
func (p *Pass) Failures() Failures { return failuresFrom(p.run.engine.Failures.Overruns()) }

func failuresFrom(f *failure.Failures) Failures {
	ofFlows := slices.IndexFunc(f.Bounds, func(b failure.Bound) bool { return !b.Goal.Target.OfFlow() })
	if ofFlows < 0 {
		ofFlows = len(f.Bounds)
	}
	return Failures{
		Losses:    each(f.Losses, func(loss failure.Loss) Loss { return Loss(loss) }),
		Faults:    each(f.Faults, func(fault failure.LinkFault) LinkFault { return LinkFault(fault) }),
		Bounds:    each(f.Bounds[:ofFlows], failureBoundFrom),
		Backlogs:  each(f.Bounds[ofFlows:], failureBoundFrom),
		Survivors: slices.Clone(f.Survivors),
	}
}

func failureBoundFrom(b failure.Bound) FailureBound {
	return FailureBound{goalFrom(b.Goal), b.Link, boundFrom(b.Bound), b.Reason, b.Undecided}
}

// A Rerouted network is the one after a failure, in which a bound is explained.
type Rerouted struct {
	FailureBound
	// Network is nil if it is refused. Target is the one that has the bound there.
	Network *schema.Network
	Target  Target
}

func reroutedFrom(b *failure.Bound) *Rerouted {
	if b == nil {
		return nil
	}
	rerouted := &Rerouted{FailureBound: failureBoundFrom(*b)}
	if failed, target := b.In(); failed != nil {
		rerouted.Network, rerouted.Target = failed.Spec, targetFrom(target)
	}
	return rerouted
}

// foldFailures is for findings about a flow, a node or a group, and then a link. It lists those
// without a bound under the link's own, and those of one value under the first.
func (r *run) foldFailures() {
	type key struct {
		value faultedValue
		entry schema.Entry
	}
	first := map[key]int{}
	for k, finding := range r.findings {
		if len(finding.Entries) == 1 && finding.Entries[0].Kind == schema.LinkEntry {
			first[key{faultedValue{rule: finding.Rule}, finding.Entries[0]}] = k
		}
	}
	folded := make([]bool, len(r.findings))
	for k, finding := range r.findings {
		about := finding.Entries
		if len(about) != 2 || about[0].Kind == schema.LinkEntry || about[1].Kind != schema.LinkEntry {
			continue
		}
		under, found := first[key{faultedValue{rule: finding.Rule}, about[1]}]
		if !found || !math.IsInf(finding.Measure, 1) {
			under, found = first[key{valueOf(finding), about[0]}]
		}
		if !found {
			first[key{valueOf(finding), about[0]}] = k
			continue
		}
		r.findings[under].Related = append(r.findings[under].Related, Related{Span: finding.Span, Message: finding.Message})
		folded[k] = true
	}
	r.drop(folded)
}

// isWorstFailure says whether advice, which is for a goal's worst failure, fits a finding.
func (r *run) isWorstFailure(finding *Finding) bool {
	worst := r.engine.Failures.Overruns().Worst(finding.Goal.Target.internal())
	return worst != nil && slices.Contains(finding.Entries, schema.Entry{Kind: schema.LinkEntry, Index: worst.Link})
}
