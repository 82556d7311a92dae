package failure

import (
	"cmp"
	"slices"
	"sync"

	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// A Survey works out a network's Failures when they are first asked for.
type Survey struct {
	// Overruns has, among its Bounds, each goal with each link whose failure takes it over its budget.
	Overruns func() *Failures
	// Worst has one of its Bounds for each goal. It costs more than Overruns.
	Worst func() *Failures
}

// NewSurvey is for an intact network.
func NewSurvey(intact *diagnosis.Network) *Survey {
	return &Survey{
		Overruns: sync.OnceValue(func() *Failures { return failEach(intact, false) }),
		Worst:    sync.OnceValue(func() *Failures { return failEach(intact, true) }),
	}
}

// A trial is what all failures of one network share.
type trial struct {
	intact *diagnosis.Network
	// goals are those of the flows, and backlogs the limits of the intact network's ports, nodes and groups.
	goals, backlogs []engine.Goal
	// all asks for the bounds that are within their budgets too.
	all bool
	// stable says that the intact network is, so that a fault is news.
	stable       bool
	rerouter     func() (*schema.Rerouter, error)
	configFaults func() []configFault
}

func failEach(intact *diagnosis.Network, all bool) *Failures {
	goals := goalsOf(intact.Spec)
	if len(goals) == 0 {
		return &Failures{}
	}
	intact.Progress("failing each link")
	t := &trial{
		intact:       intact,
		goals:        goals,
		backlogs:     backlogGoals(intact.Spec),
		all:          all,
		stable:       intact.Stability.FirstUnstable() == model.None,
		rerouter:     sync.OnceValues(func() (*schema.Rerouter, error) { return schema.NewRerouter(intact.Spec) }),
		configFaults: sync.OnceValue(func() []configFault { return configFaultsOf(intact.Engine) }),
	}
	outages := byLink(intact.Spec.Outages())
	aftermaths := make([]aftermath, len(outages))
	intact.Each(len(outages), func(k int) { aftermaths[k] = t.try(outages[k]) })
	found := t.gather(aftermaths)
	if !all {
		intact.Spend(found.Work)
	}
	return found
}

// byLink groups outages that are in order of link.
func byLink(outages []schema.Outage) (groups [][]schema.Outage) {
	for k, outage := range outages {
		if k == 0 || outage.Link != outages[k-1].Link {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], outage)
	}
	return groups
}

func (t *trial) gather(aftermaths []aftermath) *Failures {
	spec := t.intact.Spec
	found := &Failures{worst: map[engine.Target]int{}}
	bounds := map[engine.Target][]Bound{}
	for _, a := range aftermaths {
		found.Losses = append(found.Losses, a.losses...)
		found.Work += a.work
		if a.fault != nil {
			found.Faults = append(found.Faults, *a.fault)
		}
		for _, bound := range a.bounds {
			bounds[bound.Goal.Target] = append(bounds[bound.Goal.Target], bound)
		}
	}
	broken := map[int]bool{}
	for _, loss := range found.Losses {
		broken[loss.Flow] = true
	}
	for _, goal := range t.goals {
		own := t.rank(goal, bounds[goal.Target])
		found.add(own)
		exceeded := len(own) > 0 && !tolerance.Within(own[0].Value, limitOf(goal))
		if exceeded || !t.intact.Within(goal.Target.Intact(), limitOf(goal)) {
			broken[engine.FlowOf(spec, goal.Target)] = true
		}
	}
	for _, goal := range withDetourGoals(t.backlogs, bounds) {
		found.add(t.rank(goal, bounds[goal.Target]))
	}
	for i := range spec.Flows {
		if spec.Flows[i].Budget.Failures > 0 && !broken[i] {
			found.Survivors = append(found.Survivors, i)
		}
	}
	return found
}

// rank puts the worst of a goal's bounds first. Of all bounds, it keeps only that.
func (t *trial) rank(goal engine.Goal, bounds []Bound) []Bound {
	slices.SortStableFunc(bounds, func(a, b Bound) int { return cmp.Compare(b.Value, a.Value) })
	if !t.all {
		return bounds
	}
	if goal.Target.OnDetour() {
		return bounds[:1]
	}
	target := goal.Target.Intact()
	intact := t.intact.Bound(target).Bound
	if len(bounds) > 0 && bounds[0].Value > intact.Value {
		return bounds[:1]
	}
	network := func() *diagnosis.Network { return t.intact }
	return []Bound{{Goal: goal, Link: model.None, Bound: intact, network: network, target: target}}
}
