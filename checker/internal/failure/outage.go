package failure

import (
	"errors"
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
	"nclint/schema"
)

const (
	// mostCombinations is how many combinations of tied routes are analysed one by one.
	mostCombinations = 16
	// mostKeptHops limits the solved networks that are kept for the causes of their bounds.
	mostKeptHops = 200_000
	// hopWork is the Work of building and compiling one hop.
	hopWork = 300
)

// An aftermath is what follows from the failure of one link.
type aftermath struct {
	link   int
	losses []Loss
	fault  *LinkFault
	// bounds has at most one for each goal.
	bounds []Bound
	work   int64
}

func (t *trial) try(outage schema.Outage) aftermath {
	a := aftermath{link: outage.Link}
	touched := touchedFlows(t.intact.Spec, t.intact.Net, outage)
	moved := false
	unlisted := false
	for _, detour := range outage.Detours {
		if detour.Lost && t.intact.Spec.Flows[detour.Flow].Budget.Failures > 0 {
			a.losses = append(a.losses, Loss{detour.Flow, outage.Link})
			touched[detour.Flow] = false
		}
		moved = moved || !onlyCut(t.intact.Spec, detour)
		unlisted = unlisted || detour.Unlisted
	}
	goals := slices.DeleteFunc(slices.Clone(t.goals), func(goal engine.Goal) bool { return !touched[engine.FlowOf(t.intact.Spec, goal.Target)] })
	if len(goals) == 0 && !moved {
		return a
	}
	worst := make([]Bound, len(goals))
	if unlisted {
		t.giveUp(&a, goals, worst, LinkFault{Reason: "a flow has too many routes to list", Undecided: true})
	} else {
		for _, detours := range combinations(outage.Detours) {
			t.analyse(&a, detours, goals, worst)
		}
	}
	a.bounds = slices.DeleteFunc(worst, func(bound Bound) bool { return !bound.Goal.Target.Failed() })
	return a
}

// combinations lists every way to settle the ties or, if there are too many, leaves them all open.
func combinations(detours []schema.Detour) [][]schema.Detour {
	all := [][]schema.Detour{detours}
	for k, detour := range detours {
		if len(detour.Choices) < 2 {
			continue
		}
		if len(all)*len(detour.Choices) > mostCombinations {
			return [][]schema.Detour{detours}
		}
		var settled [][]schema.Detour
		for _, open := range all {
			for c := range detour.Choices {
				one := slices.Clone(open)
				one[k].Choices = detour.Choices[c : c+1]
				settled = append(settled, one)
			}
		}
		all = settled
	}
	return all
}

// giveUp leaves all goals without a bound.
func (t *trial) giveUp(a *aftermath, goals []engine.Goal, worst []Bound, fault LinkFault) {
	fault.Link = a.link
	a.fault = &fault
	for k, goal := range goals {
		worst[k] = Bound{Goal: goal, Link: a.link, Bound: engine.Bound{Value: math.Inf(1), Method: t.intact.Method()}, Reason: fault.Reason, Undecided: fault.Undecided}
	}
}

// analyse raises the worst bound of each goal to what it is with some detours.
func (t *trial) analyse(a *aftermath, detours []schema.Detour, goals []engine.Goal, worst []Bound) {
	open := slices.ContainsFunc(detours, func(detour schema.Detour) bool { return len(detour.Choices) > 1 })
	failed, origins, err := t.rerouted(detours)
	if err != nil {
		fault := LinkFault{Reason: err.Error(), Undecided: open}
		if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
			fault.Reason = invalid.Problems[0].Message
			fault.Refusal = &invalid.Problems[0].Span
		}
		t.giveUp(a, goals, worst, fault)
		return
	}
	if t.stable && a.fault == nil {
		if j := failed.Stability.FirstUnstable(); j != model.None {
			a.fault = &LinkFault{Link: a.link, Reason: failed.Stability.WhyUnstable(j), Undecided: open}
		}
	}
	// A queue without bounds has no credit to hold against its config, and a finding already.
	if problem := t.newConfigFault(failed.Engine); problem != nil && a.fault == nil {
		t.giveUp(a, goals, worst, LinkFault{Reason: problem.Message, Undecided: open, Refusal: &problem.Span})
		return
	}
	network := sync.OnceValue(func() *diagnosis.Network {
		again, _, _ := t.rerouted(detours) // It fails only once the context is done.
		return again
	})
	keep := len(t.intact.Net.Hops)*len(t.intact.Spec.Links) <= mostKeptHops
	if keep {
		network = func() *diagnosis.Network { return failed }
	}
	for k, goal := range goals {
		for _, target := range counterparts(t.intact.Spec, failed.Spec, origins, goal.Target.Intact()) {
			// A bound matters only if it is the worst so far or, for a check, over its budget too.
			limit := worst[k].Value
			if !t.all {
				limit = max(limit, limitOf(goal))
			}
			if math.IsInf(limit, 1) || failed.Within(target, limit) {
				continue
			}
			worst[k] = Bound{Goal: goal, Link: a.link, Bound: failed.Bound(target).Bound, Undecided: open, network: network, target: target}
			worst[k].Exact = worst[k].Exact && !open
			if math.IsInf(worst[k].Value, 1) {
				if cause := failed.Stability.CauseOf(target); cause != nil {
					worst[k].Reason = cause.Reason
				}
			}
		}
	}
	a.work += failed.Work() + hopWork*int64(len(failed.Net.Hops))
	if !keep {
		failed.Release()
	}
}

func (t *trial) rerouted(detours []schema.Detour) (failed *diagnosis.Network, origins []int, err error) {
	rerouter, err := t.rerouter()
	if err != nil {
		return nil, nil, err
	}
	spec, origins, err := rerouter.Network(t.intact.Context(), detours)
	if err != nil {
		return nil, nil, err
	}
	for _, problem := range spec.Unmodelled {
		if !slices.Contains(t.intact.Spec.Unmodelled, problem) {
			return nil, nil, &schema.InvalidError{Problems: []schema.Problem{problem}}
		}
	}
	e, err := t.intact.For(spec, false)
	if err != nil {
		return nil, nil, err
	}
	return diagnosis.Of(e), origins, nil
}

// counterparts gives a flow's target once for each time that the flow is in a rerouted network.
func counterparts(intact, rerouted *schema.Network, origins []int, target engine.Target) []engine.Target {
	var targets []engine.Target
	i := engine.FlowOf(intact, target)
	if target.Kind == engine.DestinationDelay {
		for k, deadline := range rerouted.Deadlines {
			if origins[deadline.Flow] == i && deadline.Destination == intact.Deadlines[target.Index].Destination {
				targets = append(targets, engine.Target{Kind: target.Kind, Index: k})
			}
		}
		return targets
	}
	for k, _ := slices.BinarySearch(origins, i); k < len(origins) && origins[k] == i; k++ {
		targets = append(targets, engine.Target{Kind: target.Kind, Index: k})
	}
	return targets
}
