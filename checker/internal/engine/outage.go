package engine

import (
	"errors"
	"math"
	"slices"
	"sync"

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
	bounds []FailureBound
	work   int64
}

func (s *survey) try(outage schema.Outage) aftermath {
	a := aftermath{link: outage.Link}
	touched := touchedFlows(s.Spec, outage)
	moved := false
	unlisted := false
	for _, detour := range outage.Detours {
		if detour.Lost && s.Spec.Flows[detour.Flow].Budget.Failures > 0 {
			a.losses = append(a.losses, Loss{detour.Flow, outage.Link})
			touched[detour.Flow] = false
		}
		moved = moved || !onlyCut(s.Spec, detour)
		unlisted = unlisted || detour.Unlisted
	}
	goals := slices.DeleteFunc(slices.Clone(s.goals), func(goal Goal) bool { return !touched[FlowOf(s.Spec, goal.Target)] })
	if len(goals) == 0 && !moved {
		return a
	}
	worst := make([]FailureBound, len(goals))
	if unlisted {
		s.giveUp(&a, goals, worst, LinkFault{Reason: "a flow has too many routes to list", Undecided: true})
	} else {
		for _, detours := range combinations(outage.Detours) {
			s.analyse(&a, detours, goals, worst)
		}
	}
	a.bounds = slices.DeleteFunc(worst, func(bound FailureBound) bool { return !bound.Goal.Target.Failed() })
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
func (s *survey) giveUp(a *aftermath, goals []Goal, worst []FailureBound, fault LinkFault) {
	a.fault = &fault
	fault.Link = a.link
	for k, goal := range goals {
		worst[k] = FailureBound{Goal: goal, Link: a.link, Bound: Bound{Value: math.Inf(1), Method: s.method}, Reason: fault.Reason, Undecided: fault.Undecided}
	}
}

// analyse raises the worst bound of each goal to what it is with some detours.
func (s *survey) analyse(a *aftermath, detours []schema.Detour, goals []Goal, worst []FailureBound) {
	open := slices.ContainsFunc(detours, func(detour schema.Detour) bool { return len(detour.Choices) > 1 })
	failed, origins, err := s.rerouted(detours)
	if err != nil {
		fault := LinkFault{Reason: err.Error(), Undecided: open}
		if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
			fault.Reason = invalid.Problems[0].Message
			fault.Refusal = &invalid.Problems[0].Span
		}
		s.giveUp(a, goals, worst, fault)
		return
	}
	if s.stable && a.fault == nil {
		if j := failed.FirstUnstable(); j != model.None {
			a.fault = &LinkFault{Link: a.link, Reason: failed.whyUnstable(j), Undecided: open}
		}
	}
	// A queue without bounds has no credit to hold against its config, and a finding already.
	if problem := s.newConfigFault(failed); problem != nil && a.fault == nil {
		s.giveUp(a, goals, worst, LinkFault{Reason: problem.Message, Undecided: open, Refusal: &problem.Span})
		return
	}
	network := sync.OnceValue(func() *Engine {
		again, _, _ := s.rerouted(detours) // It fails only once the context is done.
		return again
	})
	keep := len(s.Net.Hops)*len(s.Spec.Links) <= mostKeptHops
	if keep {
		network = func() *Engine { return failed }
	}
	for k, goal := range goals {
		for _, t := range counterparts(s.Spec, failed.Spec, origins, goal.Target.Intact()) {
			// A bound matters only if it is the worst so far or, for a check, over its budget too.
			limit := worst[k].Value
			if !s.all {
				limit = max(limit, limitOf(goal))
			}
			if math.IsInf(limit, 1) || failed.within(t, limit) {
				continue
			}
			worst[k] = FailureBound{Goal: goal, Link: a.link, Bound: failed.Bound(t).Bound, Undecided: open, network: network, target: t}
			worst[k].Exact = worst[k].Exact && !open
			if math.IsInf(worst[k].Value, 1) {
				if cause := failed.CauseOf(t); cause != nil {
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

func (s *survey) rerouted(detours []schema.Detour) (failed *Engine, origins []int, err error) {
	rerouter, err := s.rerouter()
	if err != nil {
		return nil, nil, err
	}
	spec, origins, err := rerouter.Network(s.ctx, detours)
	if err != nil {
		return nil, nil, err
	}
	for _, problem := range spec.Unmodelled {
		if !slices.Contains(s.Spec.Unmodelled, problem) {
			return nil, nil, &schema.InvalidError{Problems: []schema.Problem{problem}}
		}
	}
	failed, err = New(s.ctx, spec, Options{Method: s.method, Growth: s.growth})
	return failed, origins, err
}

// whyUnstable takes what FirstUnstable gave.
func (e *Engine) whyUnstable(j int) string {
	if e.Saturated(j) || e.Fault(j) != "" || len(e.ComponentOf(j)) > 1 {
		return e.causeAt(j).Reason
	}
	return e.Spec.Servers[j].Name + " has no bound"
}

// counterparts gives a flow's target once for each time that the flow is in a rerouted network.
func counterparts(intact, rerouted *schema.Network, origins []int, t Target) []Target {
	var targets []Target
	i := FlowOf(intact, t)
	if t.Kind == DestinationDelay {
		for k, deadline := range rerouted.Deadlines {
			if origins[deadline.Flow] == i && deadline.Destination == intact.Deadlines[t.Index].Destination {
				targets = append(targets, Target{t.Kind, k})
			}
		}
		return targets
	}
	for k, _ := slices.BinarySearch(origins, i); k < len(origins) && origins[k] == i; k++ {
		targets = append(targets, Target{t.Kind, k})
	}
	return targets
}
