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
	// bounds holds the worst of each goal that the failure raises.
	bounds map[engine.Target]Bound
	work   int64
}

// A rerouted network is one that a failure may leave.
type rerouted struct {
	*diagnosis.Network
	// origins gives the index of each flow in the intact network.
	origins []int
	// open says that it has all tied routes at once.
	open bool
	// kept gives it again, once it may have been released.
	kept func() *diagnosis.Network
}

// A scope is what one outage can change.
type scope struct {
	// touched marks the flows that it reaches, and goals are theirs, unless they are lost.
	touched []bool
	goals   []engine.Goal
}

// try takes the outages of one link: there is one for each blocked link that may open.
func (t *trial) try(outages []schema.Outage) aftermath {
	a := aftermath{link: outages[0].Link, bounds: map[engine.Target]Bound{}}
	for _, outage := range outages {
		t.follow(&a, outage)
	}
	return a
}

func (t *trial) follow(a *aftermath, outage schema.Outage) {
	spec := t.intact.Spec
	s := scope{touched: touchedFlows(spec, t.intact.Net, outage)}
	arrives := slices.Clone(s.touched)
	moved := false
	unlisted := false
	for _, detour := range outage.Detours {
		if detour.Lost && spec.Flows[detour.Flow].Budget.Failures > 0 {
			a.lose(detour.Flow)
			arrives[detour.Flow] = false
		}
		moved = moved || !onlyCut(spec, detour)
		unlisted = unlisted || detour.Unlisted
	}
	s.goals = slices.DeleteFunc(slices.Clone(t.goals), func(goal engine.Goal) bool { return !arrives[engine.FlowOf(spec, goal.Target)] })
	reachesLimit := len(t.backlogs) > 0 && slices.Contains(s.touched, true)
	switch {
	case len(s.goals) == 0 && !moved && !reachesLimit:
	case unlisted:
		t.giveUp(a, s, LinkFault{Reason: "a flow has too many routes to list", Undecided: true})
	default:
		for _, detours := range combinations(outage.Detours) {
			t.analyse(a, detours, s)
		}
	}
}

func (a *aftermath) lose(flow int) {
	loss := Loss{flow, a.link}
	if !slices.Contains(a.losses, loss) {
		a.losses = append(a.losses, loss)
	}
}

// raise takes a target of a failed network as a goal's worst, if it is above that and above a floor.
func (a *aftermath) raise(goal engine.Goal, failed *rerouted, target engine.Target, floor float64) {
	limit := max(a.bounds[goal.Target].Value, floor)
	if math.IsInf(limit, 1) || failed.Within(target, limit) {
		return
	}
	worst := Bound{Goal: goal, Link: a.link, Bound: failed.Bound(target).Bound, Undecided: failed.open, network: failed.kept, target: target}
	worst.Exact = worst.Exact && !failed.open
	if math.IsInf(worst.Value, 1) {
		if cause := failed.Stability.CauseOf(target); cause != nil {
			worst.Reason = cause.Reason
		}
	}
	a.bounds[goal.Target] = worst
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
func (t *trial) giveUp(a *aftermath, s scope, fault LinkFault) {
	fault.Link = a.link
	a.fault = &fault
	unbounded := engine.Bound{Value: math.Inf(1), Method: t.intact.Method()}
	for _, goal := range slices.Concat(s.goals, t.backlogs) {
		a.bounds[goal.Target] = Bound{Goal: goal, Link: a.link, Bound: unbounded, Reason: fault.Reason, Undecided: fault.Undecided}
	}
}

// analyse raises the worst bound of each goal to what it is with some detours.
func (t *trial) analyse(a *aftermath, detours []schema.Detour, s scope) {
	open := slices.ContainsFunc(detours, func(detour schema.Detour) bool { return len(detour.Choices) > 1 })
	network, origins, err := t.reroute(detours)
	if err != nil {
		fault := LinkFault{Reason: err.Error(), Undecided: open}
		if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
			fault.Reason = invalid.Problems[0].Message
			fault.Refusal = &invalid.Problems[0].Span
		}
		t.giveUp(a, s, fault)
		return
	}
	failed := &rerouted{Network: network, origins: origins, open: open}
	if t.stable && a.fault == nil {
		if j := failed.Stability.FirstUnstable(); j != model.None {
			a.fault = &LinkFault{Link: a.link, Reason: failed.Stability.WhyUnstable(j), Undecided: open}
		}
	}
	// A queue without bounds has no credit to hold against its config, and a finding already.
	if problem := t.newConfigFault(failed.Engine); problem != nil && a.fault == nil {
		t.giveUp(a, s, LinkFault{Reason: problem.Message, Undecided: open, Refusal: &problem.Span})
		return
	}
	failed.kept = sync.OnceValue(func() *diagnosis.Network {
		again, _, _ := t.reroute(detours) // It fails only once the context is done.
		return again
	})
	keep := len(t.intact.Net.Hops)*len(t.intact.Spec.Links) <= mostKeptHops
	if keep {
		failed.kept = func() *diagnosis.Network { return network }
	}
	for _, goal := range s.goals {
		// For a check, a bound matters only if it is over its budget.
		floor := limitOf(goal)
		if t.all {
			floor = 0
		}
		// What a policer drops without any failure has a finding of its own.
		if goal.Target.Intact().Kind == engine.PolicerBurst && !t.intact.Within(goal.Target.Intact(), floor) {
			floor = t.intact.Bound(goal.Target.Intact()).Value
		}
		for _, target := range counterparts(t.intact.Spec, failed.Spec, origins, goal.Target.Intact()) {
			a.raise(goal, failed, target, floor)
		}
	}
	t.holdBacklogs(a, failed, s.touched)
	a.work += failed.Work() + hopWork*int64(len(failed.Net.Hops))
	if !keep {
		failed.Release()
	}
}

func (t *trial) reroute(detours []schema.Detour) (failed *diagnosis.Network, origins []int, err error) {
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
		same := engine.Target{Kind: target.Kind, Index: k}
		if target.Kind == engine.PolicerBurst {
			same = engine.PolicerTarget(rerouted, k, engine.NodeOf(intact, target))
		}
		targets = append(targets, same)
	}
	return targets
}
